#include <functional>

#include <boost/test/unit_test.hpp>

#include "tests/inspection/vision/grading.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::testing {
namespace {

using common::FaultKind;
using inspection::UnitResult;

using SceneChange = std::function<void(Scene&)>;

double value_of(const UnitResult& result, std::string_view name) {
    const inspection::Measurement* const measurement = result.measurement(name);
    BOOST_TEST_REQUIRE((measurement != nullptr && measurement->value),
                       name << " was not measured: " << summary(result));
    return *measurement->value;
}

std::set<modules::Element> elements_named(const UnitResult& result) {
    std::set<modules::Element> elements;
    for (const inspection::Defect& defect : result.defects) {
        elements.insert(defect.elements.begin(), defect.elements.end());
    }
    return elements;
}

std::set<modules::Element> kill(Scene& scene, cv::Rect block) {
    std::set<modules::Element> dead;
    for (int row = block.y; row < block.br().y; ++row) {
        for (int column = block.x; column < block.br().x; ++column) {
            scene.faulty[{row, column}] = {0, 0};
            dead.insert({row, column});
        }
    }
    return dead;
}

void check_fault(const UnitResult& result, FaultKind kind) {
    BOOST_TEST_REQUIRE((result.fault && result.fault->kind == kind), summary(result));
    BOOST_TEST(!result.fault->remedy.empty());
    BOOST_TEST(result.defects.empty());
}

BOOST_AUTO_TEST_SUITE(inspector)

BOOST_AUTO_TEST_CASE(a_good_unit_has_no_defect_under_any_fair_camera) {
    const std::vector<SceneChange> cameras{
        [](Scene& s) { s.turn_degrees = -4, s.keystone = 0.015, s.barrel = -0.01; },
        [](Scene& s) { s.pitch_mm = 0.035, s.blur = 0.55, s.gamma = 2.2, s.ghosting = 0; },
        [](Scene& s) { s.blur = 1.5, s.bits = 16, s.ghosting = 0.3, s.backlight_fall = 0.4; },
        [](Scene& s) { s.noise = 0.02, s.exposure = 0.5, s.etch_mm = 0.012, s.margin_mm = 5; }};
    for (const modules::Module& module : small_modules()) {
        for (std::size_t camera = 0; camera < cameras.size(); ++camera) {
            BOOST_TEST_CONTEXT(module.name << " under camera " << camera) {
                Scene scene = scene_of(module);
                cameras[camera](scene);
                const UnitResult result = graded(scene);
                BOOST_TEST(summary(result) == "pass");
                BOOST_TEST(result.defects.empty());
                BOOST_TEST(value_of(result, "contrast_ratio") == scene.contrast, boost::test_tools::tolerance(0.05));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(dead_lines_at_the_rim_and_dead_halves_do_not_shift_the_numbering) {
    for (const modules::Module& module : {small_graphic(), small_character()}) {
        const int rows = module.geometry.rows;
        const int columns = module.geometry.columns;
        for (const cv::Rect block : {cv::Rect(0, 0, 1, rows),
                                     {0, rows - 1, columns, 1},
                                     {0, 0, columns / 2, rows},
                                     {columns / 2, 0, columns / 2, rows},
                                     {0, 0, columns, rows / 2}}) {
            BOOST_TEST_CONTEXT(module.name << " " << block) {
                Scene scene = scene_of(module);
                scene.ghosting = 0.15;
                const std::set<modules::Element> dead = kill(scene, block);
                const UnitResult result = graded(scene);
                BOOST_TEST(summary(result) == "fail missing");
                BOOST_TEST((elements_named(result) == dead));
                BOOST_TEST(marks_of(result).empty());
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(segment_glass_is_found_with_half_of_it_dead) {
    Scene scene = scene_of(small_segment());
    const std::set<modules::Element> dead = kill(scene, {0, 0, 3, 4});
    const UnitResult result = graded(scene);
    BOOST_TEST(summary(result) == "fail missing");
    BOOST_TEST((elements_named(result) == dead));
}

BOOST_AUTO_TEST_CASE(a_faulty_element_is_reported_once_and_not_as_a_mark) {
    for (const modules::Module& module : small_modules()) {
        Scene scene = scene_of(module);
        scene.faulty = {{{0, 1}, {0, 0}}, {{1, 4}, {1, 1}}, {{3, 2}, {0, 0.5}}};
        const UnitResult result = graded(scene);
        BOOST_TEST(summary(result) == "fail missing stuck-on weak");
        BOOST_TEST(result.defects.size() == 3U);
        BOOST_TEST((elements_named(result) == std::set<modules::Element>{{0, 1}, {1, 4}, {3, 2}}));
    }
}

BOOST_AUTO_TEST_CASE(contrast_is_held_to_the_datasheet_or_to_the_golden_unit) {
    for (const auto& [module, contrast, verdict] : {std::tuple{small_graphic(), 5.4, "pass"},
                                                    {small_graphic(), 5.0, "review contrast"},
                                                    {small_graphic(), 1.6, "fail contrast"},
                                                    {small_segment(), 32.0, "pass"},
                                                    {small_segment(), 22.0, "fail contrast"}}) {
        Scene scene = scene_of(module);
        scene.contrast = contrast;
        BOOST_TEST(summary(graded(scene)) == verdict);
    }
}

BOOST_AUTO_TEST_CASE(uniformity_follows_the_backlight) {
    for (const modules::Module& module : {small_graphic(), small_segment()}) {
        Scene scene = scene_of(module);
        scene.backlight_fall = 0;
        BOOST_TEST(std::abs(value_of(graded(scene), "backlight_uniformity") - 98) < 2);
        // The outer zones lie on the two plateaus of the scene's backlight.
        scene.backlight_fall = 0.3;
        BOOST_TEST(std::abs(value_of(graded(scene), "backlight_uniformity") - 68) < 4);
    }
}

BOOST_AUTO_TEST_CASE(a_backlight_of_another_colour_fails) {
    Scene scene = scene_of(small_graphic());
    scene.tint = {0.2, 1, 0.8};
    const inspection::Reference golden = taught_by(scene);
    scene.exposure = 0.5;
    BOOST_TEST(value_of(graded(scene.pair(), scene.module, {&golden, false}), "backlight_colour_shift") < 0.002);
    scene.tint = {0.9, 1, 0.9};
    BOOST_TEST(summary(graded(scene.pair(), scene.module, {&golden, false})) == "fail backlight");
}

BOOST_AUTO_TEST_CASE(another_type_of_glass_fails) {
    const std::vector<modules::Module> types = small_modules();
    for (const modules::Module& expected : types) {
        for (const modules::Module& fitted : types) {
            if (fitted.name != expected.name) {
                inspection::Capture capture = scene_of(expected).pair();
                const inspection::Capture seen = scene_of(fitted).pair();
                capture.frames[0].image = seen.frames[0].image;
                capture.frames[1].image = seen.frames[1].image;
                BOOST_TEST_INFO(fitted.name << " as " << expected.name);
                BOOST_TEST(summary(graded(capture, expected)) == "fail wrong-type");
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_lit_unit_that_shows_nothing_fails_at_once) {
    for (const modules::Module& module : small_modules()) {
        Scene scene = scene_of(module);
        kill(scene, {0, 0, module.geometry.columns, module.geometry.rows});
        const inspection::Capture capture = scene.pair();
        BOOST_TEST(summary(graded(capture, module)) == "fail no-display");
        inspection::Inspector inspector(module, standard(), capture.optics, {.reference = &segment_reference()});
        inspector.add(capture.frames[0]);
        BOOST_TEST(!inspector.settled());
        inspector.add(capture.frames[1]);
        BOOST_TEST(inspector.settled());
    }
}

BOOST_AUTO_TEST_CASE(bad_images_are_errors_with_a_remedy) {
    const std::vector<std::pair<SceneChange, FaultKind>> cases{
        {[](Scene& s) { s.blur = 5; }, FaultKind::camera_defocused},
        {[](Scene& s) { s.exposure = 1.5; }, FaultKind::camera_saturated},
        {[](Scene& s) { s.exposure = 0.04; }, FaultKind::camera_dark},
        {[](Scene& s) { s.exposure = 0; }, FaultKind::camera_dark},
        {[](Scene& s) { s.shift_mm = {5.5, 0}; }, FaultKind::no_panel},
        {[](Scene& s) { s.shift_mm = {0, 2.2}; }, FaultKind::no_panel}};
    for (const modules::Module& module : {small_graphic(), small_segment()}) {
        for (std::size_t index = 0; index < cases.size(); ++index) {
            BOOST_TEST_CONTEXT(module.name << " in case " << index) {
                Scene scene = scene_of(module);
                cases[index].first(scene);
                check_fault(graded(scene), cases[index].second);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_repeated_image_is_a_frozen_camera_and_no_fault_of_the_unit) {
    const Scene scene = scene_of(small_graphic());
    const inspection::Capture live = scene.capture(test_patterns(scene.module, modules::Plan::quick));
    for (const std::size_t stale : {std::size_t{1}, live.frames.size() - 1}) {
        inspection::Capture capture = live;
        capture.frames[stale].image = capture.frames[stale - 1].image;
        check_fault(graded(capture, scene.module), FaultKind::camera_frozen);
    }
}

BOOST_AUTO_TEST_CASE(images_too_coarse_or_noisy_for_the_limits_never_pass) {
    for (const SceneChange& change :
         std::vector<SceneChange>{[](Scene& s) { s.pitch_mm = 0.06; }, [](Scene& s) { s.pitch_mm = 0.15; },
                                  [](Scene& s) { s.noise = 0.11, s.exposure = 0.6; }}) {
        Scene scene = scene_of(small_character());
        change(scene);
        BOOST_TEST(summary(graded(scene)) == "review unresolved");
    }
}

BOOST_AUTO_TEST_CASE(the_order_of_frames_changes_nothing) {
    Scene scene = scene_of(small_character());
    scene.faulty = {{{4, 4}, {0, 0}}};
    scene.blemishes = {{{3, 9}, 0.2, 0.15}};
    inspection::Capture capture = scene.capture(test_patterns(scene.module, modules::Plan::quick));
    const UnitResult forwards = graded(capture, scene.module, {});
    std::ranges::reverse(capture.frames);
    const UnitResult backwards = graded(capture, scene.module);
    BOOST_TEST(summary(forwards) == "fail missing spot");
    BOOST_TEST(reason(forwards) == reason(backwards));
    BOOST_TEST(forwards.pictures.at(0).name == "overview");
    BOOST_TEST(std::ranges::none_of(forwards.defects, [](const auto& defect) { return defect.crop.empty(); }));
    BOOST_TEST(backwards.pictures.empty());
}

BOOST_AUTO_TEST_CASE(frames_that_do_not_belong_together_are_refused) {
    Scene scene = scene_of(small_graphic());
    const inspection::Capture good = scene.pair();
    const auto refusal = [&](const std::function<void(inspection::Capture&)>& spoil) {
        inspection::Capture capture = good;
        spoil(capture);
        return error_of([&] { graded(capture, small_graphic()); });
    };
    scene.margin_mm = 2;
    BOOST_TEST(contains(refusal([](auto& c) { c.frames.pop_back(); }), "no all-on frame"));
    BOOST_TEST(contains(refusal([&](auto& c) { c.frames[1] = scene.pair().frames[1]; }), "but the first was"));
    BOOST_TEST(contains(refusal([](auto& c) { c.frames[1].shows = modules::Bitmap(3, 3); }), "does not fit JHB12864C"));
    BOOST_TEST(contains(refusal([](auto& c) { c.frames[1].shows = modules::RomText(); }), "does not fit JHB12864C"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::testing
