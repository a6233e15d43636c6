#include "common/text/csv.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/text/text.hpp"

namespace lcdqa::common {
namespace {

/// ="007" is how programs keep a spreadsheet from dropping the zeros.
std::string without_text_formula(std::string_view cell) {
    if (cell.size() < 3 || !cell.starts_with("=\"") || !cell.ends_with('"')) {
        return std::string(cell);
    }
    std::string text;
    for (std::size_t i = 2; i + 1 < cell.size(); ++i) {
        if (cell[i] == '"') {
            ++i;
            if (cell[i] != '"') {
                return std::string(cell);
            }
        }
        text += cell[i];
    }
    return text;
}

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

std::optional<TableRow> CsvReader::next() {
    while (!rest_.empty()) {
        TableRow row{.line = line_};
        std::size_t column = 0;
        for (bool more = true; more; ++column) {
            if (std::string cell = take_cell(); !cell.empty()) {
                if (column >= most_sheet_columns) {
                    throw InputError(
                        fmt::format("{}:{}: the row has more than {} columns", source_, row.line, most_sheet_columns));
                }
                row.cells.resize(column);
                row.cells.push_back(std::move(cell));
            }
            more = rest_.starts_with(separator_);
            row.separators += more ? 1 : 0;
            rest_.remove_prefix(rest_.empty() ? 0 : 1);
        }
        ++line_;
        if (!row.cells.empty()) {
            return row;
        }
    }
    return std::nullopt;
}

std::string CsvReader::take_cell() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    const std::string whole = rest_.starts_with('"') ? take_quoted() : std::string(take_plain());
    return without_text_formula(trimmed(whole));
}

std::string_view CsvReader::take_plain() {
    const auto end =
        std::ranges::find_if(rest_, [this](char letter) { return letter == separator_ || letter == '\n'; });
    const std::string_view cell(rest_.begin(), end);
    rest_.remove_prefix(cell.size());
    return cell;
}

std::string CsvReader::take_quoted() {
    const auto unclosed = [this] {
        return InputError(fmt::format("{}:{}: a quotation mark opens a cell and none closes it", source_, line_));
    };
    std::string cell;
    do {
        const std::size_t close = rest_.find('"', 1);
        if (close == std::string_view::npos) {
            throw unclosed();
        }
        cell += rest_.substr(1, close - 1);
        rest_.remove_prefix(close + 1);
        cell += rest_.starts_with('"') ? "\"" : "";
    } while (rest_.starts_with('"'));

    const std::string_view tail = take_plain();
    const auto lines = static_cast<int>(std::ranges::count(cell, '\n'));
    // Text after the closing mark shows that it really opens a later cell, and that whole rows lie between.
    if (lines > 0 && !trimmed(tail).empty()) {
        throw unclosed();
    }
    line_ += lines;
    return cell.append(tail);
}

}  // namespace

Sheet read_csv(std::string_view text, char separator, std::string_view source, std::size_t most_rows) {
    Sheet sheet{.separator = separator};
    CsvReader reader(text, separator, source);
    std::size_t cells = 0;
    for (std::optional<TableRow> row; sheet.rows.size() < most_rows && (row = reader.next());) {
        cells += row->cells.size();
        if (cells > most_sheet_cells) {
            throw InputError(
                fmt::format("{}:{}: the table has more than {} cells", source, row->line, most_sheet_cells));
        }
        sheet.rows.push_back(std::move(*row));
    }
    return sheet;
}

}  // namespace lcdqa::common
