#include <fmt/core.h>
#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "common/files.hpp"
#include "common/image/image_file.hpp"
#include "tests/support/photo_scene.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::app::read_command_test {

/// A photograph of an 8 x 2 module.
struct Photographed {
    Photographed() { common::write_image(photo, scene.photograph(dots)); }

    testing::Finished read(std::vector<std::string> arguments) const {
        std::string corners;
        for (const inspection::PixelPoint corner : scene.clicks(0.3, 1)) {
            corners += fmt::format("{}{:.1f},{:.1f}", corners.empty() ? "" : ",", corner.x, corner.y);
        }
        arguments.insert(arguments.begin(), {"read", photo, "--corners", corners});
        return testing::lcdqa(arguments);
    }

    testing::TempFolder folder;
    std::string photo = folder / "unit.jpg";
    testing::PhotoScene scene{.layout = {.lines = 2, .cells_per_line = 8, .line_gap = 0.5}};
    modules::Bitmap dots = scene.text(1);
};

BOOST_FIXTURE_TEST_SUITE(read_command, Photographed)

BOOST_AUTO_TEST_CASE(what_it_prints_serves_as_the_expected_dots) {
    const testing::Finished json = read({"--module", "GB082B", "--json"});
    BOOST_TEST(nlohmann::json::parse(json.out)["dots"].get<std::vector<std::string>>() == dots.to_rows());
    for (const std::string& printed : {json.out, read({"--characters", "8x2"}).out}) {
        BOOST_TEST(read({"--module", "GB082B", "--expect", folder.write("screen", printed)}).exit_code == 0);
    }
}

BOOST_AUTO_TEST_CASE(a_dot_that_differs_is_named_and_drawn) {
    dots.set({7, 12}, true);
    const std::string expected = folder.write("screen.json", nlohmann::json(dots.to_rows()).dump());
    const testing::Finished done =
        read({"--module", "GB082B", "--expect", expected, "--annotate", folder / "seen.png"});
    BOOST_TEST(done.exit_code == 1);
    BOOST_TEST(testing::contains(done.out, "[7, 12] is off, and should be on\n1 dot differs."));
    BOOST_TEST(
        nlohmann::json::parse(read({"--module", "GB082B", "--expect", expected, "--json"}).out)["differences"].dump() ==
        R"([{"element":[7,12],"expected":1,"read":0}])");
    const common::Image annotated = common::read_image(folder / "seen.png");
    cv::Mat red;
    cv::inRange(common::as_mat(annotated), cv::Scalar(0, 0, 220), cv::Scalar(60, 60, 255), red);
    const cv::Rect ring = cv::boundingRect(red);
    BOOST_TEST((ring.width > 10 && ring.width < 30));
}

BOOST_AUTO_TEST_CASE(bad_usage_exits_with_two_and_harms_nothing) {
    const std::string before = common::read_file(photo, common::mebibyte);
    BOOST_TEST(read({}).exit_code == 2);
    BOOST_TEST(read({"--module", "GB082B", "--dots", "128x64"}).exit_code == 2);
    BOOST_TEST(read({"--module", "JHB7021A"}).exit_code == 2);
    BOOST_TEST(testing::contains(read({"--characters", "eight"}).err, "--characters"));
    BOOST_TEST(read({"--module", "GB082B", "--annotate", photo}).exit_code == 2);
    BOOST_TEST((common::read_file(photo, common::mebibyte) == before));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::app::read_command_test
