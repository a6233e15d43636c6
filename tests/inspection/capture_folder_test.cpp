#include "inspection/vision/capture/capture_folder.hpp"

#include <boost/test/unit_test.hpp>

#include "common/files.hpp"
#include "common/image/image_file.hpp"
#include "modules/file/module_file.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::inspection {

BOOST_AUTO_TEST_SUITE(capture_folders)

using testing::contains;

common::Image plain_image(int width, std::uint8_t level) {
    const auto pixels = std::make_shared<std::vector<std::uint8_t>>(width * 16, level);
    return {.width = width, .height = 16, .pixels = {pixels, pixels->data()}};
}

struct SmallCapture {
    SmallCapture() {
        common::write_image(folder / "on.png", plain_image(32, 40));
        common::write_image(folder / "off.png", plain_image(32, 200));
    }

    Capture loaded(const std::string& text) const {
        folder.write("capture.json", text);
        return load_capture(read_capture_index(folder.path()), module);
    }

    std::string error_with(std::string_view from, std::string_view to) const {
        const std::string text = testing::replaced(index, from, to);
        return testing::error_of([&] { loaded(text); });
    }

    testing::TempFolder folder;
    modules::Module module = modules::load_module("GB082B");
    std::string index = R"({"format": 1, "module": "GB082B", "gamma": 2.2, "frames": [
        {"file": "on.png", "shows": "all-on"}, {"file": "off.png", "shows": "all-off"}]})";
};

BOOST_FIXTURE_TEST_CASE(all_off_comes_first_whatever_the_order_or_case, SmallCapture) {
    const Capture capture =
        loaded("\xEF\xBB\xBF" + testing::replaced(index, R"("shows": "all-off")", R"("Shows": "ALL-OFF")"));
    BOOST_TEST(*capture.frames.at(0).image.pixels == 200);
    BOOST_TEST((capture.frames.at(1).shows == modules::Content(modules::Bitmap(16, 40, true))));
    BOOST_TEST(capture.optics.gamma == 2.2);
}

BOOST_FIXTURE_TEST_CASE(a_saved_capture_loads_as_it_was, SmallCapture) {
    Capture capture = loaded(index);
    const modules::RomText text{{std::vector<std::uint8_t>(8, 0xFF), std::vector<std::uint8_t>(8, 'A')}};
    const common::Duration before = -std::chrono::microseconds(1500);
    capture.serial = "../样品 \"1\"";
    capture.frames.push_back({"rom-1", plain_image(32, 9), text, modules::Check::rom});
    capture.series.push_back({SeriesKind::fall, std::chrono::milliseconds(12), {{before, plain_image(4, 7)}}});
    save_capture(folder / "again", capture);

    const Capture again = load_capture(read_capture_index(folder / "again"), module);
    BOOST_TEST(again.serial == capture.serial);
    BOOST_TEST((again.frames.at(2).shows == modules::Content(text)));
    BOOST_TEST(*again.frames.at(2).image.pixels == 9);
    BOOST_TEST((again.series.at(0).kind == SeriesKind::fall && again.series.at(0).images.at(0).time == before));
}

BOOST_FIXTURE_TEST_CASE(a_bad_index_is_refused_with_the_place, SmallCapture) {
    BOOST_TEST(contains(error_with("gamma", "gama"), "did you mean \"gamma\""));
    BOOST_TEST(contains(error_with("2.2", "22"), "gamma: 22 is not between"));
    BOOST_TEST(contains(error_with("2.2", "2,2"), "line 1"));
    BOOST_TEST(contains(error_with("2.2", "2.2, \"Gamma\": 1"), "given twice"));
    BOOST_TEST(contains(error_with("2.2", std::string(100000, '[')), "nested more than"));
    BOOST_TEST(contains(error_with("\"format\": 1", "\"format\": 2"), "newer lcdqa"));
    BOOST_TEST(contains(error_with("all-on", "all-off"), "none shows all-on"));
    BOOST_TEST(contains(error_with("\"all-on\"", "[\"101\"]"), "frames[0].shows: has 1 rows of 3"));
}

BOOST_FIXTURE_TEST_CASE(no_path_leaves_the_folder, SmallCapture) {
    const testing::TempFolder outside;
    common::write_image(outside / "on.png", plain_image(32, 40));
    std::filesystem::create_symlink(outside / "on.png", folder / "link.png");
    for (const std::string& path : {(outside / "on.png").string(), std::string("../on.png"), std::string("link.png")}) {
        BOOST_TEST(contains(error_with("on.png", path), "not a file inside the capture folder"));
    }
}

BOOST_FIXTURE_TEST_CASE(a_cut_off_or_odd_sized_image_is_named, SmallCapture) {
    const std::string png = common::encode_png(plain_image(32, 40));
    folder.write("cut.png", png.substr(0, png.size() - 20));
    common::write_image(folder / "wide.png", plain_image(48, 40));
    BOOST_TEST(contains(error_with("on.png", "cut.png"), "cut.png"));
    BOOST_TEST(contains(error_with("on.png", "wide.png"), "wide.png: is 48 x 16 pixels"));
    BOOST_TEST(contains(error_with("on.png", "lost.png"), "lost.png"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::inspection
