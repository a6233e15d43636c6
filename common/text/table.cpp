#include "common/text/table.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "common/message/say.hpp"
#include "common/text/cell_kinds.hpp"
#include "common/text/summary_rows.hpp"
#include "common/text/table_source.hpp"
#include "common/text/written_number.hpp"

namespace lcdqa::common {
namespace {

void require_table_size(std::string_view bytes, std::string_view source) {
    if (bytes.size() > TableFile::max_bytes) {
        throw InputError(fmt::format("{}: longer than {} MiB", source, TableFile::max_bytes / mebibyte));
    }
}

std::string bare_unit(std::string_view text) {
    std::string unit(text);
    for (const std::string_view mark : {"(", ")", "[", "]", "（", "）", " "}) {
        for (std::size_t at = 0; (at = unit.find(mark, at)) != std::string::npos;) {
            unit.erase(at, mark.size());
        }
    }
    return unit;
}

/// A column that the user names is required. One that the user denies is sought under no heading.
void apply_column_choices(std::vector<TableColumn>& columns, const TableOptions& options) {
    for (const auto& [name, heading] : options.columns) {
        const auto column = std::ranges::find(columns, lower_case(name), &TableColumn::name);
        if (column == columns.end()) {
            std::vector<std::string> known;
            std::ranges::transform(columns, std::back_inserter(known), &TableColumn::name);
            throw InputError(fmt::format("--column: \"{}\" is not one of {}", name, join(known, ", ")));
        }
        if (heading.empty() && column->required) {
            throw InputError(fmt::format("--column: {} is needed, so give its heading", name));
        }
        column->chosen.push_back(heading.empty() ? "#0" : heading);
        // A place fits any row, so it cannot show where the headings are.
        column->required = !heading.empty() && !(heading.starts_with('#') && has_digit(heading));
    }
}

[[noreturn]] void refuse_missing_headings(const TableFile& table, const TableSource& opened,
                                          const std::vector<TableColumn>& columns, int heading_line) {
    if (opened.headings) {
        std::vector<std::string> present = opened.headings->headings;
        std::erase(present, "");
        table.refuse(opened.sheet.rows[opened.headings->index],
                     fmt::format("the headings have no column named {}: they are {:.300}; name it with --column",
                                 join(opened.headings->missing, " or "), join(present, ", ")));
    }
    std::vector<std::string> required;
    for (const TableColumn& column : columns) {
        if (column.required) {
            required.push_back(column.chosen.empty() ? column.name : column.chosen.front());
        }
    }
    const std::string cause = opened.sheet.rows.empty() ? "the file is empty"
                              : heading_line != 0       ? fmt::format("line {} is empty", heading_line)
                                                        : "no headings found";
    throw InputError(fmt::format("{}: {}: {}", table.source(), cause,
                                 required.empty() ? "put a heading such as \"value\" above each column"
                                                  : "it needs a row with the headings " + join(required, ", ")));
}

}  // namespace

TableFile::TableFile(std::string source, TableSource& opened)
    : source_(std::move(source) + (opened.sheet.name.empty() ? "" : '[' + opened.sheet.name + ']')),
      separator_(opened.sheet.separator),
      reading_(std::move(opened.reading)) {}

TableFile TableFile::read(const std::filesystem::path& file, const std::vector<TableColumn>& columns,
                          const TableOptions& options) {
    return parse(read_file(file, max_bytes), file.string(), columns, options);
}

TableFile TableFile::parse(std::string_view bytes, std::string source, std::vector<TableColumn> columns,
                           const TableOptions& options) {
    require_table_size(bytes, source);
    apply_column_choices(columns, options);
    TableSource opened = open_table(bytes, source, columns, options);
    TableFile table(std::move(source), opened);
    if (!opened.headings || !opened.headings->missing.empty()) {
        refuse_missing_headings(table, opened, columns, options.heading_line);
    }
    table.take_table(opened, columns, options);
    return table;
}

TableFile TableFile::parse_list(std::string_view bytes, std::string source, const TableColumn& column,
                                const TableOptions& options) {
    if (!options.columns.empty() || !options.where.empty() || options.heading_line != 0) {
        return parse(bytes, std::move(source), {column}, options);
    }
    require_table_size(bytes, source);
    TableSource opened = open_table(bytes, source, {column}, options);
    TableFile table(std::move(source), opened);
    // "Serial" far down a list is one of its entries, and the lines above it must not be taken for a title.
    constexpr std::size_t most_list_titles = 3;
    const auto is_entry = [](const TableRow& row) {
        return filled_cells(row) == 1 && has_digit(row.cells.back()) &&
               row.cells.back().find_first_of(" :") == std::string::npos;
    };
    const auto above = std::span(opened.sheet.rows).first(opened.headings ? opened.headings->index : 0);
    if (opened.headings && std::cmp_less(std::ranges::count_if(above, is_entry), most_list_titles)) {
        table.take_table(opened, {column}, options);
    } else {
        table.take_bare_list(opened, column.name);
    }
    return table;
}

template <typename Reason>
void TableFile::leave_out_where(Reason reason_for) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        if (const Message reason = reason_for(rows_[i], i); !reason.empty()) {
            reading_.leave_out(rows_[i].line, reason);
        } else {
            std::swap(rows_[kept++], rows_[i]);
        }
    }
    rows_.resize(kept);
}

void TableFile::take_table(TableSource& opened, const std::vector<TableColumn>& columns, const TableOptions& options) {
    const auto body = opened.sheet.rows.begin() + static_cast<std::ptrdiff_t>(opened.headings->index) + 1;
    titles_.assign(opened.sheet.rows.begin(), body - 1);
    const TableRow heading_row = *(body - 1);
    opened.sheet.rows.erase(opened.sheet.rows.begin(), body);
    rows_ = std::move(opened.sheet.rows);
    headings_ = std::move(opened.headings->headings);
    groups_ = std::move(opened.headings->groups);
    reading_.heading_line = heading_row.line;
    for (const TableRow& row : titles_) {
        reading_.leave_out(row.line, say<"above the headings", "表头之上的内容">());
    }
    find_columns(heading_row, columns);
    std::vector<TableRow> heading_rows{heading_row};
    if (!rows_.empty() && is_units_row(rows_.front())) {
        heading_rows.push_back(rows_.front());
        units_ = rows_.front();
    }
    leave_out_headings(heading_rows, columns);
    widen_rows(heading_row);
    std::vector<std::size_t> name_columns;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        if (columns[i].holds_names) {
            name_columns.insert(name_columns.end(), found_[i].indices.begin(), found_[i].indices.end());
        }
    }
    leave_out_summaries(name_columns);
    fill_merged_cells(opened.sheet.merged, name_columns);
    for (const NamedText& wanted : options.where) {
        keep_only(wanted);
    }
    finish();
}

void TableFile::take_bare_list(TableSource& opened, const std::string& name) {
    headings_ = groups_ = keys_ = {""};
    found_ = {{name, {0}}};
    rows_ = std::move(opened.sheet.rows);
    for (TableRow& row : rows_) {
        std::erase(row.cells, "");
        row.numbers.clear();
        if (row.cells.size() > 1 && !is_remark(row.cells[0]) && summary_word(row.cells[0]) != SummaryWord::certain) {
            refuse(row, say<"the line holds {} values, such as \"{}\" and \"{}\": write one to a line, put "
                            "the heading \"{}\" above the right column, or name its heading with --column",
                            "该行有 {} 个值，如“{}”和“{}”：请每行只写一个，或在正确的列上方写上表头“{}”">(
                            row.cells.size(), fmt::format("{:.60}", row.cells[0]), fmt::format("{:.60}", row.cells[1]),
                            name));
        }
        row.cells.resize(1);
    }
    leave_out_summaries({});
    finish();
}

void TableFile::find_columns(const TableRow& heading_row, const std::vector<TableColumn>& columns) {
    std::ranges::transform(headings_, std::back_inserter(keys_), heading_key);
    const HeadingIndex index(headings_);
    for (const TableColumn& column : columns) {
        found_.push_back({column.name, index.find(column), !column.chosen.empty()});
        const std::vector<std::size_t>& at = found_.back().indices;
        if (at.empty() && !column.chosen.empty() && column.chosen.front() != "#0") {
            refuse(heading_row, fmt::format("the headings have no column {}", column.chosen.front()));
        }
    }
    // One column has one meaning: the user's, or else the first that claims it.
    std::vector<bool> taken(headings_.size());
    for (const bool chosen : {true, false}) {
        for (FoundColumn& column : found_) {
            if (column.chosen == chosen) {
                std::erase_if(column.indices, [&](std::size_t at) { return taken[at] && !chosen; });
                std::ranges::for_each(column.indices, [&taken](std::size_t at) { taken[at] = true; });
            }
        }
    }
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::vector<std::size_t>& at = found_[i].indices;
        const bool listed =
            columns[i].chosen.size() > 1 || (found_[i].chosen && columns[i].chosen[0].find("..") != std::string::npos);
        if (at.size() > 1 && !(columns[i].several && listed)) {
            refuse(heading_row,
                   fmt::format("columns {0} and {1} are both headed {2}: rename one, or choose with --column {3}=#{0}",
                               at[0] + 1, at[1] + 1, found_[i].chosen ? columns[i].chosen[0] : columns[i].name,
                               columns[i].name));
        }
        if (at.empty() && columns[i].required) {
            refuse(heading_row,
                   fmt::format("the headings have no column named {}: name it with --column", columns[i].name));
        }
        note_columns(columns[i].name, at);
    }
}

/// Headings come again where files have been joined, and on each page of a form.
void TableFile::leave_out_headings(const std::vector<TableRow>& heading_rows, const std::vector<TableColumn>& columns) {
    const auto first_required = std::ranges::find(columns, true, &TableColumn::required);
    leave_out_where([&](const TableRow& row, std::size_t) -> Message {
        const auto same = [&row](const TableRow& other) {
            return std::ranges::equal(row.cells, other.cells, equal_ignoring_case);
        };
        if (same(heading_rows.front())) {
            return say<"with the headings again", "重复的表头">();
        }
        if (same(heading_rows.back())) {
            return say<"of units", "单位">();
        }
        if (first_required != columns.end()) {
            const std::size_t at = found_[first_required - columns.begin()].indices.front();
            const auto names_it = [&](const std::string& cell) {
                return !has_digit(cell) && heading_key(cell) == keys_[at];
            };
            if (std::ranges::none_of(row.cells, has_digit) && std::ranges::any_of(row.cells, names_it)) {
                refuse(
                    row,
                    "other headings begin a second table here: give the tables the same columns, or save each alone");
            }
        }
        return {};
    });
}

void TableFile::widen_rows(const TableRow& heading_row) {
    const std::size_t headed = headings_.size();
    const auto reaches = [headed](const TableRow& row) { return row.cells.size() > headed; };
    const bool few_reach = std::ranges::count_if(rows_, reaches) * 2 <= std::ssize(rows_);
    const auto is_stray_decimal = [&](const TableRow& row) {
        return few_reach && separator_ == ',' && parse_integer(row.cells[headed - 1]) &&
               parse_integer(row.cells[headed]);
    };
    std::size_t width = headed;
    for (TableRow& row : rows_) {
        if (row.cells.size() <= headed) {
            continue;
        }
        // A spreadsheet gives every line as many separators as the widest, so that more of them mean a slip.
        if (is_workbook() || (row.separators <= heading_row.separators && !is_stray_decimal(row))) {
            width = std::max(width, row.cells.size());
        } else if (is_remark(row.cells[0]) || summary_word(row.cells[0]) == SummaryWord::certain) {
            row.cells.resize(headed);
        } else {
            refuse(row,
                   fmt::format("the row has {} cells and the headings on line {} have {}: put quotation marks round "
                               "a value that holds the separator, such as a decimal comma",
                               row.cells.size(), heading_row.line, headed));
        }
    }
    if (rows_.size() * width > most_sheet_cells) {
        refuse(rows_.back(), fmt::format("the table has more than {} cells", most_sheet_cells));
    }
    for (std::vector<std::string>* texts : {&headings_, &groups_, &keys_}) {
        texts->resize(width);
    }
    for (TableRow& row : rows_) {
        row.cells.resize(width);
    }
}

void TableFile::fill_merged_cells(const std::vector<MergedCell>& merged, const std::vector<std::size_t>& columns) {
    // A long text in a tall cell would take memory far beyond the file's size.
    constexpr std::size_t longest_name = 200;
    for (const MergedCell& cell : merged) {
        const auto top = std::ranges::lower_bound(rows_, cell.first_line, {}, &TableRow::line);
        if (top == rows_.end() || top->line != cell.first_line || std::ranges::count(columns, cell.column) == 0 ||
            top->cells[cell.column].empty() || top->cells[cell.column].size() > longest_name) {
            continue;
        }
        for (auto row = top + 1; row != rows_.end() && row->line <= cell.last_line && row->cells[cell.column].empty();
             ++row) {
            row->cells[cell.column] = top->cells[cell.column];
        }
    }
}

void TableFile::leave_out_summaries(const std::vector<std::size_t>& name_columns) {
    const std::vector<RowKind> kinds = classify_rows(rows_, name_columns);
    leave_out_where([&](const TableRow& row, std::size_t i) -> Message {
        switch (kinds[i]) {
            case RowKind::summary: return say<"of totals, averages or limits", "合计、平均值或界限">();
            case RowKind::remark: return say<"of remarks", "备注">();
            case RowKind::doubtful_summary:
                refuse(row,
                       "this figure may be a summary of those above it: label it as one, or remove the empty row above "
                       "it");
            case RowKind::doubtful_label:
                refuse(row,
                       "the row is labelled in words, unlike the others, and may be a limit or a summary: remove it, "
                       "or give it a serial or a number");
            case RowKind::second_table:
                refuse(row,
                       "other headings begin a second table here: save each table alone, or choose the last with "
                       "--heading-line");
            case RowKind::odd_data: {
                std::vector<std::string> cells = row.cells;
                std::erase(cells, "");
                note(
                    say<"Check line {}, which is unlike the rows above it: {}", "请核对第 {} 行，它与上面各行不同：{}">(
                        row.line, fmt::format("{:.80}", join(cells, ", "))));
                break;
            }
            case RowKind::data: break;
        }
        return {};
    });
}

void TableFile::keep_only(const NamedText& wanted) {
    const std::vector<std::size_t> at = columns_named(headings_, {.chosen = {wanted.name}});
    if (at.size() != 1) {
        throw InputError(fmt::format("{}: --where needs just one column headed \"{}\"", source_, wanted.name));
    }
    const Message reason = fmt::format("where {} is not \"{}\"", headings_[at[0]], wanted.text);
    leave_out_where([&](const TableRow& row, std::size_t) {
        if (row.cells[at[0]].empty() && !wanted.text.empty()) {
            refuse(row, fmt::format("{} is empty, so --where cannot tell if the row is wanted", headings_[at[0]]));
        }
        return equal_ignoring_case(row.cells[at[0]], wanted.text) ? Message() : reason;
    });
}

void TableFile::finish() {
    reading_.rows_used = rows_.size();
    if (const auto hidden = std::ranges::count(rows_, true, &TableRow::hidden); hidden > 0) {
        note(say<"Hidden or filtered rows are read too: {}.", "隐藏或被筛选掉的行也已读取：{} 行。">(hidden));
    }
    marks_.resize(headings_.size());
    for (const TableRow& row : rows_) {
        for (std::size_t i = 0; i < marks_.size(); ++i) {
            const std::string& cell = row.cells[i];
            marks_[i].percent |= row.stored_number(i) && cell.find('%') != std::string::npos;
            if (!row.stored_number(i) && ((!marks_[i].decimal_point && cell.find('.') != std::string::npos) ||
                                          (!marks_[i].decimal_comma && cell.find(',') != std::string::npos))) {
                const auto [point, comma] = read_written_number(cell);
                marks_[i].decimal_point |= point && !comma;
                marks_[i].decimal_comma |= comma && !point;
            }
        }
    }
}

std::optional<std::size_t> TableFile::index_of(std::string_view column) const {
    if (const auto found = std::ranges::find(found_, column, &FoundColumn::name); found != found_.end()) {
        return found->indices.empty() ? std::nullopt : std::optional(found->indices.front());
    }
    const auto found = std::ranges::find(keys_, heading_key(column));
    return found == keys_.end() || found->empty() ? std::nullopt : std::optional<std::size_t>(found - keys_.begin());
}

std::vector<std::size_t> TableFile::indices_of(std::string_view column) const {
    const auto found = std::ranges::find(found_, column, &FoundColumn::name);
    return found == found_.end() ? std::vector<std::size_t>() : found->indices;
}

bool TableFile::is_chosen(std::string_view column) const {
    const auto found = std::ranges::find(found_, column, &FoundColumn::name);
    return found != found_.end() && found->chosen;
}

std::string TableFile::heading(std::string_view column) const {
    const std::optional<std::size_t> at = index_of(column);
    return at ? headings_[*at] : "";
}

std::string TableFile::column_name(std::size_t column) const {
    return headings_[column].empty() ? fmt::format("#{}", column + 1) : headings_[column];
}

std::string TableFile::unit_below_heading(std::size_t column) const {
    return units_.cell(column) == "-" ? "" : bare_unit(units_.cell(column));
}

std::string TableFile::unit(std::size_t column) const {
    const std::string_view heading = headings_[column];
    const std::string in_brackets = bare_unit(heading.substr(before_bracket(heading).size()));
    return in_brackets.empty() ? unit_below_heading(column) : in_brackets;
}

const std::string& TableFile::text(const TableRow& row, std::string_view column) const {
    static const std::string none;
    const std::optional<std::size_t> at = index_of(column);
    if (at) {
        require_calculated(row, *at);
    }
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
    const std::optional<std::size_t> at = index_of(column);
    return at ? optional_number(row, *at) : std::nullopt;
}

std::optional<double> TableFile::optional_number(const TableRow& row, std::size_t column) const {
    const std::string& cell = row.cells[column];
    if (cell.empty() || row.stored_number(column)) {
        require_one_scale(row, column);
        return row.stored_number(column);
    }
    require_calculated(row, column);
    const auto [point, comma] = read_written_number(cell);
    if (!point && !comma) {
        refuse(row, fmt::format("{}: \"{:.60}\" is not a number", column_name(column), cell));
    }
    require_one_scale(row, column);
    if (!point || !comma || point == comma) {
        return point ? point : comma;
    }
    const Marks marks = marks_[column];
    if (marks.decimal_point != marks.decimal_comma) {
        return marks.decimal_point ? point : comma;
    }
    // With no other number to go by: spreadsheets write semicolons exactly where the comma is the decimal mark.
    const bool has_comma = cell.find(',') != std::string::npos;
    if (!marks.decimal_point && has_comma == (separator_ == ';')) {
        return has_comma ? comma : point;
    }
    refuse(row, fmt::format("{}: \"{}\" may be {} or {}: write it with no mark between thousands, or add a decimal 0",
                            column_name(column), cell, *point, *comma));
}

/// 10% is read as 10, and the same value without that format as 0.1.
void TableFile::require_one_scale(const TableRow& row, std::size_t column) const {
    const std::string& cell = row.cells[column];
    if (marks_[column].percent && !cell.empty() && cell.find('%') == std::string::npos) {
        refuse(row, fmt::format("{}: \"{}\" is no percentage, and other cells are: give the whole column one format",
                                column_name(column), cell));
    }
}

void TableFile::require_calculated(const TableRow& row, std::size_t column) const {
    if (row.cells[column] == uncalculated_mark) {
        refuse(row, say<"{} has a formula with no stored result: open the workbook, let it calculate, and save it",
                        "{} 含有未保存结果的公式：请打开工作簿，重新计算后保存">(column_name(column)));
    }
}

void TableFile::note_columns(std::string name, const std::vector<std::size_t>& columns) {
    if (!columns.empty()) {
        const std::string last = columns.size() > 1 ? ".." + column_name(columns.back()) : "";
        reading_.columns.push_back({std::move(name), column_name(columns.front()) + last});
    }
}

void TableFile::leave_out(const TableRow& row, const Message& reason) {
    reading_.leave_out(row.line, reason);
    --reading_.rows_used;
}

std::string TableFile::place(const TableRow& row) const {
    return fmt::format("{}:{}", source_, row.line);
}

void TableFile::refuse(const TableRow& row, const Message& cause) const {
    throw InputError(with_colon(Message::verbatim(place(row)), cause));
}

}  // namespace lcdqa::common
