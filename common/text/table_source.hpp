#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/text/heading_row.hpp"
#include "common/text/table_reading.hpp"

namespace lcdqa::common {

struct TableSource {
    Sheet sheet;
    std::optional<HeadingRow> headings;
    TableReading reading;  ///< With the sheet, the encoding, and notes on them.
};

/// Finds the sheet of a workbook, or the separator of a text, that gives the best headings. Throws InputError when
/// several sheets would do.
TableSource open_table(std::string_view bytes, const std::string& source, const std::vector<TableColumn>& columns,
                       const TableOptions& options);

}  // namespace lcdqa::common
