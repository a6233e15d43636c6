#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcdqa::common {

inline constexpr std::size_t most_sheet_columns = 1000;
inline constexpr std::size_t most_sheet_cells = 10'000'000;

/// The text of a workbook's formula that was saved without its result.
inline constexpr std::string_view uncalculated_mark = "#UNCALCULATED!";

struct TableRow {
    int line = 0;
    std::vector<std::string> cells;  ///< Trimmed, and as a spreadsheet shows them.
    std::vector<double> numbers;     ///< A workbook's own, before rounding for display. NaN for other cells.
    unsigned separators = 0;         ///< In a line of text, with those before empty cells at its end.
    bool sums_column = false;        ///< It has a formula such as AVERAGE(B2:B25).
    bool hidden = false;

    std::string_view cell(std::size_t column) const {
        return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
    }
    std::optional<double> stored_number(std::size_t column) const {
        return column < numbers.size() && !std::isnan(numbers[column]) ? std::optional(numbers[column]) : std::nullopt;
    }
};

/// A workbook's cell that is merged over several rows.
struct MergedCell {
    std::size_t column = 0;
    int first_line = 0;
    int last_line = 0;
};

/// The cells of a text file or of one worksheet, before anything is known of their meaning.
struct Sheet {
    std::string name;            ///< Empty for a text file.
    char separator = 0;          ///< 0 for a worksheet.
    std::vector<TableRow> rows;  ///< Those that hold anything, without their empty cells at the end.
    std::vector<MergedCell> merged;
};

}  // namespace lcdqa::common
