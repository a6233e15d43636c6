#pragma once

#include <cstddef>
#include <limits>
#include <string_view>

#include "common/text/sheet.hpp"

namespace lcdqa::common {

/// Splits decoded text into rows of cells, quoted as RFC 4180 has it. Throws InputError for a broken quote, or for
/// too many cells.
Sheet read_csv(std::string_view text, char separator, std::string_view source,
               std::size_t most_rows = std::numeric_limits<std::size_t>::max());

}  // namespace lcdqa::common
