#include <functional>

#include <boost/test/unit_test.hpp>

#include "tests/inspection/vision/grading.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::testing {
namespace {

using inspection::DefectKind;

Scene real_scene(const modules::Module& module) {
    return with_real_parts(scene_of(module));
}

BOOST_AUTO_TEST_SUITE(real_glass)

BOOST_AUTO_TEST_CASE(a_good_unit_passes_behind_any_ordinary_bezel) {
    const std::vector<Bezel> bezels{
        {.offset = {0.25, -0.2}, .corner = 0.9, .softness = 0.15, .shade = 0.25},
        {.offset = {-0.4, 0.4}, .corner = 1.8, .softness = 0.3, .shade = 0.35},
        {.offset = {0, 0.3}, .corner = 1.2, .chamfered = true, .softness = 0.1, .shade = 0.2},
        {.offset = {-0.3, 0}, .corner = 0.6, .softness = 0.1, .paint = 0.1}};
    for (const modules::Module& module : small_modules()) {
        for (std::size_t index = 0; index < bezels.size(); ++index) {
            Scene scene = real_scene(module);
            scene.bezel = bezels[index];
            scene.seed = static_cast<int>(index);
            BOOST_TEST_INFO(module.name << " behind bezel " << index);
            BOOST_TEST(summary(graded(scene)) == "pass");
        }
    }
}

BOOST_AUTO_TEST_CASE(a_spot_close_to_a_soft_rim_or_in_a_corner_is_found_and_sized) {
    for (const modules::Module& module : small_modules()) {
        Scene scene = real_scene(module);
        const cv::Point2d far(module.geometry.viewing_area.width.value, module.geometry.viewing_area.height.value);
        for (const cv::Point2d place :
             {cv::Point2d(0.6, 5), {7, far.y - 0.55}, {0.85, far.y - 0.8}, {far.x - 0.25, 4}}) {
            scene.blemishes.push_back({place, 0.22, 0.22, 0, false, 0, 0.8});
        }
        const std::vector<inspection::Mark> marks = marks_of(graded(scene));
        BOOST_TEST_REQUIRE(marks.size() == scene.blemishes.size(), module.name);
        for (const inspection::Mark& mark : marks) {
            BOOST_TEST(std::abs(mark.diameter.value.value - 0.22) < 0.015,
                       module.name << " " << mark.diameter.value.value);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_faint_scratch_never_passes_and_its_interval_holds_its_width) {
    cv::RNG random(3);
    for (const modules::Module& module : small_modules()) {
        Scene scene = real_scene(module);
        for (int i = 0; i < 3; ++i) {
            scene.blemishes.push_back({{3.5 + 4.5 * i, 3.5 + 2.5 * i},
                                       3,
                                       0.047,
                                       random.uniform(0.0, 3.0),
                                       true,
                                       random.uniform(-1.0, 1.0),
                                       0.3});
        }
        const std::vector<inspection::Defect> lines = defects_of(graded(scene), DefectKind::line);
        BOOST_TEST_REQUIRE(lines.size() == 3U, module.name);
        for (const inspection::Defect& line : lines) {
            BOOST_TEST_INFO_SCOPE(module.name << ": " << line.detail);
            BOOST_TEST((line.outcome != inspection::Outcome::pass));
            BOOST_TEST(std::abs(line.mark->width.value.value - 0.047) <= line.mark->width.uncertainty.value);
            BOOST_TEST(std::abs(line.mark->length.value.value - 3) < 0.12);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_camera_that_sharpens_does_not_make_a_hairline_look_faint_and_wide) {
    for (const modules::Module& module : small_modules()) {
        Scene scene = real_scene(module);
        scene.gamma = 2.2;
        scene.sharpening = 0.7;
        scene.exposure = 0.45;
        scene.blemishes = {{{7, 6}, 3, 0.007, 0.6, true, 0.3}};
        BOOST_TEST(summary(graded(scene)) == "pass");
    }
}

BOOST_AUTO_TEST_CASE(a_faint_stain_over_a_dot_is_a_spot_and_no_weak_dot) {
    for (const double diameter : {0.4, 0.6, 1.3}) {
        Scene scene = real_scene(small_graphic());
        scene.blemishes = {{scene.inside({7, 12}), diameter, diameter, 0, false, 0, 0.27}};
        const inspection::UnitResult result = graded(scene);
        BOOST_TEST(summary(result) == "fail spot");
        BOOST_TEST_REQUIRE(marks_of(result).size() == 1U);
        BOOST_TEST(std::abs(marks_of(result)[0].diameter.value.value - diameter) < 0.03);
    }
}

BOOST_AUTO_TEST_CASE(mura_is_a_kind_of_its_own_and_fails_from_its_limit) {
    for (const auto& [depth, verdict] : {std::pair{0.14, "pass"}, {0.2, "review mura"}, {0.35, "fail mura"}}) {
        Scene scene = real_scene(small_character());
        scene.glows.push_back({{10, 6}, 2, -depth});
        const inspection::UnitResult result = graded(scene);
        BOOST_TEST(summary(result) == verdict);
        BOOST_TEST_REQUIRE(result.defects.size() == 1U);
        const inspection::Mark& patch = *result.defects[0].mark;
        BOOST_TEST(distance_mm(patch, {10, 6}) < 0.3);
        BOOST_TEST(std::abs(patch.depth->value.value - 100 * depth) <= patch.depth->uncertainty.value);
        BOOST_TEST(std::abs(patch.diameter.value.value - 2) < 0.35);
    }
}

BOOST_AUTO_TEST_CASE(a_dead_dot_and_a_spot_under_mura_are_still_found) {
    Scene scene = real_scene(small_graphic());
    scene.glows.push_back({scene.inside({8, 12}), 3, -0.35});
    scene.faulty = {{{7, 12}, {0, 0}}};
    scene.blemishes = {{scene.inside({9, 13}), 0.25, 0.25}};
    BOOST_TEST(summary(graded(scene)) == "fail missing mura spot");
}

BOOST_AUTO_TEST_CASE(a_dim_patch_on_negative_dot_glass_is_mura_and_a_weak_block_is_not) {
    modules::Module module = small_graphic();
    module.optical.polarity = modules::Polarity::negative;
    Scene patched = real_scene(module);
    patched.glows.push_back({patched.inside({8, 13}), 2.5, -0.38});
    BOOST_TEST(summary(graded(patched)) == "fail mura");
    Scene weak = real_scene(module);
    for (int dot = 0; dot < 16; ++dot) {
        weak.faulty[{6 + dot / 4, 11 + dot % 4}] = {0, 0.6};
    }
    BOOST_TEST(summary(graded(weak)) == "fail weak");
}

BOOST_AUTO_TEST_CASE(a_dim_patch_on_a_lit_segment_is_mura_and_a_weak_segment_is_not) {
    Scene scene = real_scene(small_segment());
    scene.glows.push_back({scene.inside({1, 2}), 2, -0.45});
    BOOST_TEST(summary(graded(scene)) == "fail mura");
    scene.glows.pop_back();
    scene.faulty = {{{1, 2}, {0, 0.62}}};
    BOOST_TEST(summary(graded(scene)) == "fail weak");
}

BOOST_AUTO_TEST_CASE(poor_contrast_behind_a_soft_bezel_is_the_units_fault_and_not_the_focus) {
    Scene scene = real_scene(small_graphic());
    scene.bezel.softness = 0.3;
    scene.contrast = 1.8;
    BOOST_TEST(summary(graded(scene)) == "fail contrast");
}

BOOST_AUTO_TEST_CASE(stuck_rows_along_the_bezel_are_not_its_shade) {
    Scene scene = real_scene(small_character());
    for (int column = 0; column < scene.module.geometry.columns; ++column) {
        scene.faulty[{0, column}] = scene.faulty[{15, column}] = {1, 1};
    }
    BOOST_TEST(summary(graded(scene)) == "fail stuck-on");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::testing
