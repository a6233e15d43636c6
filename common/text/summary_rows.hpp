#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "common/text/sheet.hpp"

namespace lcdqa::common {

enum class RowKind : unsigned char {
    data,
    odd_data,  ///< Kept, but it is unlike the rows above it, and the user should be told.
    summary,
    doubtful_summary,  ///< A last figure with no label, which may be the mean or one more reading.
    doubtful_label,    ///< Figures under a phrase, where the other rows have serials or numbers.
    remark,
    second_table,  ///< Other headings, with more data below them.
};

/// Tells the data of a table's body from totals, averages, limits and remarks. Each row has a cell for each column.
/// In `name_columns`, a word such as "Max" is a name.
std::vector<RowKind> classify_rows(std::span<const TableRow> rows, const std::vector<std::size_t>& name_columns);

}  // namespace lcdqa::common
