#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace lcdqa::common {

/// Where a workbook's day numbers start. Old Macintosh workbooks count from 1904.
enum class DateSystem { from_1900, from_1904 };

struct ShownNumber {
    std::string text;
    std::optional<double> value;  ///< Not rounded. 12 for 12%, and empty for a date or a time.
};

/// The format code of one of Excel's built-in formats. Those that follow the computer's region are given as ISO 8601.
std::string_view built_in_number_format(long long id);

/// A number as Excel shows it under the format `code`, but with no marks between thousands. A whole number with more
/// digits than Excel keeps is given with an exponent, so that nobody takes it for a serial.
ShownNumber show_number(double value, std::string_view code, DateSystem dates);

/// Text under a format such as "SN-"@.
std::string show_text(std::string_view text, std::string_view code);

}  // namespace lcdqa::common
