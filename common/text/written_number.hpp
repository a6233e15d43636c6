#pragma once

#include <optional>
#include <string_view>

namespace lcdqa::common {

/// What a cell is worth under each convention. "1,234" has both readings and "0,5" only the second.
struct WrittenNumber {
    std::optional<double> with_decimal_point;
    std::optional<double> with_decimal_comma;
};

/// Thousands may be grouped by the other mark, by spaces or by apostrophes.
WrittenNumber read_written_number(std::string_view text);

}  // namespace lcdqa::common
