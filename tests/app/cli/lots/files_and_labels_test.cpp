#include <boost/test/unit_test.hpp>

#include <nlohmann/json.hpp>

#include "app/station/lots/serial_list.hpp"
#include "app/station/settings.hpp"
#include "common/paths.hpp"
#include "tests/app/cli/lots/lot_case.hpp"
#include "tests/support/code_pages.hpp"
#include "tests/support/workbooks.hpp"

namespace lcdqa::app {
namespace {

struct FilesAndLabelsCase : testing::LotCase {
    FilesAndLabelsCase() = default;
    FilesAndLabelsCase(const FilesAndLabelsCase&) = delete;
    FilesAndLabelsCase& operator=(const FilesAndLabelsCase&) = delete;
    ~FilesAndLabelsCase() {
        std::error_code absent;
        std::filesystem::remove(settings_file(), absent);
    }

    /// Opens a lot of two units. Returns its serials, and what the command said.
    std::string open_from(const std::string& lot, const std::string& bytes, const std::string& options = "") {
        const testing::Finished opened = command("lot open --module GB082B --simulated --lot-size 2 --lot " + lot +
                                                 " --serials " + folder.write("list", bytes).string() + options);
        const std::optional<db::Lot> stored = db::find_lot(database, lot);
        std::vector<std::string> serials =
            stored ? db::listed_serials(database, *stored, 0, 9) : std::vector<std::string>();
        std::ranges::sort(serials);
        return common::join(serials, " ") + '\n' + opened.err;
    }
};

BOOST_FIXTURE_TEST_SUITE(files_and_labels, FilesAndLabelsCase)

BOOST_AUTO_TEST_CASE(a_lot_is_opened_from_a_workbook_and_says_what_it_read) {
    const std::string book =
        testing::workbook_of_grid({{"Packing list"}, {"No.", "Code"}, {"1", "0071"}, {"2", "0072"}, {"Total", "2"}});
    CHECK_HAS(open_from("A", book), "name its heading with --column");
    CHECK_HAS(open_from("A", book, " --column serial=code"),
              "0071 0072\nRead 2 rows of list, sheet \"Data\", below the headings on line 2: serial from \"Code\".\n"
              "Left out: 1 row above the headings (line 1).\nLeft out: 1 row of totals, averages or limits (line 5).");
    CHECK_HAS(open_from("B", testing::workbook_of_grid({{"Serials"}, {"A1", "A2"}})), "seems to hold serials too");
}

BOOST_AUTO_TEST_CASE(an_ambiguous_encoding_is_settled_by_the_option_or_the_setting) {
    const std::string list = testing::saved_as("serial\nPièce-1\nPièce-2\n", "CP1252");
    CHECK_HAS(open_from("A", list), "the encoding is ambiguous");
    CHECK_HAS(open_from("A", list, " --encoding cp1252"),
              "Pièce-1 Pièce-2\nRead 2 rows of list, decoded as windows-1252");
    save_settings({.text_encoding = common::Encoding::western});
    CHECK_HAS(open_from("B", list), "Pièce-1 Pièce-2\n");
}

BOOST_AUTO_TEST_CASE(a_checklist_workbook_is_filled_in_and_imported) {
    open("L", 3, {"007", "=1+1", "液晶1"});
    const std::string sheet = folder / "L.xlsx";
    BOOST_TEST(command("checklist sheet --lot L --out " + sheet).exit_code == 0);
    const testing::Finished filled = testing::run({"/usr/bin/python3", "-c", R"(
import openpyxl, sys
book = openpyxl.load_workbook(sys.argv[1])
assert book["Units"].column_dimensions["B"].number_format == "@" and book["Checks"].max_row > 20
for row in book["Units"].iter_rows(min_row=2, max_col=2):
    row[1].value = {"007": "15.10", "=1+1": "15.1"}.get(row[0].value)
book.save(sys.argv[1]))",
                                                   sheet});
    BOOST_REQUIRE_MESSAGE(filled.exit_code == 0, filled.err);
    const testing::Finished imported = command("checklist import --lot L " + sheet);
    CHECK_HAS(imported.out, "NG\t007\n\t15.10 ");
    CHECK_HAS(imported.out, "NG\t=1+1\n\t15.1 ");
    CHECK_HAS(imported.err, "Left out: 1 row with nothing filled in");
}

BOOST_AUTO_TEST_CASE(a_label_of_another_lot_or_part_is_refused) {
    const auto label = [](const std::string& part, const std::string& lot, const std::string& serial) {
        return "[)>\03606\035" + part + "\0351T" + lot + "\035S" + serial + "\036\004\n";
    };
    const auto run = [this](const std::string& lot, const std::string& scans) {
        return command("lot run --module GB082B --bench virtual --lot-size 5 --serials - --handshake --lot " + lot,
                       scans)
            .out;
    };
    const std::string out =
        run("K4", label("1PGB082B", "K5", "U1") + label("1PXY-9", "K4", "U2") + label("PJHB7036A", "K4", "U3") +
                      "https://example.org/01/04012345678901/10/K5/21/U4\n" +
                      label("1PGB082BSYABYDB-V00\035PC-77", "k4", "U5"));
    CHECK_HAS(out, "REFUSED\tU1\tother-lot\tthe label of U1 is of lot K5, not of lot K4");
    CHECK_HAS(out, "REFUSED\tU2\tother-module\tthe label of U2 has the part number XY-9, and the lot is of GB082B");
    CHECK_HAS(out, "REFUSED\tU3\tother-module");
    CHECK_HAS(out, "REFUSED\tU4\tother-lot");
    CHECK_HAS(out, "PASS\tU5");
    save_settings({.check_label_lot = false, .check_label_part = false});
    CHECK_HAS(run("K6", label("1PXY-9", "K5", "U6")), "PASS\tU6");
}

BOOST_AUTO_TEST_CASE(a_chart_of_many_points_is_printed_as_one_json_document) {
    std::string file = "serial,value\n\"S0\"\"points\"\": [\",1\n";
    for (int row = 1; row < 1000; ++row) {
        file += "S" + std::to_string(row) + ',' + std::to_string(row % 7) + '\n';
    }
    const std::string out = testing::lcdqa({"spc", folder.write("v.csv", file), "--json"}).out;
    const auto document = nlohmann::ordered_json::parse(out);
    BOOST_TEST((document.dump(2) + '\n' == out));
    BOOST_TEST(document["measurements"][0]["chart"]["points"].size() == 1000U);
    BOOST_TEST(document["measurements"][0]["range_chart"]["points"].size() == 999U);
    BOOST_TEST(document["read"]["rows_used"].get<int>() == 1000);
}

BOOST_AUTO_TEST_CASE(one_bad_module_file_does_not_hide_the_others) {
    const std::filesystem::path own = common::user_config_folder() / "modules";
    common::make_folder(own);
    common::write_file(own / "Broken.toml", "name = ");
    const testing::Finished listed = testing::lcdqa({"modules", "list"});
    std::filesystem::remove(own / "Broken.toml");
    BOOST_TEST(listed.exit_code == 0);
    CHECK_HAS(listed.out, "JHB7036A");
    CHECK_HAS(listed.out, "INVALID: " + (own / "Broken.toml").string());
}

BOOST_AUTO_TEST_CASE(a_special_code_may_follow_the_version_directly) {
    const auto part =
        nlohmann::json::parse(testing::lcdqa({"modules", "decode", "JHB7021AVWTLWNDA-V02KX", "--json"}).out);
    BOOST_TEST(part["version"]["code"].get<std::string>() == "V02");
    BOOST_TEST(part["special_code"]["code"].get<std::string>() == "KX");
    CHECK_HAS(testing::lcdqa({"modules", "decode", "JHB7021AVWTLWNDA-V021"}).err, "\"V021\" is not a version");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::app
