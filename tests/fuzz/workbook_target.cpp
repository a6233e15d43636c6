#include <algorithm>

#include "common/text/table.hpp"
#include "common/text/text.hpp"
#include "common/text/workbook/workbook.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/workbooks.hpp"

namespace lcdqa::fuzz {
namespace {

std::vector<std::string> workbook_seeds() {
    const std::string sheet =
        R"(<sheetData><row r="1"><c t="s"><v>0</v></c><c t="inlineStr"><is><t>note_x0041_</t></is></c></row>)"
        R"(<row hidden="1"><c r="A2" s="1"><v>46082.5</v></c><c s="1" t="str"><v>a</v></c></row>)"
        R"(<row><c s="1"><v>-7</v></c></row><row><c><f>SUM(A2:A3)</f><v>1</v></c></row></sheetData><mergeCell ref="B2:B3"/>)";
    std::vector<std::string> seeds{testing::workbook_of_grid({{"value"}, {"1.5"}})};
    for (const char* format :
         {"\"SN\"000-0.0#%;[Red](#,##0_);@", "[$-804]yyyy\\-mmm-ddd h:mm:ss.00 AM/PM;[h]", "[<=9]0.0E+00;General"}) {
        seeds.push_back(std::string(format) + "\n<si><r><t>value</t></r><rPh><t>x</t></rPh></si>\n" + sheet);
    }
    return seeds;
}

/// A changed archive fails its checksums, so other input is three lines that are put into a sound one: a number
/// format, the shared strings, and a sheet.
void parse_any_workbook(std::string_view bytes) {
    std::vector<std::string> lines = common::split(bytes, '\n');
    lines.resize(3);
    const std::string file =
        common::is_workbook(bytes)
            ? std::string(bytes)
            : testing::workbook_of({.sheets = {{"S", lines[2]}},
                                    .styles = "<numFmts><numFmt numFmtId='164' formatCode='" +
                                              common::join(common::split(lines[0], '<'), "&lt;") +
                                              "'/></numFmts><cellXfs><xf/><xf numFmtId='164'/></cellXfs>",
                                    .strings = lines[1]});
    const common::TableFile table = common::TableFile::parse(file, "book", {{.name = "value", .holds_names = true}});
    for (const common::TableRow& row : table.rows()) {
        require(row.cells.size() == table.headings().size(), "a row has a cell for each heading");
        require(std::ranges::all_of(row.cells, common::is_utf8), "a cell is UTF-8");
        require(std::isfinite(row.stored_number(0).value_or(0)), "a number is finite");
    }
}

}  // namespace

Target workbook() {
    return {workbook_seeds, parse_any_workbook};
}

}  // namespace lcdqa::fuzz
