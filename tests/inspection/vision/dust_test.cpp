#include <functional>

#include <boost/test/unit_test.hpp>

#include "tests/inspection/vision/grading.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::testing {
namespace {

using inspection::DefectKind;

/// The first look has `before`. After a wipe the unit lies otherwise, and has `after`.
inspection::Capture wiped_once(Scene scene, std::vector<Blemish> before, std::vector<Blemish> after) {
    scene.blemishes = std::move(before);
    inspection::Capture capture = scene.pair();
    scene.blemishes = std::move(after);
    scene.turn_degrees = -1.2;
    scene.shift_mm = {-0.4, 0.4};
    scene.seed = 5;
    capture.after_wipe.push_back(scene.pair().frames);
    return capture;
}

const Blemish fibre{{5, 8}, 2.5, 0.03, 1, true, 1};
const Blemish speck{{11, 3.4}, 0.3, 0.25};
const Blemish new_speck{{13, 9}, 0.3, 0.3};

BOOST_AUTO_TEST_SUITE(dust)

BOOST_AUTO_TEST_CASE(what_wipes_off_is_listed_and_counts_for_nothing) {
    for (const modules::Module& module : small_modules()) {
        const Scene scene = with_real_parts(scene_of(module));
        const inspection::UnitResult result = graded(wiped_once(scene, {fibre, speck}, {new_speck}), module, {});
        BOOST_TEST(summary(result) == "pass");
        const std::vector<inspection::Defect> dust = defects_of(result, DefectKind::dust);
        BOOST_TEST_REQUIRE(dust.size() == 3U);
        BOOST_TEST(dust[0].look == 1);
        BOOST_TEST(dust[2].look == 2);
        const inspection::PixelPoint pixel = dust[2].mark->pixel;
        BOOST_TEST(cv::norm(scene.to_pixel(new_speck.centre) - cv::Point2d(pixel.x, pixel.y)) < 1);
        BOOST_TEST(result.pictures.back().name == "after-wipe-1");
    }
}

BOOST_AUTO_TEST_CASE(a_mark_that_every_look_has_still_fails) {
    for (const modules::Module& module : small_modules()) {
        const inspection::UnitResult result =
            graded(wiped_once(scene_of(module), {fibre, speck}, {speck, new_speck}), module);
        BOOST_TEST(summary(result) == "fail spot");
        BOOST_TEST(defects_of(result, DefectKind::dust).size() == 2U);
    }
}

BOOST_AUTO_TEST_CASE(what_lay_under_the_dust_is_judged_in_its_stead) {
    Scene scene = scene_of(small_graphic());
    const Blemish blot{scene.inside({7, 9}), 0.9, 0.9};
    for (const auto& [pit, verdict] : {std::pair{0.12, "pass"}, {0.3, "fail spot"}}) {
        BOOST_TEST(summary(graded(wiped_once(scene, {blot}, {{blot.centre, pit, pit}}), scene.module)) == verdict);
    }
    scene.faulty = {{{7, 9}, {0, 0}}};
    BOOST_TEST(summary(graded(wiped_once(scene, {blot}, {}), scene.module)) == "fail missing");
}

BOOST_AUTO_TEST_CASE(a_speck_beside_the_place_of_a_fibre_does_not_keep_the_fibre) {
    const Blemish beside{fibre.centre + cv::Point2d(0.8, -0.5), 0.14, 0.14};
    const inspection::UnitResult result =
        graded(wiped_once(scene_of(small_graphic()), {{fibre.centre, 1.9, 0.017, 1, true}}, {beside}), small_graphic());
    BOOST_TEST(defects_of(result, DefectKind::line).empty());
}

BOOST_AUTO_TEST_CASE(a_look_that_cannot_be_judged_clears_nothing) {
    const Scene scene = scene_of(small_character());
    const std::vector<std::function<void(Scene&)>> spoilers{[](Scene& s) { s.exposure = 0.02; },
                                                            [](Scene& s) { s.blur = 6; },
                                                            [](Scene& s) { s.noise = 0.15, s.exposure = 0.5; }};
    for (const auto& spoil : spoilers) {
        inspection::Capture capture = wiped_once(scene, {speck}, {});
        Scene spoiled = scene;
        spoil(spoiled);
        capture.after_wipe = {spoiled.pair().frames};
        const inspection::UnitResult result = graded(capture, scene.module);
        BOOST_TEST(summary(result) == "fail spot");
        const auto wipe = std::ranges::find(result.steps, "wipe", &inspection::Step::name);
        BOOST_TEST_REQUIRE((wipe != result.steps.end()));
        BOOST_TEST(contains(wipe->note, "look 2 could not be judged"));
    }
}

BOOST_AUTO_TEST_CASE(a_second_wipe_clears_what_the_first_left) {
    const Scene scene = scene_of(small_graphic());
    inspection::Capture capture = wiped_once(scene, {fibre, speck}, {speck});
    capture.after_wipe.push_back(scene.pair().frames);
    const inspection::UnitResult result = graded(capture, scene.module);
    BOOST_TEST(summary(result) == "pass");
    BOOST_TEST(defects_of(result, DefectKind::dust).size() == 2U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::testing
