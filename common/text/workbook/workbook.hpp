#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "common/files.hpp"
#include "common/text/sheet.hpp"

namespace lcdqa::common {

// Together they hold the reader's memory under 1 GiB.
inline constexpr std::size_t most_workbook_bytes = 256 * mebibyte;  ///< Unpacked.
inline constexpr std::size_t most_workbook_cells = 5'000'000;
inline constexpr std::size_t most_workbook_rows = 2'000'000;
inline constexpr std::size_t most_workbook_text = 128 * mebibyte;

struct Workbook {
    std::vector<Sheet> sheets;
    std::vector<std::string> sheet_names;  ///< Of all that are not hidden.
};

/// By its first bytes, whatever the file is called. True too for the older and other formats that are refused.
bool is_workbook(std::string_view bytes);

/// Reads the sheet named `only` of an .xlsx file or, without one, every sheet that is not hidden. Throws InputError.
Workbook read_workbook(std::string_view bytes, const std::string& source, std::string_view only = "");

}  // namespace lcdqa::common
