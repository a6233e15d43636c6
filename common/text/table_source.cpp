#include "common/text/table_source.hpp"

#include <algorithm>
#include <filesystem>
#include <tuple>

#include <fmt/core.h>

#include "common/message/say.hpp"
#include "common/text/cell_kinds.hpp"
#include "common/text/csv.hpp"
#include "common/text/workbook/workbook.hpp"

namespace lcdqa::common {
namespace {

constexpr std::string_view table_separators = ",;\t|";

std::string quoted_names(const std::vector<std::string>& names) {
    return '"' + join(names, "\", \"") + '"';
}

TableSource from_workbook(std::string_view bytes, const std::string& source, const std::vector<TableColumn>& columns,
                          const TableOptions& options) {
    Workbook book = read_workbook(bytes, source, options.sheet);
    if (book.sheets.empty()) {
        throw InputError(fmt::format("{}: the workbook has no sheet \"{}\": it has {}", source, options.sheet,
                                     quoted_names(book.sheet_names)));
    }
    // A sheet of notes may happen to have a figure or two below a line of text.
    constexpr std::size_t fewest_unnamed_rows = 3;
    const bool by_name = std::ranges::any_of(columns, &TableColumn::required);
    const auto rank = [by_name](const TableSource& each) {
        const std::optional<HeadingRow>& row = each.headings;
        const bool complete = row && row->missing.empty();
        const bool filled = complete && row->data_rows >= (by_name || row->found > 0 ? 1 : fewest_unnamed_rows);
        return std::tuple(filled, complete, row.has_value(), !each.sheet.rows.empty());
    };
    std::vector<TableSource> sheets;
    for (Sheet& sheet : book.sheets) {
        std::optional<HeadingRow> headings = find_heading_row(sheet.rows, columns, options.heading_line);
        sheets.push_back({std::move(sheet), std::move(headings)});
    }
    const auto best = std::ranges::max_element(sheets, {}, rank);
    std::vector<std::string> equal;
    std::vector<std::string> others;
    for (const TableSource& each : sheets) {
        if (!each.sheet.rows.empty()) {
            (rank(each) == rank(*best) ? equal : others).push_back(each.sheet.name);
        }
    }
    if (equal.size() > 1) {
        throw InputError(say<"{}: the table may be on any of the sheets {}: name one with --sheet, or save it alone",
                             "{}：工作表 {} 都可能是所需的表：请把所需的工作表单独保存">(source, quoted_names(equal)));
    }
    best->reading.sheet = best->sheet.name;
    if (!others.empty()) {
        best->reading.notes.push_back(say<"Sheets not read: {}.", "未读取的工作表：{}。">(quoted_names(others)));
    }
    return std::move(*best);
}

/// Columns that are only set off by spaces count when every row has as many as the headings, and some have numbers.
bool spaces_make_columns(const Sheet& preview, const HeadingRow& row) {
    const auto fits = [&row](const TableRow& each) { return each.cells.size() == row.headings.size(); };
    const auto body = std::span(preview.rows).subspan(row.index + 1);
    return body.size() > 1 && std::ranges::all_of(body, fits) && std::ranges::all_of(body, holds_any_number);
}

/// With the wrong separator, cells are left that hold the right one.
std::ptrdiff_t unsplit_cells(const Sheet& preview, const HeadingRow& row) {
    std::ptrdiff_t count = 0;
    for (const TableRow& each : std::span(preview.rows).subspan(row.index)) {
        for (std::size_t i = 0; i < each.cells.size(); ++i) {
            count +=
                each.cells[i].find_first_of(table_separators) != std::string::npos && !holds_number(each, i) ? 1 : 0;
        }
    }
    return count;
}

char likeliest_separator(std::string_view text, const std::string& source, const std::vector<TableColumn>& columns,
                         int heading_line) {
    const std::size_t first = text.find_first_of(table_separators);
    char best = first == std::string_view::npos ? ',' : text[first];
    std::optional<std::tuple<bool, std::size_t, bool, std::ptrdiff_t, std::size_t>> best_rank;
    const bool may_be_spaced = first == std::string_view::npos && columns.size() > 1;
    for (const char separator : may_be_spaced ? std::string_view(", ") : table_separators) {
        if (separator != ',' && text.find(separator) == std::string_view::npos) {
            continue;
        }
        Sheet preview;
        try {
            preview = read_csv(text, separator, source, searched_rows + heading_line);
        } catch (const InputError&) {
            // Quotes that are broken with one separator may be whole with the right one. If this one is the first in
            // the text and no other fits, reading the whole text reports them.
            continue;
        }
        const std::optional<HeadingRow> row = find_heading_row(preview.rows, columns, heading_line);
        const bool splits = row && preview.rows[row->index].separators > 0;
        if (!row || (separator != ',' && !splits) || (separator == ' ' && !spaces_make_columns(preview, *row))) {
            continue;
        }
        const std::tuple rank(row->missing.empty(), row->found, splits, -unsplit_cells(preview, *row),
                              row->headings.size());
        if (!best_rank || rank > *best_rank) {
            best_rank = rank;
            best = separator;
        }
    }
    return best;
}

/// A spreadsheet saves a single column with no quotation marks, so its decimal commas look like separators.
bool is_column_of_decimal_commas(const Sheet& sheet, const HeadingRow& row) {
    if (sheet.separator != ',' || sheet.rows[row.index].separators > 0) {
        return false;
    }
    std::size_t split = 0;
    std::size_t counting = 0;
    for (const TableRow& each : std::span(sheet.rows).subspan(row.index + 1)) {
        if (each.separators > 0 && has_digit(each.cell(0))) {
            if (each.separators > 1 || !holds_number({.cells = {join(each.cells, ",")}}, 0)) {
                return false;
            }
            counting += parse_number(each.cell(0)) == ++split ? 1 : 0;
        }
    }
    // 1, 2, 3 before the commas are the rows' numbers.
    return split > counting;
}

TableSource from_text(std::string_view bytes, const std::string& source, const std::vector<TableColumn>& columns,
                      const TableOptions& options) {
    if (!options.sheet.empty()) {
        throw InputError(source + ": this is a text file, which has no sheets: leave --sheet out");
    }
    auto [text, code_page] = decode_bytes(bytes, source, options.encoding);
    // Excel's hint, "sep=;", is no row. The line stays, to keep the numbering.
    if (lower_case(text.substr(0, 4)) == "sep=") {
        text.erase(0, text.find('\n'));
    }
    TableSource table{read_csv(text, likeliest_separator(text, source, columns, options.heading_line), source)};
    table.headings = find_heading_row(table.sheet.rows, columns, options.heading_line);
    table.reading.encoding = code_page ? name_of(*code_page) : "";
    if (columns.size() > 1 && table.headings && is_column_of_decimal_commas(table.sheet, *table.headings)) {
        table.sheet = {};
        table.sheet = read_csv(text, '\t', source);
        table.headings = find_heading_row(table.sheet.rows, columns, options.heading_line);
        table.reading.notes.emplace_back("The file has one column, so its commas are read as decimal marks.");
    }
    return table;
}

}  // namespace

TableSource open_table(std::string_view bytes, const std::string& source, const std::vector<TableColumn>& columns,
                       const TableOptions& options) {
    TableSource table = (is_workbook(bytes) ? from_workbook : from_text)(bytes, source, columns, options);
    table.reading.file = std::filesystem::path(source).filename().string();
    return table;
}

}  // namespace lcdqa::common
