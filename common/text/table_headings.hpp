#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/text/csv.hpp"

namespace lcdqa::common {

inline constexpr std::string_view table_separators = ",;\t|";

/// Without letter case, spaces and punctuation.
std::string heading_key(std::string_view heading);

/// The columns with the best claim to be `column`: by its name before any alias, and whole before any bracket.
std::vector<std::size_t> columns_named(const std::vector<std::string>& headings, const TableColumn& column);

/// The row that has most of the wanted columns.
struct HeadingSearch {
    std::optional<CsvReader> reader;  ///< Just after that row. Empty when no row has any of them.
    char separator = ',';
    TableRow row;
    std::size_t found = 0;
    std::vector<std::string> missing;   ///< Required columns that it lacks.
    std::optional<std::string> broken;  ///< Why the text could not be split with some separator.
};

HeadingSearch find_headings(std::string_view text, std::string_view source, const std::vector<TableColumn>& columns);

}  // namespace lcdqa::common
