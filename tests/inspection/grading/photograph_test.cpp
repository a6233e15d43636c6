#include "inspection/vision/photograph/photograph.hpp"

#include <boost/test/unit_test.hpp>

#include "common/image/image_file.hpp"
#include "common/text/text.hpp"
#include "inspection/vision/photograph/expected_dots.hpp"
#include "modules/file/module_file.hpp"
#include "tests/support/photo_scene.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::inspection::photograph_test {

using modules::Bitmap;
using modules::Polarity;
using testing::PhotoScene;

std::size_t wrong_dots(const PhotoReading& reading, const Bitmap& dots) {
    return ExpectedDots{dots, {dots.rows(), dots.columns(), true}}.differences(reading.dots).size();
}

/// The reader is told only what a user would tell it, not the gaps between cells.
PhotoReading reading_of(const PhotoScene& scene, const Bitmap& dots, double click_error = 0.3, unsigned seed = 1) {
    const DotLayout& glass = scene.layout;
    const common::Image photo = common::decode_image(common::encode_jpeg(scene.photograph(dots), 75), "photo");
    return read_photograph(photo, {glass.lines, glass.cells_per_line, glass.cell_rows, glass.cell_columns},
                           scene.clicks(click_error, seed), scene.polarity);
}

std::size_t misread(const PhotoScene& scene, const Bitmap& dots) {
    return wrong_dots(reading_of(scene, dots), dots);
}

std::size_t misread(const PhotoScene& scene) {
    return misread(scene, scene.text(1));
}

void fill(Bitmap& dots, const cv::Rect& area, bool on) {
    for (int index = 0; index < area.area(); ++index) {
        dots.set({area.y + index / area.width, area.x + index % area.width}, on);
    }
}

/// Of a display with four rows of four dots.
ExpectedDots expected_from(std::string_view text) {
    const testing::TempFolder folder;
    return load_expected_dots(folder.write("screen.txt", text), DotLayout::dots("4x4"));
}

BOOST_AUTO_TEST_SUITE(photographs)

BOOST_AUTO_TEST_CASE(rough_corners_are_refined) {
    const PhotoScene scene;
    for (unsigned seed = 1; seed <= 4; ++seed) {
        const PhotoReading reading = reading_of(scene, scene.text(seed), 0.7, seed);
        BOOST_TEST(wrong_dots(reading, scene.text(seed)) == 0U);
        BOOST_TEST(reading.unsure.empty());
        for (std::size_t index = 0; index < 4; ++index) {
            const PixelPoint truth = scene.corners()[index];
            const double miss = std::hypot(reading.corners[index].x - truth.x, reading.corners[index].y - truth.y);
            BOOST_TEST(miss < 0.25 * scene.pixels_per_dot);
        }
    }
}

BOOST_AUTO_TEST_CASE(glare_shade_and_crosstalk_do_not_mislead) {
    for (const Polarity polarity : {Polarity::positive, Polarity::negative}) {
        BOOST_TEST(misread({.polarity = polarity, .glare = 0.5}) == 0U);
        BOOST_TEST(misread({.polarity = polarity, .shade = 0.6}) == 0U);
        BOOST_TEST(misread({.polarity = polarity, .crosstalk = 0.2}) == 0U);
    }
    BOOST_TEST(misread({.ghost = 0.5}) == 0U);
    BOOST_TEST(misread({.dot_shadow = 0.55}) == 0U);
}

BOOST_AUTO_TEST_CASE(any_scale_turn_and_spacing_is_read) {
    BOOST_TEST(misread({.pixels_per_dot = 2.5}) == 0U);
    BOOST_TEST(misread({.pixels_per_dot = 12, .turn_degrees = 200}) == 0U);
    BOOST_TEST(misread({.layout = {.lines = 4, .cells_per_line = 20, .column_gap = 1.2, .line_gap = 1.4}}) == 0U);
    BOOST_TEST(misread({.layout = DotLayout::characters("8x1")}) == 0U);
}

BOOST_AUTO_TEST_CASE(blank_full_and_nearly_so_are_read) {
    for (const bool on : {false, true}) {
        const PhotoScene scene{.glare = 0.2};
        Bitmap dots(16, 80, on);
        BOOST_TEST(misread(scene, dots) == 0U);
        dots.set({9, 42}, !on);
        BOOST_TEST(misread(scene, dots) == 0U);
    }
    Bitmap uninitialised(16, 80);
    fill(uninitialised, {0, 0, 80, 8}, true);
    BOOST_TEST(misread({.ghost = 0.3}, uninitialised) == 0U);
}

BOOST_AUTO_TEST_CASE(solid_shapes_on_a_graphic_panel_are_not_taken_for_shade) {
    const PhotoScene scene{.layout = DotLayout::dots("128x64"), .pixels_per_dot = 4, .crosstalk = 0.2, .shade = 0.4};
    Bitmap dots = scene.text(2);
    fill(dots, {0, 0, 128, 10}, true);
    fill(dots, {20, 20, 50, 40}, true);
    fill(dots, {40, 35, 8, 8}, false);
    BOOST_TEST(misread(scene, dots) == 0U);
}

BOOST_AUTO_TEST_CASE(text_above_a_bar_of_full_cells_is_not_read_a_row_out) {
    const PhotoScene scene{.layout = {.lines = 2, .cells_per_line = 16, .line_gap = 0.3},
                           .polarity = Polarity::negative};
    Bitmap dots = scene.text(5);
    fill(dots, {0, 8, 80, 8}, true);
    fill(dots, {18, 9, 61, 6}, false);
    for (unsigned seed = 1; seed <= 6; ++seed) {
        BOOST_TEST(wrong_dots(reading_of(scene, dots, 0.4, seed), dots) == 0U);
    }
}

BOOST_AUTO_TEST_CASE(the_wrong_polarity_still_gives_dots_in_their_order) {
    const PhotoScene scene;
    const PhotoReading reading =
        read_photograph(scene.photograph(scene.text(1)), scene.layout, scene.clicks(0.3, 1), Polarity::negative);
    BOOST_TEST(std::ranges::is_sorted(std::span(reading.centres).first(80), {}, &PixelPoint::x));
}

BOOST_AUTO_TEST_CASE(polarity_is_found_when_it_is_not_given) {
    for (const Polarity polarity : {Polarity::positive, Polarity::negative}) {
        const PhotoScene scene{.polarity = polarity};
        const PhotoReading reading =
            read_photograph(scene.photograph(scene.text(3)), scene.layout, scene.clicks(0.3, 3), {});
        BOOST_TEST((reading.polarity == polarity));
        BOOST_TEST(wrong_dots(reading, scene.text(3)) == 0U);
    }
}

BOOST_AUTO_TEST_CASE(unusable_corners_are_refused_with_the_cause) {
    const common::Image photo = common::to_image(cv::Mat::zeros(300, 600, CV_8U));
    const auto refused = [&](std::string_view corners, std::string_view cause) {
        const auto read = [&] { read_photograph(photo, DotLayout::characters("16x2"), parse_corners(corners), {}); };
        return testing::contains(testing::error_of(read), cause);
    };
    BOOST_TEST(refused("10,10,500,10,500,100", "8 numbers, not 6"));
    BOOST_TEST(refused("10,10,500,10,500,100,10,nan", "\"nan\" is not a number"));
    BOOST_TEST(refused("10,10,700,10,700,100,10,100", "corner 2 (700, 10) is outside"));
    BOOST_TEST(refused("10,10,500,10,10,100,500,100", "out of order"));
    BOOST_TEST(refused("10,10,10,100,500,100,500,10", "out of order"));
    BOOST_TEST(refused("500,10,500,100,10,100,10,10", "start at its top left"));
    BOOST_TEST(refused("10,10,100,10,100,26,10,26", "closer"));
}

BOOST_AUTO_TEST_CASE(layouts_come_from_sizes_and_modules) {
    BOOST_TEST(DotLayout::characters("20X4").columns() == 100);
    BOOST_TEST(DotLayout::dots("128 × 64").rows() == 64);
    BOOST_TEST(std::abs(DotLayout::of(modules::load_module("GB082B")).line_gap - 0.486) < 0.001);
    BOOST_CHECK_THROW(DotLayout::of(modules::load_module("JHB7021A")), common::InputError);
    for (const char* size : {"16", "16x", "0x2", "2x16", "16x2x1", "99999999999x2"}) {
        BOOST_CHECK_THROW(DotLayout::characters(size), common::InputError);
    }
}

BOOST_AUTO_TEST_CASE(expected_dots_are_read_however_they_were_saved) {
    for (const char* text :
         {"1000\n0100\n0010\n000?", "\xef\xbb\xbfMenu 1\r\n\r\n#. ..\r\n.# ..\r\n\r\n.. #.\r\n.. .?\r\n",
          "1;0;0;0\n0;1;0;0\n0;0;1;0\n0;0;0;?\n;;;\n",
          R"({"corners": [[1, 2]], "dots": ["1000", "0100", "0010", "000?"]})"}) {
        const ExpectedDots expected = expected_from(text);
        BOOST_TEST(common::join(expected.dots.to_rows(), " ") == "1000 0100 0010 0000");
        BOOST_TEST(expected.differences(Bitmap(4, 4, true)).size() == 12U);
    }
}

BOOST_AUTO_TEST_CASE(faulty_expected_dots_are_refused_with_the_line) {
    const auto refused = [](const std::string& text, std::string_view cause) {
        return testing::contains(testing::error_of([&] { expected_from(text); }), cause);
    };
    BOOST_TEST(refused("1000\n\n010\n0010\n0001", "screen.txt:3: 3 dots"));
    BOOST_TEST(refused("1O00\n0100\n0010\n0001", "screen.txt:1: \"O\" is not a dot"));
    BOOST_TEST(refused("1000\n0100\n0010\n0001\n0000", "screen.txt:5: the display has only 4 rows"));
    BOOST_TEST(refused("", "0 rows"));
    BOOST_TEST(refused(R"({"dots": [1000]})", "list of strings"));
    BOOST_TEST(refused(R"({"dots": ["1000")", "line 1"));
    BOOST_TEST(refused(std::string(100'000, '['), "nested"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::inspection::photograph_test
