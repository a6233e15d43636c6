#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "common/text/table.hpp"

namespace lcdqa::common {

/// Splits decoded text into rows of cells, quoted as RFC 4180 has it. For TableFile.
class CsvReader {
public:
    CsvReader(std::string_view text, char separator, std::string_view source)
        : rest_(text), separator_(separator), source_(source) {}

    /// The next row that holds anything, without its empty cells at the end. Throws InputError for a broken quote.
    std::optional<TableRow> next();

private:
    std::string take_cell();
    std::string take_quoted();
    std::string_view take_plain();

    std::string_view rest_;
    char separator_;
    std::string_view source_;
    int line_ = 1;
};

}  // namespace lcdqa::common
