#include <boost/test/unit_test.hpp>

#include "app/station/engineering/calibrating.hpp"
#include "common/digest.hpp"
#include "common/files.hpp"
#include "tests/app/calibration/scenes.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::app {

struct CalibrationBench {
    void take(CalibrationStep step) { calibrator.take(step, camera, camera); }
    std::string refusal(CalibrationStep step) {
        return testing::error_of([&] { take(step); });
    }
    void take_dark_and_flat() {
        camera.show(0);
        take(CalibrationStep::dark);
        camera.show(0.6);
        take(CalibrationStep::flat);
    }
    bool warned(std::string_view words) const {
        return testing::contains(common::join(calibrator.warnings(), "\n"), words);
    }

    testing::TempFolder folder;
    std::filesystem::path file = folder / "calibrations/line.cal";
    testing::DustyCamera camera;
    Calibrator calibrator{file};
    const inspection::Calibration& calibration = calibrator.calibration();
};

BOOST_FIXTURE_TEST_SUITE(calibrating, CalibrationBench)

using namespace std::chrono_literals;
using common::as_mat;
using testing::contains;
using testing::DustyCamera;
using testing::error_of;
using testing::target_scene;

BOOST_AUTO_TEST_CASE(scale_and_distortion_are_found_however_the_target_lies) {
    cv::RNG random(3);
    for (int round = 0; round < 12; ++round) {
        const testing::TargetView view{random.uniform(0.03, 0.16), random.uniform(-0.06, 0.12),
                                       random.uniform(0.0, 90.0), random.uniform(-0.03, 0.03)};
        camera.scene = target_scene(view);
        camera.gamma = round % 2 == 0 ? 1 : 2.2;
        take(CalibrationStep::target);
        BOOST_TEST_MESSAGE(calibration.lens->pixel_pitch.value / view.mm_per_pixel - 1
                           << " " << calibration.lens->distortion - view.distortion);
        BOOST_TEST(std::abs(calibration.lens->pixel_pitch.value / view.mm_per_pixel - 1) < 0.0005);
        BOOST_TEST(std::abs(calibration.lens->distortion - view.distortion) < 0.001);
    }
}

BOOST_AUTO_TEST_CASE(blots_and_lost_dots_do_not_move_the_scale) {
    camera.scene = target_scene({.distortion = 0.04, .degrees = 7});
    cv::RNG random(5);
    cv::circle(camera.scene, {320, 240}, 6, 0.1, cv::FILLED);
    for (int blot = 0; blot < 60; ++blot) {
        cv::circle(camera.scene, {random.uniform(0, 640), random.uniform(0, 480)}, random.uniform(1, 9),
                   blot % 2 == 0 ? 0.1 : 0.7, cv::FILLED);
    }
    take(CalibrationStep::target);
    BOOST_TEST(std::abs(calibration.lens->pixel_pitch.value / 0.08 - 1) < 0.0005);
    BOOST_TEST(calibrator.warnings().empty());
    const inspection::PixelPoint corner = calibration.undistorted({639.5, 479.5});
    BOOST_TEST(std::hypot(corner.x - 319.5 - 320 * 1.04, corner.y - 239.5 - 240 * 1.04) < 0.4);
}

BOOST_AUTO_TEST_CASE(a_tilted_camera_and_a_stretched_print_are_pointed_out) {
    camera.scene = target_scene({.keystone = 0.03});
    take(CalibrationStep::target);
    BOOST_TEST(warned("set the camera square"));
    cv::resize(target_scene({})(cv::Rect(0, 0, 640, 466)), camera.scene, testing::scene_size);
    take(CalibrationStep::target);
    BOOST_TEST(warned("3.0 % further apart one way"));
    BOOST_TEST(!warned("square"));
}

BOOST_AUTO_TEST_CASE(a_target_that_is_absent_partial_or_crumpled_is_refused) {
    camera.show(0.6);
    BOOST_TEST(contains(refusal(CalibrationStep::target), "no grid"));
    camera.show(0);
    BOOST_TEST(contains(refusal(CalibrationStep::target), "no grid"));
    camera.scene = target_scene({});
    camera.scene.colRange(0, 250) = 0.6;
    BOOST_TEST(contains(refusal(CalibrationStep::target), "do not reach the edges"));
    camera.scene = target_scene({});
    for (int row = 0; row < 480; ++row) {
        const int shift = 3 + cvRound(3 * std::sin(row / 40.0));
        camera.scene.row(row).colRange(shift, shift + 630).clone().copyTo(camera.scene.row(row).colRange(0, 630));
    }
    BOOST_TEST(contains(refusal(CalibrationStep::target), "off any flat grid"));
    BOOST_TEST(!calibration.lens.has_value());
    BOOST_TEST(contains(error_of([&] { calibrator.save(); }), "nothing to save"));
}

BOOST_AUTO_TEST_CASE(dust_on_the_lens_goes_and_a_spot_on_the_unit_stays) {
    const cv::Point spot(330, 260);
    for (const auto& [bits, gamma] : {std::pair(8, 1.0), std::pair(16, 2.2)}) {
        camera.bits = bits;
        camera.gamma = gamma;
        take_dark_and_flat();
        BOOST_TEST(warned("1 shadow, the largest at pixel 200, 150"));
        camera.show(0.5);
        cv::circle(camera.scene, spot, 6, 0.35, cv::FILLED);
        const common::Image corrected = calibration.corrected(camera.image(), gamma);
        BOOST_TEST(corrected.bits == bits);

        cv::Mat light;
        as_mat(corrected).convertTo(light, CV_32F, 1.0 / ((1 << bits) - 1));
        cv::pow(light, gamma, light);
        cv::Mat error = light / camera.scene;
        error /= cv::mean(error)[0];
        BOOST_TEST(cv::norm(error - 1, cv::NORM_INF) < 0.06);  // Noise alone; the hot and dead pixels are in this.
        for (const cv::Point place : {DustyCamera::dust, spot, cv::Point(4, 4)}) {
            BOOST_TEST(std::abs(cv::mean(error(cv::Rect(place.x - 3, place.y - 3, 7, 7)))[0] - 1) < 0.006);
        }
    }
}

BOOST_AUTO_TEST_CASE(saturation_and_colour_survive_the_correction) {
    take_dark_and_flat();
    const cv::Mat frame(testing::scene_size, CV_8UC3, cv::Scalar(8, 108, 255));
    const common::Image corrected = calibration.corrected(common::to_image(frame), 1);
    const auto pixel = as_mat(corrected).at<cv::Vec3b>(240, 320);
    BOOST_TEST(pixel[0] <= 1);
    BOOST_TEST(std::abs(pixel[1] - 100 * 0.925) < 3);  // The middle is brighter than the median column.
    BOOST_TEST(pixel[2] == 255);
    const common::Image smaller = common::to_image(frame.rowRange(0, 100).clone());
    BOOST_TEST(contains(error_of([&] { calibration.corrected(smaller, 1); }), "640 x 480 pixels, not 640 x 100"));
}

BOOST_AUTO_TEST_CASE(frames_that_would_spoil_every_later_test_are_refused) {
    camera.show(0.05);
    camera.scene.colRange(0, 400) = 0;
    BOOST_TEST(contains(refusal(CalibrationStep::dark), "cap the lens"));
    camera.show(0);
    BOOST_TEST(contains(refusal(CalibrationStep::flat), "uncap the lens"));
    camera.show(1000);
    BOOST_TEST(contains(refusal(CalibrationStep::flat), "saturated"));
    camera.scene = target_scene({});
    BOOST_TEST(contains(refusal(CalibrationStep::flat), "shows a pattern"));
    camera.show(0.6);
    camera.scene.colRange(0, 200) = 0.05;
    BOOST_TEST(contains(refusal(CalibrationStep::flat), "fill the whole view"));
    camera.show(0.6);
    cv::circle(camera.response, {50, 60}, 3, 0.1, cv::FILLED);
    BOOST_TEST(contains(refusal(CalibrationStep::flat), "blocks the view at pixel 50, 60"));
    BOOST_TEST((calibration.dark.empty() && calibration.flat.empty()));
    BOOST_CHECK(camera.exposure() == 20ms);
}

BOOST_AUTO_TEST_CASE(the_exposure_is_suited_to_the_light_and_put_back) {
    for (const double light : {0.05, 6.0}) {
        camera.show(light);
        camera.longest = 1s;
        take(CalibrationStep::flat);
        BOOST_TEST(warned("no dark"));
        BOOST_CHECK(camera.exposure() == 20ms);
    }
    const std::stop_source stop;
    stop.request_stop();
    BOOST_TEST(contains(error_of([&] { calibrator.take(CalibrationStep::flat, camera, camera, stop.get_token()); }),
                        "stopped"));
    BOOST_CHECK(camera.exposure() == 20ms);
}

BOOST_AUTO_TEST_CASE(a_step_taken_again_keeps_the_others_and_the_calibration_that_results_named) {
    take_dark_and_flat();
    calibrator.save();
    Calibrator later(file);
    camera.scene = target_scene({});
    later.take(CalibrationStep::target, camera, camera);
    later.save();

    const inspection::Calibration stored = inspection::load_calibration(file);
    BOOST_TEST(stored.name == later.calibration().name);
    BOOST_TEST(stored.name == inspection::calibration_name(stored));
    BOOST_TEST(stored.name != calibration.name);
    BOOST_TEST(stored.lens->distortion == later.calibration().lens->distortion);
    BOOST_TEST(cv::norm(as_mat(stored.flat), as_mat(calibration.flat)) == 0);
    BOOST_TEST(cv::norm(as_mat(stored.dark), as_mat(calibration.dark)) == 0);
    BOOST_CHECK(stored.taken == calibration.dark_taken);
    BOOST_TEST(stored.age_in_days({stored.taken.unix_ms + 3 * 86'400'000LL - 1}) == 2);
    BOOST_TEST(!inspection::load_calibration(folder / ("calibrations/earlier/" + calibration.name + ".cal")).lens);
}

BOOST_AUTO_TEST_CASE(a_damaged_or_newer_file_is_refused) {
    camera.show(0);
    take(CalibrationStep::dark);
    const std::string bytes = inspection::encode_calibration(calibration);
    const auto problem = [](const std::string& file_bytes) {
        return error_of([&] { inspection::decode_calibration(file_bytes, "a.cal"); });
    };
    BOOST_TEST(problem(bytes).empty());
    BOOST_TEST(problem("").starts_with("a.cal: not a calibration file"));
    BOOST_TEST(problem(bytes.substr(0, 20)).starts_with("a.cal: the calibration is damaged"));
    BOOST_TEST(contains(problem(bytes.substr(0, bytes.size() - 1)), "damaged"));
    BOOST_TEST(contains(problem(testing::replaced(bytes, "width = 640", "width = 641")), "damaged"));
    BOOST_TEST(contains(problem(testing::replaced(bytes, "calibration 1", "calibration 2")), "newer lcdqa"));
    const std::string resized = testing::replaced(bytes.substr(0, bytes.size() - 64), "width = 640", "width = 641");
    BOOST_TEST(contains(problem(resized + common::sha256_hex(resized)), "of the calibrated size"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::app
