#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "common/text/sheet.hpp"

// What a cell's text says about itself, in English or Chinese.
namespace lcdqa::common {

bool has_digit(std::string_view text);
bool holds_number(const TableRow& row, std::size_t column);
bool holds_any_number(const TableRow& row);
/// The number, with a decimal point where it can have one. Only for comparing cells; TableFile::number decides.
std::optional<double> likely_number(const TableRow& row, std::size_t column);

/// In lower case, with each run of digits as one 9. "Trial 1" and "trial 12" have the same shape.
std::string digit_shape(std::string_view text);

/// Whether `word` is in a list that has a bar between its words.
bool is_listed(std::string_view word, std::string_view list);

/// NA, n/a, NaN or a dash.
bool is_missing_mark(std::string_view text);
/// #REF!, or the ### of a narrow column.
bool is_spreadsheet_error(std::string_view text);
/// "mm", or anything in brackets.
bool is_unit_symbol(std::string_view text);

enum class SummaryWord {
    none,
    possible,  ///< Such as Max or R, which may also be a name or a code.
    certain,   ///< Such as Average, "Total: 25" or 合计.
};
SummaryWord summary_word(std::string_view text);

/// A comment, or a line such as "Checked by: Li".
bool is_remark(std::string_view text);

/// "Tray 2", "30 pcs" or 第1箱.
bool is_packing_caption(std::string_view text);

/// True for OK, pass or 合格, and false for NG, fail or 不良.
std::optional<bool> read_pass_or_fail(std::string_view text);
/// True for yes, true or 1, and false for no, false or 0.
std::optional<bool> read_yes_or_no(std::string_view text);

}  // namespace lcdqa::common
