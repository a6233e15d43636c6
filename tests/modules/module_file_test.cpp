#include "modules/file/module_file.hpp"

#include <boost/test/unit_test.hpp>

#include "modules/part_number.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::modules {

BOOST_AUTO_TEST_SUITE(module_files)

using testing::contains;
using testing::error_of;

BOOST_AUTO_TEST_CASE(the_five_modules_have_their_datasheets_figures) {
    struct Row {
        const char* name;
        int rows, columns;
        double backlight_v, backlight_max_ma;
        SizeClass size;
    };
    for (const Row& row :
         {Row{"JHB7021A", 4, 40, 5, 80, SizeClass::small}, Row{"JHB7036A", 4, 40, 5, 120, SizeClass::large},
          Row{"JHB2004F", 32, 100, 5, 300, SizeClass::small}, Row{"JHB12864C", 64, 128, 5, 180, SizeClass::large},
          Row{"GB082B", 16, 40, 4.2, 300, SizeClass::small}}) {
        BOOST_TEST_INFO_SCOPE(row.name);
        const Module module = load_module(row.name);
        BOOST_TEST(module.geometry.rows == row.rows);
        BOOST_TEST(module.geometry.columns == row.columns);
        BOOST_TEST(module.backlight.voltage.typ->value == row.backlight_v);
        BOOST_TEST(module.backlight.current.max->value == row.backlight_max_ma);
        BOOST_TEST((module.size_class == row.size));
        BOOST_TEST(module.reliability.tests.size() == 6U);
    }
    BOOST_TEST(load_module("JHB7036A").key_count() == 8);
}

BOOST_AUTO_TEST_CASE(a_slip_is_refused_with_its_line_and_cause) {
    struct Slip {
        const char* from;
        const char* to;
        const char* cause;
    };
    const std::string good = load_module("JHB2004F").source;
    for (const Slip& slip : {
             Slip{"typ = 280, max = 300", "typ = 280, max = 30", "max 30 is below typ 280"},
             Slip{"min = 140, typ = 280, max = 300", "min = 0.14, typ = 0.28, max = 0.3", "unit"},
             Slip{"min = 140, typ = 280, max = 300", "typ = 280, max = 300", "needs both min and max"},
             Slip{"flicker_percent", "fliker_percent", "flicker_percent"},
             Slip{"input_high_v = 4.0", "input_high_v = \"4.0 V\"", "bare number"},
             Slip{"supply_v = { typ = 5.0, max = 5.5 }", "supply_v = { typ = 6 }", "above the maximum rating"},
             Slip{"width = 70.4", "width = 71.4", "add up to 70.4 x 20.8 mm"},
             Slip{"width = 76.0", "width = 67.0", "cannot hold the dots"},
             Slip{"\"si\", ", "", "there is no \"si\""},
             Slip{"kind = \"st7070\"", "kind = \"ks0108\"", "needs graphic glass"},
             Slip{"kind = \"st7070\"", "kind = \"st7071\"", "is not one of pcf8576, st7070"},
             Slip{"kind = \"st7070\"", "bus = \"i2c\"\nkind = \"ST7070\"", "must be serial for the st7070 driver"},
             Slip{"bias_resistors = 0", "bias_resistors = 4", "bias_resistors"},
             Slip{"bias_resistors = 0", "subaddress = 0\nbias_resistors = 0", "subaddress"},
             Slip{"format = 1", "format = 2", "newer lcdqa"},
         }) {
        const std::string_view before = std::string_view(good).substr(0, good.find(slip.from));
        const std::string place = "mine.toml:" + std::to_string(std::ranges::count(before, '\n') + 1) + ":";
        const std::string message =
            error_of([&] { parse_module(testing::replaced(good, slip.from, slip.to), "mine.toml"); });
        BOOST_TEST((message.starts_with(place) && contains(message, slip.cause)), slip.to << " gave: " << message);
    }
}

BOOST_AUTO_TEST_CASE(a_module_is_found_by_name_part_number_or_path) {
    const testing::TempFolder folder;
    const std::string source = load_module("GB082B").source;
    BOOST_TEST(load_module("gb082b").name == "GB082B");
    BOOST_TEST(load_module("JHB7021AVWTLWNDA-V00").name == "JHB7021A");
    BOOST_TEST(load_module(folder.write("notepad.toml", "\xEF\xBB\xBF" + source).string()).source == source);
    BOOST_TEST(contains(error_of([] { load_module("JHB9999"); }), "JHB12864C"));
}

BOOST_AUTO_TEST_CASE(dots_lie_where_the_drawing_puts_them) {
    const Geometry glass = load_module("JHB2004F").geometry;
    const Rect last = glass.dot_rect({31, 99});
    BOOST_TEST(glass.dot_rect({0, 5}).origin.x.value == 2.8 + 3.55, boost::test_tools::tolerance(1e-9));
    BOOST_TEST((last.origin.x + last.size.width).value == 76 - 2.8, boost::test_tools::tolerance(1e-9));
    BOOST_TEST((last.origin.y + last.size.height).value == 25.2 - 2.2, boost::test_tools::tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(a_part_number_is_read_letter_by_letter) {
    const PartNumber part = decode_part_number("jhb7021a VWTLWNDA-v00", module_names());
    std::string codes;
    for (const PartField& field : part.fields) {
        codes += field.code + " ";
    }
    BOOST_TEST(part.model == "JHB7021A");
    BOOST_TEST(codes == "V W T L W N D A V00 ");
    BOOST_TEST(contains(part.fields.at(0).meaning, "VA"));
    BOOST_TEST(decode_part_number("GB082BSYABYDB-V00", module_names()).model == "GB082B");
    BOOST_CHECK_THROW(decode_part_number("JHB7021AVWTLWND-V00", module_names()), common::InputError);
    BOOST_CHECK_THROW(decode_part_number("JHB7021A9WTLWNDA-V00", module_names()), common::InputError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::modules
