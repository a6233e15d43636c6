#include "common/text/table.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

#include "common/text/text.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::common {
namespace {

TableFile parts_table(std::string_view bytes) {
    return TableFile::parse(bytes, "t.csv", {{"part", {"零件"}}, {"value", {}}, {"note", {}, false}});
}

std::string parts_read(std::string_view bytes) {
    const TableFile table = parts_table(bytes);
    std::string text;
    for (const TableRow& row : table.rows()) {
        text += table.text(row, "part") + '=' + std::to_string(table.number(row, "value")) + ' ';
    }
    return text;
}

void check_table_refused(const std::string& bytes, std::string_view message) {
    const std::string error = testing::error_of([&] { parts_read(bytes); });
    BOOST_TEST(testing::contains(error, message), '"' << error << "\" lacks \"" << message << '"');
}

double last_value(std::string_view bytes) {
    const TableFile table = parts_table(bytes);
    return table.number(table.rows().back(), "value");
}

std::string list_read(std::string_view bytes) {
    const TableFile table = TableFile::parse_list(bytes, "l.txt", {"serial", {"SN"}});
    std::vector<std::string> cells;
    for (const TableRow& row : table.rows()) {
        cells.push_back(table.text(row, "serial"));
    }
    return join(cells, " ");
}

BOOST_AUTO_TEST_SUITE(table_file)

BOOST_AUTO_TEST_CASE(every_way_of_saving_gives_the_same_table) {
    std::string utf16 = "\xFF\xFE";
    for (const char letter : std::string_view("part\tvalue\r\n007\t1.5\r\nB\t-2\r\n")) {
        utf16.append({letter, '\0'});
    }
    const std::vector<std::string> files = {
        "part,value\n007,1.5\nB,-2\n",
        "\xEF\xBB\xBFpart,value\r\n007,1.5\r\nB,-2",
        "part,value\r007,1.5\rB,-2\r",
        utf16,
        "\xC1\xE3\xBC\xFE,value\n007,1.5\nB,-2\n",  // GBK
        "sep=;\npart;value\n007;1,5\nB;\u22122\n",
        "part,value\n007,１．５\nB,－２\n",
        "part|value\n007|1.5\nB|-2\n",
        "Study of March, line 2\n\n,,\n PART , Value (mA) ,,\n\n007 , 1.5,,\n,,\nB,-2\n\n",
        "\"value\",\"other\",\"part\"\n\"1,5\",\"a\nb\",\"007\"\n-2,,B\n",
        ",part,value\n,\"=\"\"007\"\"\",15e-1\n,B,-2.0\n",
        "part,value\n007,1.5\npart,value\nB,-2\n",
    };
    for (const std::string& file : files) {
        BOOST_TEST(parts_read(file) == "007=1.500000 B=-2.000000 ", "for " << file);
    }
}

BOOST_AUTO_TEST_CASE(any_quoted_text_comes_back_with_its_line) {
    std::mt19937 random(1);
    constexpr std::string_view letters = "ab ,;\t|\"\n";
    for (int round = 0; round < 100; ++round) {
        std::string note = "<";
        for (int i = 0; i < 8; ++i) {
            note += letters[random() % letters.size()];
        }
        note += '>';
        const std::string quoted = '"' + join(split(note, '"'), "\"\"") + '"';
        const TableFile table = parts_table("part,value,note\nA,1," + quoted + "\nB,2\n");
        BOOST_REQUIRE_EQUAL(table.rows().size(), 2U);
        BOOST_TEST(table.text(table.rows()[0], "note") == note);
        BOOST_TEST(table.rows()[1].line == 2 + std::ssize(split(note, '\n')));
    }
}

BOOST_AUTO_TEST_CASE(a_mark_that_may_group_thousands_is_settled_by_the_column) {
    BOOST_TEST(last_value("part,value\nA,1.234\n") == 1.234);
    BOOST_TEST(last_value("part;value\nA;1,234\n") == 1.234);
    BOOST_TEST(last_value("part;value\nA;0,5\nB;1.234\n") == 1234);
    BOOST_TEST(last_value("part;value\nA;0.5\nB;1.234\n") == 1.234);
    BOOST_TEST(last_value("part,value\nA,0.5\nB,\"1,234\"\n") == 1234);
    BOOST_TEST(last_value("part;value\nA;1.234,5\n") == 1234.5);
    BOOST_TEST(last_value("part;value\nA;1 234 567\n") == 1234567);
    check_table_refused("part;value\nA;1.234\n", "t.csv:2: value: \"1.234\" may be 1.234 or 1234");
    check_table_refused("part,value\nA,\"1,234\"\n", "may be 1234 or 1.234");
}

BOOST_AUTO_TEST_CASE(a_problem_names_its_line_and_cause) {
    check_table_refused("", "t.csv: the file is empty");
    check_table_refused("1,2\n3,4\n", "it needs a row with the headings part, value");
    check_table_refused("title\npart,size\nA,1\n", "t.csv:2: the headings have no column named value");
    check_table_refused("part,value,Value\n", "t.csv:1: columns 2 and 3 are both headed value");
    check_table_refused("part,value\nA,1\nB,1,5\n", "t.csv:3: the row has 3 cells");
    check_table_refused("part,value\nA\n", "t.csv:2: value is empty");
    check_table_refused("part,value\n\"A,1\n\"B\",2\n", "t.csv:2: a quotation mark opens a cell and none closes it");
    for (const std::string value : {"nan", "inf", "1e999", "1 2", "1.2.3", "3 mA", "0x10"}) {
        check_table_refused("part,value\nA," + value, "t.csv:2: value: \"" + value + "\" is not a number");
    }
    check_table_refused("part,value\nA" + std::string(most_sheet_columns, ',') + "1", "more than 1000 columns");
}

BOOST_AUTO_TEST_CASE(a_list_needs_no_heading_unless_it_has_other_columns) {
    for (const std::string_view file : {"007\nB\n", "007;;\n;;\nB;;\n", "\"007\"\n\nB", "S/N\n007\nB\n",
                                        "serial;\n007;\nB;\n", "Lot 7\nNo.\tSN\tDate\n1\t007\tx\n2\tB\n"}) {
        BOOST_TEST(list_read(file) == "007 B", "for " << file);
    }
    BOOST_TEST(
        testing::contains(testing::error_of([] { list_read("1,007\n2,B\n"); }), "l.txt:1: the line holds 2 values"));
}

BOOST_AUTO_TEST_CASE(a_list_is_told_from_the_form_round_it) {
    for (const std::string_view file :
         {"Serial No.:,007 to B\nNo,Serial,Box\n1,007,x\n2,B,x\n", "序列号 Serial\n007\nB\n合计：2\n",
          "No,Serials\n1,007\nNo,Serials\n2,B\nTotal,2\n", "SN\nBox 1\n007\n第2箱\nB\n2 pcs\n",
          "# from the supplier\n007\nB\n", "serial\n007\nB\n共2台\nChecked by: Li\n"}) {
        BOOST_TEST(list_read(file) == "007 B", list_read(file) << " for " << file);
    }
    BOOST_TEST(list_read("A1\nA2\nA3\nSN\nA4\n") == "A1 A2 A3 SN A4");
    BOOST_TEST(list_read("serial\nTotal 1\nTotal 2\n") == "Total 1 Total 2");
    BOOST_TEST(
        testing::contains(testing::error_of([] { list_read("serial\nA1,B1\n"); }), "l.txt:2: the row has 2 cells"));
    BOOST_TEST(testing::contains(testing::error_of([] { list_read("box,serial\n1,A1\nserial,box\nA2,1\n"); }),
                                 "l.txt:3: other headings"));
}

BOOST_AUTO_TEST_CASE(the_user_may_name_the_headings_line_and_choose_rows) {
    const TableFile table =
        TableFile::parse("id,lot\n0,0\nid,lot\nA1,L7\nA2,L8\n", "t.csv", {{"serial"}},
                         {.heading_line = 3, .columns = {{"Serial", "ID"}}, .where = {{"lot", "l8"}}});
    BOOST_TEST(with_semicolons(table.reading().sentences()).english() ==
               R"(Read 1 row of t.csv, below the headings on line 3: serial from "id".; )"
               R"(Left out: 2 rows above the headings (lines 1, 2).; Left out: 1 row where lot is not "l8" (line 4).)");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::common
