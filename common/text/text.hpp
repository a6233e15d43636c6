#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lcdqa::common {

/// Drops white space at both ends, with the no-break and ideographic spaces that pasted text carries.
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);  ///< ASCII letters only.
bool equal_ignoring_case(std::string_view a, std::string_view b);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
bool is_utf8(std::string_view text);

/// The whole text as a finite number with a decimal point, whatever the locale.
std::optional<double> parse_number(std::string_view text);
std::optional<long long> parse_integer(std::string_view text);

/// The candidate that `word` is most likely a slip for, if any is close.
std::optional<std::string> closest(std::string_view word, const std::vector<std::string>& candidates);

/// A user's text as one harmless file name. Different texts give different names.
std::string safe_file_name(std::string_view text);

}  // namespace lcdqa::common
