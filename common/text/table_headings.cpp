#include "common/text/table_headings.hpp"

#include <algorithm>
#include <cctype>
#include <tuple>

#include "common/error.hpp"
#include "common/text/text.hpp"

namespace lcdqa::common {
namespace {

constexpr int most_rows_above_headings = 100;

/// "Value" of "Value (mA)".
std::string_view before_bracket(std::string_view heading) {
    return heading.substr(0, std::min(heading.find_first_of("(["), heading.find("（")));
}

void search_with(char separator, CsvReader reader, const std::vector<TableColumn>& columns, HeadingSearch& best) {
    for (int i = 0; i <= most_rows_above_headings; ++i) {
        std::optional<TableRow> row = reader.next();
        if (!row) {
            return;
        }
        std::vector<std::string> missing;
        std::size_t found = 0;
        for (const TableColumn& column : columns) {
            if (!columns_named(row->cells, column).empty()) {
                ++found;
            } else if (column.required) {
                missing.push_back(column.name);
            }
        }
        const bool complete = missing.empty() && (found > 0 || columns.empty());
        const auto rank = [](const std::vector<std::string>& lacking, std::size_t has, const TableRow& cells) {
            // "serial;" is one heading with any separator, and shortest with the right one.
            return std::tuple(lacking.empty(), has, -cells.line, cells.cells.size(), -std::ssize(cells.cells.back()));
        };
        if ((found > 0 || complete) &&
            (!best.reader || rank(missing, found, *row) > rank(best.missing, best.found, best.row))) {
            best = {reader, separator, std::move(*row), found, std::move(missing), best.broken};
        }
        if (complete) {
            return;
        }
    }
}

}  // namespace

std::string heading_key(std::string_view heading) {
    std::string key = lower_case(heading);
    std::erase_if(key, [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; });
    for (const std::string_view wide : {"\u00A0", "\u3000", "（", "）", "："}) {
        for (std::size_t at = 0; (at = key.find(wide, at)) != std::string::npos;) {
            key.erase(at, wide.size());
        }
    }
    return key;
}

std::vector<std::size_t> columns_named(const std::vector<std::string>& headings, const TableColumn& column) {
    constexpr std::size_t longest_heading = 500;
    std::vector<std::string> spellings{column.name};
    spellings.insert(spellings.end(), column.aliases.begin(), column.aliases.end());
    std::vector<std::size_t> found;
    for (const std::string& spelling : spellings) {
        const std::string key = heading_key(spelling);
        for (const bool whole : {true, false}) {
            for (std::size_t i = 0; i < headings.size(); ++i) {
                if (headings[i].size() <= longest_heading &&
                    heading_key(whole ? headings[i] : before_bracket(headings[i])) == key) {
                    found.push_back(i);
                }
            }
            if (!found.empty()) {
                return found;
            }
        }
    }
    return found;
}

HeadingSearch find_headings(std::string_view text, std::string_view source, const std::vector<TableColumn>& columns) {
    HeadingSearch best;
    for (const char separator : table_separators) {
        try {
            search_with(separator, CsvReader(text, separator, source), columns, best);
        } catch (const InputError& error) {
            // Quotes that are broken with one separator may be whole with the right one.
            best.broken = best.broken.value_or(error.what());
        }
    }
    return best;
}

}  // namespace lcdqa::common
