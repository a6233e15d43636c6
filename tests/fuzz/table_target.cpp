#include <cmath>

#include "common/text/table.hpp"
#include "common/text/text.hpp"
#include "tests/fuzz/targets.hpp"

namespace lcdqa::fuzz {
namespace {

std::vector<std::string> table_seeds() {
    return {"tpart,operator,value\n1,\"Li, \"\"A\"\"\",1.25\n2,B,-3e-2\n",
            "t\xef\xbb\xbfStudy 7\r\n\r\nPart;Value (mA);Note\r\n1;1.234,5;\"two\nlines\"\r\n;;\r\n",
            "tpart\tvalue\n甲\t0,5\n",
            "lserial\nA1\n\nA2\n",
            "lA1\nA2\nTotal: 2\n",
            "tpart,value\n,mm\nA1,1\nA2,2\nA3,3\nMean,2\n\nChecked by: Li\n",
            "llot|Serial No.\nL|A1\n"};
}

/// The first byte chooses between a list and a table.
void parse_any_table(std::string_view bytes) {
    const bool list = bytes.starts_with('l');
    bytes.remove_prefix(bytes.empty() ? 0 : 1);
    const common::TableFile file =
        list ? common::TableFile::parse_list(bytes, "list", {"serial", {"serial no"}})
             : common::TableFile::parse(bytes, "table", {{"part"}, {"value", {"value ma"}}, {"note", {}, false}});
    for (const common::TableRow& row : file.rows()) {
        require(row.cells.size() == file.headings().size(), "a row has a cell for each heading");
        require(common::is_utf8(file.text(row, list ? "serial" : "part")), "a cell is UTF-8");
        require(list || std::isfinite(file.optional_number(row, "value").value_or(0)), "a number is finite");
    }
}

}  // namespace

Target table() {
    return {table_seeds, parse_any_table};
}

}  // namespace lcdqa::fuzz
