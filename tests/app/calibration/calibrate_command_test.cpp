#include <boost/test/unit_test.hpp>

#include "app/station/settings.hpp"
#include "common/files.hpp"
#include "common/image/image_file.hpp"
#include "inspection/vision/calibration/calibration.hpp"
#include "tests/app/calibration/scenes.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::app {
BOOST_AUTO_TEST_SUITE(calibrate_command)

using testing::contains;

BOOST_AUTO_TEST_CASE(the_printed_target_gives_the_scale_at_which_poppler_draws_it) {
    const testing::TempFolder folder;
    BOOST_REQUIRE(testing::lcdqa({"calibrate", "print", "--out", folder / "target.pdf"}).exit_code == 0);
    BOOST_REQUIRE(testing::run({"pdftoppm", "-r", "254", "-x", "300", "-y", "600", "-W", "1500", "-H", "1500", "-gray",
                                "-png", "-singlefile", folder / "target.pdf", folder / "view"})
                      .exit_code == 0);
    const auto finished =
        testing::lcdqa({"calibrate", "target", folder / "view.png", "--bench", "reference", "--json"});
    BOOST_REQUIRE_MESSAGE(finished.exit_code == 0, finished.err);
    const inspection::Calibration calibration = inspection::load_calibration(default_calibration("reference"));
    BOOST_TEST(std::abs(calibration.lens->pixel_pitch.value - 0.1) < 0.00002);
    BOOST_TEST(std::abs(calibration.lens->distortion) < 0.0002);
    BOOST_TEST(contains(finished.out, calibration.name));
    BOOST_TEST(contains(testing::lcdqa({"calibrate", "show", "--bench", "reference"}).out, "dark    not taken"));
}

BOOST_AUTO_TEST_CASE(a_speck_in_one_frame_of_the_flat_leaves_no_trace) {
    const testing::TempFolder folder;
    testing::DustyCamera camera;
    std::vector<std::string> arguments{"calibrate", "flat", "--file", folder / "a.cal"};
    for (int frame = 0; frame < 5; ++frame) {
        camera.show(0.6);
        cv::circle(camera.scene, {320, 50 + 50 * frame}, 10, 0.1, cv::FILLED);
        arguments.push_back(folder / (std::to_string(frame) + ".png"));
        common::write_image(arguments.back(), camera.image());
    }
    BOOST_TEST(contains(testing::lcdqa(arguments).err, "so few frames (5)"));
    const common::Image flat = inspection::load_calibration(folder / "a.cal").flat;
    const auto level = [&](int y) { return cv::mean(common::as_mat(flat)(cv::Rect(315, y - 5, 10, 10)))[0]; };
    BOOST_TEST(std::abs(level(100) / level(400) - 1) < 0.005);
}

BOOST_AUTO_TEST_CASE(slips_are_named_and_leave_the_file_as_it_was) {
    const testing::TempFolder folder;
    const std::string file = folder / "a.cal";
    const std::string dark = folder / "dark.png";
    const std::string small = folder / "small.png";
    common::write_image(dark, common::to_image(cv::Mat(testing::scene_size, CV_8U, cv::Scalar(3))));
    common::write_image(small, common::to_image(cv::Mat(100, 100, CV_8U, cv::Scalar(3))));
    BOOST_REQUIRE(testing::lcdqa({"calibrate", "dark", dark, "--file", file}).exit_code == 0);
    const std::string before = common::read_file(file, common::mebibyte);
    const auto refused = [&](std::vector<std::string> arguments, std::string_view words) {
        arguments.insert(arguments.begin(), "calibrate");
        arguments.insert(arguments.end(), {"--file", file});
        const testing::Finished finished = testing::lcdqa(arguments);
        BOOST_TEST(finished.exit_code == 2);
        BOOST_TEST(contains(finished.err, words), finished.err);
    };
    refused({"dark"}, "give image files");
    refused({"dark", "--bench", "virtual"}, "virtual bench has no calibration");
    refused({"dark", dark, small}, "small.png: the frame has 100 x 100 pixels");
    refused({"dark", small}, "--new");
    refused({"dark", dark, "--gamma", "22"}, "gamma of 22");
    refused({"target", dark, "--dot-pitch", "2000"}, "dot pitch of 2000");
    refused({"flat", dark}, "dark.png: the flat has only 0 %");
    BOOST_TEST((common::read_file(file, common::mebibyte) == before));
    BOOST_TEST(testing::lcdqa({"calibrate", "dark", small, "--file", file, "--new"}).exit_code == 0);
    BOOST_TEST(inspection::load_calibration(file).width == 100);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::app
