#include "common/text/workbook/workbook.hpp"

#include <boost/test/unit_test.hpp>

#include "common/text/table.hpp"
#include "common/text/workbook/number_format.hpp"
#include "tests/support/support.hpp"
#include "tests/support/workbooks.hpp"

namespace lcdqa::common {
BOOST_AUTO_TEST_SUITE(workbooks)

using testing::sheet_xml;
using testing::workbook_of;

std::string cells_of(const std::string& bytes) {
    std::string text;
    const Workbook book = read_workbook(bytes, "w.xlsx");
    for (const TableRow& row : book.sheets.at(0).rows) {
        text += std::to_string(row.line) + ':' + join(row.cells, "|") + ' ';
    }
    return text;
}

void check_workbook_refused(const std::string& bytes, std::string_view cause, const TableOptions& options = {}) {
    const std::string error = testing::error_of([&] {
        const TableFile table = TableFile::parse(bytes, "w.xlsx", {{"serial"}}, options);
        table.text(table.rows().at(0), "serial");
    });
    BOOST_TEST((error.starts_with("w.xlsx") && testing::contains(error, cause)), error << " lacks " << cause);
}

BOOST_AUTO_TEST_CASE(numbers_are_shown_as_excel_shows_them) {
    struct Case {
        double value;
        const char* format;
        const char* shown;
    };
    for (const auto& [value, format, shown] :
         std::vector<Case>{{7, "00000", "00007"},
                           {123456, "000", "123456"},
                           {12, "\"SN-\"0000", "SN-0012"},
                           {12, "\\A000\\B", "A012B"},
                           {2603001, "0000-000", "2603-001"},
                           {5, "\"L\"General", "L5"},
                           {15.1, "0.00", "15.10"},
                           {1.005, "0.00_ ", "1.01"},
                           {0.5, "#.0#", ".5"},
                           {-2.5, "0", "-3"},
                           {-2, "0.0;[Red](0.0)", "(2.0)"},
                           {0, "0;-0;\"-\"", "0"},
                           {1234567, "#,##0", "1234567"},
                           {0.125, "0.0%", "12.5%"},
                           {1234, "0.00E+00", "1.23E+03"},
                           {0.1 + 0.2, "", "0.3"},
                           {123456789012345, "", "123456789012345"},
                           {1234567890123456, "0", "1.23456789012346E+15"},
                           {123456, "[<=9999]0000;00-0000", "12-3456"},
                           {46082, "yyyy\\-mm\\-dd", "2026-03-01"},
                           {46082, "[$-804]yyyy\"年\"m\"月\"d\"日\";@", "2026年3月1日"},
                           {46082.75, "ddd d-mmm-yy h:mm AM/PM", "Sun 1-Mar-26 6:00 PM"},
                           {59, "yyyymmdd", "19000228"},
                           {0.2604166666, "hh:mm:ss", "06:15:00"},
                           {1.5, "[h]:mm", "36:00"}}) {
        BOOST_TEST(show_number(value, format, DateSystem::from_1900).text == shown);
    }
    BOOST_TEST(show_number(44620, "yyyy-mm-dd", DateSystem::from_1904).text == "2026-03-01");
    BOOST_TEST(show_text("7", "\"SN\"@") == "SN7");
}

BOOST_AUTO_TEST_CASE(every_kind_of_cell_is_read_in_its_place) {
    const std::string bytes = workbook_of(
        {.sheets = {{"S", R"(<x:sheetData><x:row r="2"><x:c r="B2" t="s"><x:v>1</x:v></x:c><c s="1"><v>7</v></c>
                             <c r="E2" s="2"><v>46082</v></c></x:row><row><c t="b"><v>1</v></c><c t="e"><v>#REF!</v></c>
                             <c t="str"><f>A1</f><v>x &amp; y</v></c><c t="s"><v>0</v></c><c s="1"/></row></x:sheetData>)"}},
         .styles =
             R"(<numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts><cellStyleXfs><xf numFmtId="2"/></cellStyleXfs>
                      <cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs>)",
         .strings =
             "<si><t>a_x005F_x0041__x00E9_</t></si><si><r><t>試</t></r><r><t>料</t></r><rPh><t>シ</t></rPh></si>"});
    BOOST_TEST(cells_of(bytes) == "2:|試料|007||2026-03-01 3:TRUE|#REF!|x & y|a_x0041_é ");
}

BOOST_AUTO_TEST_CASE(a_reading_keeps_the_digits_that_its_format_hides) {
    const TableFile table = TableFile::parse(
        workbook_of(
            {.sheets = {{"S", R"(<sheetData><row><c t="str"><v>value</v></c></row><row><c s="1"><v>1.2345</v></c></row>
                                         <row><c><v>2</v></c></row><row><c><f>AVERAGE(A2:A3)</f><v>1.6</v></c></row></sheetData>)"}},
             .styles = R"(<numFmts><numFmt numFmtId="164" formatCode="0.0&quot; mm&quot;"/></numFmts>
                                  <cellXfs><xf/><xf numFmtId="164"/></cellXfs>)"}),
        "w.xlsx", {{"value"}});
    BOOST_REQUIRE(table.rows().size() == 2U);
    BOOST_TEST(table.text(table.rows()[0], "value") == "1.2 mm");
    BOOST_TEST(table.number(table.rows()[0], "value") == 1.2345);
    BOOST_TEST(table.reading().left_out.at(0).lines == std::vector{4});
}

BOOST_AUTO_TEST_CASE(a_column_that_is_partly_percentages_is_refused) {
    const TableFile table = TableFile::parse(
        workbook_of(
            {.sheets = {{"S", R"(<sheetData><row><c t="str"><v>value</v></c></row><row><c s="1"><v>0.25</v></c></row>
                                         <row><c><v>0.26</v></c></row></sheetData>)"}},
             .styles = R"(<cellXfs><xf/><xf numFmtId="9"/></cellXfs>)"}),
        "w.xlsx", {{"value"}});
    BOOST_TEST(table.number(table.rows().at(0), "value") == 25);
    BOOST_TEST(
        testing::contains(testing::error_of([&] { table.number(table.rows().at(1), "value"); }), "is no percentage"));
}

BOOST_AUTO_TEST_CASE(the_one_sheet_with_the_table_is_found_or_asked_for) {
    const std::string list = sheet_xml({{"serial"}, {"A1"}});
    const std::string notes = sheet_xml({{"Read me"}});
    const TableFile table =
        TableFile::parse(workbook_of({{{"Notes", notes}, {".Old", list}, {"Box 1", list}}}), "w.xlsx", {{"serial"}});
    BOOST_TEST(
        with_semicolons(table.reading().sentences()).english() ==
        R"(Read 1 row of w.xlsx, sheet "Box 1", below the headings on line 1: serial from "serial".; Sheets not read: "Notes".)");
    const std::string two = workbook_of({{{"Box 1", list}, {"Box 2", sheet_xml({{"SN", "serial"}, {"", "B1"}})}}});
    check_workbook_refused(two, R"(any of the sheets "Box 1", "Box 2": name one with --sheet)");
    check_workbook_refused(two, R"(no sheet "Box 3": it has "Box 1", "Box 2")", {.sheet = "Box 3"});
    BOOST_TEST(TableFile::parse(two, "w.xlsx", {{"serial"}}, {.sheet = "box 2"}).rows().at(0).cells.at(1) == "B1");
}

BOOST_AUTO_TEST_CASE(a_merged_name_holds_for_its_rows_and_a_merged_reading_does_not) {
    const TableFile table = TableFile::parse(
        workbook_of({{{"S", sheet_xml({{"serial", "value", "note"}, {"A1", "5", "a"}, {"", "", "b"}, {"", "6", "c"}}) +
                                R"(<mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="B2:B3"/></mergeCells>)"}}}),
        "w.xlsx", {{.name = "serial", .holds_names = true}});
    BOOST_TEST(join(table.rows().at(1).cells, "|") == "A1||b");
    BOOST_TEST(join(table.rows().at(2).cells, "|") == "|6|c");
}

BOOST_AUTO_TEST_CASE(what_cannot_be_read_is_refused_with_its_cause) {
    const auto with_cell = [](const std::string& cell) {
        return workbook_of(
            {{{"S", R"(<sheetData><row><c t="str"><v>serial</v></c></row><row>)" + cell + "</row></sheetData>"}}});
    };
    const std::string good = with_cell("<c><v>1</v></c>");
    check_workbook_refused(good.substr(0, good.size() / 2), "damaged or cut off");
    check_workbook_refused(testing::replaced(good, "<v>1<", "<v>2<"), "cannot be unpacked");
    check_workbook_refused("\xD0\xCF\x11\xE0....", "old .xls workbook");
    check_workbook_refused(testing::zip_of({{"content.xml", "<a/>"}}), "no .xlsx workbook");
    check_workbook_refused(with_cell("<c><f>B1</f><v/></c>"), "[S]:2: serial has a formula with no stored result");
    check_workbook_refused(with_cell(R"(<c t="s"><v>9</v></c>)"), "no valid value");
    check_workbook_refused(with_cell(R"(<c r="XFD2"><v>9</v></c>)"), "more than 1000 columns");
    check_workbook_refused(testing::zip_of({{"_rels/.rels", R"(<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>)"}}),
                           "not XML");
}

BOOST_AUTO_TEST_CASE(a_workbook_past_a_limit_is_refused) {
    const std::string list = sheet_xml({{"serial"}, {"A1"}});
    check_workbook_refused(workbook_of({{{"S", list, most_workbook_bytes + 1}}}), "unpacks to more than 256 MiB");
    check_workbook_refused(workbook_of({{{"S", list, 10}}}), "damaged");
    std::string wide = "<sheetData>";
    std::string repeated = wide;
    std::string deep;
    for (std::size_t row = 0; row <= most_workbook_cells / most_sheet_columns; ++row) {
        wide += R"(<row><c r="ALL1" t="b"><v>1</v></c></row>)";
        repeated += R"(<row><c t="s"><v>0</v></c></row>)";
    }
    for (int level = 0; level < 500'000; ++level) {
        deep += "<a>";
    }
    check_workbook_refused(workbook_of({{{"S", wide + "</sheetData>"}}}), "more than 5000000 cells");
    check_workbook_refused(workbook_of({.sheets = {{"S", repeated + "</sheetData>"}},
                                        .strings = "<si><t>" + std::string(32'000, 'x') + "</t></si>"}),
                           "bytes of text");
    check_workbook_refused(workbook_of({{{"S", deep}}}), "not XML");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::common
