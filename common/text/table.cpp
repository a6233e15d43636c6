#include "common/text/table.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/text/csv.hpp"
#include "common/text/table_headings.hpp"
#include "common/text/text.hpp"
#include "common/text/written_number.hpp"

namespace lcdqa::common {
namespace {

std::string table_text_of(std::string_view bytes, std::string_view source) {
    if (bytes.size() > TableFile::max_bytes) {
        throw InputError(fmt::format("{}: longer than {} MiB", source, TableFile::max_bytes / mebibyte));
    }
    std::string text = decode_text(bytes, source);
    // Excel's hint, "sep=;", is no row. The line stays, to keep the numbering.
    if (lower_case(text.substr(0, 4)) == "sep=") {
        text.erase(0, text.find('\n'));
    }
    return text;
}

}  // namespace

TableFile TableFile::read(const std::filesystem::path& file, const std::vector<TableColumn>& columns) {
    return parse(read_file(file, max_bytes), file.string(), columns);
}

TableFile TableFile::parse(std::string_view bytes, std::string source, const std::vector<TableColumn>& columns) {
    TableFile table;
    table.source_ = std::move(source);
    const std::string text = table_text_of(bytes, table.source_);
    if (table.take_table(text, columns)) {
        table.learn_decimal_marks();
        return table;
    }
    const HeadingSearch nearest = find_headings(text, table.source_, columns);
    if (nearest.reader) {
        table.refuse(nearest.row, fmt::format("the headings have no column named {}", join(nearest.missing, " or ")));
    }
    if (nearest.broken) {
        throw InputError(*nearest.broken);
    }
    std::vector<std::string> required;
    for (const TableColumn& column : columns) {
        if (column.required) {
            required.push_back(column.name);
        }
    }
    throw InputError(fmt::format("{}: {}: it needs a row with the headings {}", table.source_,
                                 trimmed(text).empty() ? "the file is empty" : "no headings found",
                                 join(required, ", ")));
}

TableFile TableFile::parse_list(std::string_view bytes, std::string source, const TableColumn& column) {
    TableFile table;
    table.source_ = std::move(source);
    const std::string text = table_text_of(bytes, table.source_);
    if (table.take_table(text, {column})) {
        const std::size_t at = table.index_of(column.name).value();
        for (TableRow& row : table.rows_) {
            row.cells = {std::string(std::move(row.cells[at]))};
        }
        table.headings_ = {std::string(table.headings_[at])};
    } else {
        table.take_bare_list(text, column.name);
    }
    table.keys_ = {heading_key(column.name)};
    table.marks_.resize(1);
    return table;
}

bool TableFile::take_table(std::string_view text, const std::vector<TableColumn>& columns) {
    HeadingSearch search = find_headings(text, source_, columns);
    if (!search.reader || !search.missing.empty()) {
        return false;
    }
    separator_ = search.separator;
    headings_ = search.row.cells;
    std::ranges::transform(headings_, std::back_inserter(keys_), heading_key);
    for (const TableColumn& column : columns) {
        const std::vector<std::size_t> found = columns_named(headings_, column);
        if (found.size() > 1) {
            refuse(search.row, fmt::format("columns {} and {} are both headed {}: rename one", found[0] + 1,
                                           found[1] + 1, column.name));
        }
        if (!found.empty()) {
            keys_[found.front()] = heading_key(column.name);
        }
    }
    while (std::optional<TableRow> row = search.reader->next()) {
        if (row->cells.size() > headings_.size()) {
            refuse(*row, fmt::format("the row has {} cells and the headings on line {} have {}: put quotation marks "
                                     "round a value that holds the separator, such as a decimal comma",
                                     row->cells.size(), search.row.line, headings_.size()));
        }
        // Headings come again where files have been joined.
        if (row->cells != headings_) {
            add_row(std::move(*row));
        }
    }
    return true;
}

void TableFile::take_bare_list(std::string_view text, const std::string& name) {
    headings_ = {""};
    const std::size_t first = text.find_first_of(table_separators);
    CsvReader reader(text, first == std::string_view::npos ? ',' : text[first], source_);
    while (std::optional<TableRow> row = reader.next()) {
        std::erase(row->cells, "");
        if (row->cells.size() > 1) {
            refuse(*row,
                   fmt::format("the line holds {} values, such as \"{:.60}\" and \"{:.60}\": write one to a line, "
                               "or put the heading \"{}\" above the right column",
                               row->cells.size(), row->cells[0], row->cells[1], name));
        }
        add_row(std::move(*row));
    }
}

void TableFile::add_row(TableRow row) {
    if ((rows_.size() + 1) * headings_.size() > max_cells) {
        refuse(row, fmt::format("the table has more than {} cells", max_cells));
    }
    row.cells.resize(headings_.size());
    rows_.push_back(std::move(row));
}

void TableFile::learn_decimal_marks() {
    marks_.resize(headings_.size());
    for (const TableRow& row : rows_) {
        for (std::size_t i = 0; i < marks_.size(); ++i) {
            const std::string& cell = row.cells[i];
            if ((!marks_[i].decimal_point && cell.find('.') != std::string::npos) ||
                (!marks_[i].decimal_comma && cell.find(',') != std::string::npos)) {
                const auto [point, comma] = read_written_number(cell);
                marks_[i].decimal_point |= point && !comma;
                marks_[i].decimal_comma |= comma && !point;
            }
        }
    }
}

std::optional<std::size_t> TableFile::index_of(std::string_view column) const {
    const auto found = std::ranges::find(keys_, heading_key(column));
    return found == keys_.end() ? std::nullopt : std::optional<std::size_t>(found - keys_.begin());
}

bool TableFile::has(std::string_view column) const {
    return index_of(column).has_value();
}

std::string TableFile::heading(std::string_view column) const {
    const std::optional<std::size_t> at = index_of(column);
    return at ? headings_[*at] : "";
}

const std::string& TableFile::text(const TableRow& row, std::string_view column) const {
    static const std::string none;
    const std::optional<std::size_t> at = index_of(column);
    return at ? row.cells[*at] : none;
}

double TableFile::number(const TableRow& row, std::string_view column) const {
    const std::optional<double> value = optional_number(row, column);
    if (!value) {
        refuse(row, fmt::format("{} is empty: it needs a number", column));
    }
    return *value;
}

std::optional<double> TableFile::optional_number(const TableRow& row, std::string_view column) const {
    const std::string& cell = text(row, column);
    if (cell.empty()) {
        return std::nullopt;
    }
    const auto [point, comma] = read_written_number(cell);
    if (!point && !comma) {
        refuse(row, fmt::format("{}: \"{:.60}\" is not a number", column, cell));
    }
    if (!point || !comma || point == comma) {
        return point ? point : comma;
    }
    const Marks marks = marks_[index_of(column).value()];
    if (marks.decimal_point != marks.decimal_comma) {
        return marks.decimal_point ? point : comma;
    }
    // With no other number to go by: spreadsheets write semicolons exactly where the comma is the decimal mark.
    const bool has_comma = cell.find(',') != std::string::npos;
    if (!marks.decimal_point && has_comma == (separator_ == ';')) {
        return has_comma ? comma : point;
    }
    refuse(row, fmt::format("{}: \"{}\" may be {} or {}: write it with no mark between thousands, or add a decimal 0",
                            column, cell, *point, *comma));
}

std::string TableFile::place(const TableRow& row) const {
    return fmt::format("{}:{}", source_, row.line);
}

void TableFile::refuse(const TableRow& row, std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", place(row), cause));
}

}  // namespace lcdqa::common
