#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/text/sheet.hpp"
#include "common/text/table_headings.hpp"

namespace lcdqa::common {

/// How many of a sheet's first rows are searched, and tell one layout from another.
inline constexpr std::size_t searched_rows = 150;

struct HeadingRow {
    std::size_t index = 0;              ///< Among the sheet's rows.
    std::vector<std::string> headings;  ///< An empty one takes the text above it.
    std::vector<std::string> groups;    ///< The row above, such as "Operator A" over three trials.
    std::size_t found = 0;              ///< How many of the wanted columns it has.
    std::vector<std::string> missing;   ///< The required columns that it lacks.
    std::size_t data_rows = 0;          ///< Among the searched rows.
};

/// With required columns, the row that names them or else the row nearest to that. Without, the row of text that
/// stands above the data. A row with data above it is never chosen. `line` is the user's choice, or 0.
std::optional<HeadingRow> find_heading_row(std::span<const TableRow> rows, const std::vector<TableColumn>& columns,
                                           int line);

bool is_units_row(const TableRow& row);
std::size_t filled_cells(const TableRow& row);

}  // namespace lcdqa::common
