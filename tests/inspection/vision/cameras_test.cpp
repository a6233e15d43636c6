#include <functional>

#include <boost/test/unit_test.hpp>
#include <opencv2/imgproc.hpp>

#include "common/image/image_mat.hpp"
#include "tests/inspection/vision/grading.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::testing {
namespace {

using inspection::Mounting;

/// Redraws every frame. `change` is given the frame's number too.
inspection::Capture redrawn(inspection::Capture capture, const std::function<void(cv::Mat&, std::size_t)>& change) {
    for (std::size_t number = 0; number < capture.frames.size(); ++number) {
        cv::Mat pixels = common::as_mat(capture.frames[number].image).clone();
        change(pixels, number);
        capture.frames[number].image = common::to_image(pixels);
    }
    return capture;
}

/// The capture as a camera so mounted would have taken it, still with the upright setting.
inspection::Capture through(const inspection::Capture& capture, Mounting mounting) {
    return redrawn(capture, [mounting](cv::Mat& pixels, std::size_t) {
        if (mounting.mirrored) {
            cv::flip(pixels.clone(), pixels, 1);
        }
        for (int turned = 0; turned < mounting.rotation_deg; turned += 90) {
            cv::rotate(pixels.clone(), pixels, cv::ROTATE_90_COUNTERCLOCKWISE);
        }
    });
}

/// All-off, all-on, and a pattern that is unlike itself in any mirror.
inspection::Capture lopsided_capture(const Scene& scene) {
    inspection::Capture capture = scene.pair();
    modules::Bitmap pattern(scene.module.geometry.rows, scene.module.geometry.columns);
    cv::RNG random(4);
    for (int element = 0; element < pattern.rows() * pattern.columns(); ++element) {
        pattern.set({element / pattern.columns(), element % pattern.columns()}, random.uniform(0, 2) == 1);
    }
    capture.frames.push_back({"random", scene.photograph(pattern, 2), pattern});
    return capture;
}

const std::vector<Mounting> mountings{{0, false}, {90, false}, {180, false}, {270, false},
                                      {0, true},  {90, true},  {180, true},  {270, true}};

BOOST_AUTO_TEST_SUITE(cameras)

BOOST_AUTO_TEST_CASE(any_mounting_grades_alike_and_gives_pixels_of_the_stored_image) {
    Scene scene = scene_of(small_graphic());
    scene.blemishes = {{{1, 2}, 0.4, 0.4}};
    scene.faulty = {{{2, 5}, {0, 0}}};
    const inspection::Capture upright = lopsided_capture(scene);
    for (const Mounting mounting : mountings) {
        BOOST_TEST_INFO_SCOPE(mounting.rotation_deg << " " << mounting.mirrored);
        inspection::Capture capture = through(upright, mounting);
        capture.optics.mounting = mounting;
        const inspection::UnitResult result = graded(capture, scene.module);
        BOOST_TEST_REQUIRE(summary(result) == "fail missing spot");
        BOOST_TEST((result.defects[0].elements == std::vector<modules::Element>{{2, 5}}));
        const inspection::Mark mark = marks_of(result).at(0);
        BOOST_TEST(distance_mm(mark, {1, 2}) < 0.03);
        BOOST_TEST(
            common::as_mat(capture.frames[0].image).at<std::uint8_t>(cvRound(mark.pixel.y), cvRound(mark.pixel.x)) <
            20);
    }
}

BOOST_AUTO_TEST_CASE(a_wrong_mounting_is_a_station_fault_whose_advice_leads_to_the_right_one) {
    for (const modules::Module& module : {small_character(), small_segment()}) {
        const inspection::Capture upright = lopsided_capture(scene_of(module));
        for (const auto& [real, set] : {std::pair{mountings[2], mountings[0]},
                                        {mountings[4], mountings[0]},
                                        {mountings[0], mountings[6]},
                                        {mountings[1], mountings[0]},
                                        {mountings[7], mountings[4]},
                                        {mountings[1], mountings[5]}}) {
            BOOST_TEST_INFO_SCOPE(module.name << " at " << real.rotation_deg << " " << real.mirrored << " set to "
                                              << set.rotation_deg << " " << set.mirrored);
            inspection::Capture capture = through(upright, real);
            capture.optics.mounting = set;
            const inspection::UnitResult result = graded(capture, module);
            BOOST_TEST_REQUIRE((result.fault && result.fault->kind == common::FaultKind::camera_orientation),
                               summary(result));
            BOOST_TEST(result.defects.empty());
            BOOST_TEST(contains(result.fault->cause, fmt::format("fits rotation_deg = {} and mirrored = {},",
                                                                 real.rotation_deg, real.mirrored ? "true" : "false")),
                       result.fault->cause);
        }
    }
}

BOOST_AUTO_TEST_CASE(blue_negative_glass_is_read_in_the_channels_that_carry_its_contrast) {
    modules::Module module = small_character();
    module.optical.polarity = modules::Polarity::negative;
    for (const double leak : {0.6, 1.2}) {
        Scene scene = with_real_parts(scene_of(module));
        scene.contrast = 13;
        scene.tint = {0.15, 0.9, 1};
        scene.blue_leak = leak;
        const inspection::UnitResult result = graded(scene);
        BOOST_TEST_REQUIRE(summary(result) == "pass");
        BOOST_TEST(*result.measurement("contrast_ratio")->value == 13, boost::test_tools::tolerance(0.05));
    }
}

BOOST_AUTO_TEST_CASE(a_colour_camera_that_clips_all_the_useful_channels_is_saturated) {
    Scene scene = scene_of(small_character());
    scene.tint = {0.05, 1.6, 1.5};
    BOOST_TEST(contains(summary(graded(scene)), "saturated"));
}

BOOST_AUTO_TEST_CASE(a_unit_that_settles_between_frames_is_followed) {
    for (const modules::Module& module : small_modules()) {
        Scene scene = with_real_parts(scene_of(module));
        scene.settles_mm = {0.045, -0.035};
        scene.blemishes = {{scene.inside({2, 3}) + cv::Point2d(0.2, 0), 0.13, 0.13}};
        const inspection::UnitResult result = graded(lopsided_capture(scene), module);
        BOOST_TEST(summary(result) == "pass");
        BOOST_TEST_REQUIRE(marks_of(result).size() == 1U, module.name);
        BOOST_TEST(std::abs(marks_of(result)[0].diameter.value.value - 0.13) < 0.012);
    }
}

BOOST_AUTO_TEST_CASE(things_that_move_or_shine_outside_the_window_do_not_lose_the_panel) {
    using Intruder = std::function<void(cv::Mat&, std::size_t)>;
    const std::vector<Intruder> intruders{
        [](cv::Mat& pixels, std::size_t) { cv::circle(pixels, {60, 60}, 55, 255, cv::FILLED); },
        [](cv::Mat& pixels, std::size_t frame) { cv::circle(pixels, {50, 300}, 45, frame == 1 ? 255 : 0, cv::FILLED); },
        [](cv::Mat& pixels, std::size_t frame) { pixels(cv::Rect(frame == 0 ? 100 : 400, 0, 250, 90)) = 120; }};
    for (const modules::Module& module : small_modules()) {
        Scene scene = with_real_parts(scene_of(module));
        scene.margin_mm = 4;
        const inspection::Capture capture = scene.pair();
        for (std::size_t index = 0; index < intruders.size(); ++index) {
            BOOST_TEST_INFO(module.name << " with intruder " << index);
            BOOST_TEST(summary(graded(redrawn(capture, intruders[index]), module)) == "pass");
        }
    }
}

BOOST_AUTO_TEST_CASE(twelve_bits_in_a_sixteen_bit_file_are_graded_or_explained) {
    Scene scene = scene_of(small_graphic());
    scene.bits = 16;
    inspection::Capture capture = redrawn(scene.pair(), [](cv::Mat& pixels, std::size_t) { pixels /= 16; });
    BOOST_TEST(contains(summary(graded(capture, scene.module)), "bit depth of 12"));
    capture.optics.bits = 12;
    BOOST_TEST(summary(graded(capture, scene.module)) == "pass");
    capture.optics.bits = 10;
    BOOST_TEST(contains(error_of([&] { graded(capture, scene.module); }), "bits is 10"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::testing
