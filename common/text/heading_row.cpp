#include "common/text/heading_row.hpp"

#include <algorithm>
#include <tuple>

#include "common/text/cell_kinds.hpp"

namespace lcdqa::common {
namespace {

std::string_view first_filled(const TableRow& row) {
    return *std::ranges::find_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
}

/// "Part no.:" in a form's head names the cell beside it, not a column.
bool is_form_label(const TableRow& row) {
    const std::string_view first = first_filled(row);
    return first.ends_with(':') || first.ends_with("：") || first.starts_with("# ");
}

/// Records begin with a number, a time or a serial. The lines of a form's head begin with a word.
bool begins_like_record(const TableRow& row) {
    const std::string_view first = first_filled(row);
    return has_digit(first) && !is_form_label(row) &&
           (filled_cells(row) > 1 || first.find(' ') == std::string_view::npos);
}

/// Both have, in one column, texts such as "06:15" and "06:16", or "S1" and "S2".
bool share_shape(const TableRow& a, const TableRow& b) {
    for (std::size_t i = 0; i < std::min(a.cells.size(), b.cells.size()); ++i) {
        if (has_digit(a.cells[i]) && !holds_number(a, i) && digit_shape(a.cells[i]) == digit_shape(b.cells[i])) {
            return true;
        }
    }
    return false;
}

class HeadingSearch {
public:
    HeadingSearch(std::span<const TableRow> rows, const std::vector<TableColumn>& columns)
        : rows_(rows.first(std::min(rows.size(), searched_rows))), columns_(columns) {}

    HeadingRow at(std::size_t index) const {
        HeadingRow row{index, rows_[index].cells};
        if (index > 0 && !set_apart(index) && !is_form_label(rows_[index - 1]) && !holds_any_number(rows_[index - 1])) {
            const TableRow& above = rows_[index - 1];
            // One cell at the start of a row is a title.
            row.groups = above.cells.size() > 1 ? above.cells : std::vector<std::string>();
            if (filled_cells(above) > 1 && filled_cells(rows_[index]) > 1) {
                row.headings.resize(std::max(row.headings.size(), above.cells.size()));
                for (std::size_t i = 0; i < above.cells.size(); ++i) {
                    // "Appraiser/" may go on as "Trial" in the row below.
                    const bool taken = row.headings[i].empty() || above.cells[i].ends_with('/');
                    row.headings[i].insert(0, taken ? above.cells[i] : "");
                }
            }
        }
        row.groups.resize(row.headings.size());
        const HeadingIndex names(row.headings);
        for (const TableColumn& column : columns_) {
            if (!names.find(column).empty()) {
                ++row.found;
            } else if (column.required) {
                row.missing.push_back(column.chosen.empty() ? column.name : column.chosen.front());
            }
        }
        row.data_rows = rows_.size() - index - 1;
        return row;
    }

    std::optional<HeadingRow> by_name() const {
        std::optional<HeadingRow> best;
        const auto rank = [this](const HeadingRow& row) {
            const bool labels = is_form_label(rows_[row.index]);
            return std::tuple(row.missing.empty(), !labels, row.found, filled_cells(rows_[row.index]));
        };
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const bool settled = best && best->missing.empty() && !is_form_label(rows_[best->index]);
            if (settled && begins_like_record(rows_[i]) && !is_numbered(i)) {
                break;
            }
            // A row of data must not win by the headings that it takes from the row above.
            HeadingRow row = at(i);
            const bool under_best = settled && best->index + 1 == i && row.headings != rows_[i].cells;
            const bool second_half =
                under_best && completes_row_above(i) && !is_data(i) && row.missing.empty() && row.found >= best->found;
            if (under_best ? second_half : row.found > 0 && (!best || rank(row) > rank(*best))) {
                best = std::move(row);
            }
        }
        return best;
    }

    std::optional<HeadingRow> by_layout() const {
        std::vector<Block> blocks;
        std::optional<std::size_t> last_data;
        std::size_t records = 0;
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (!is_data(i)) {
                continue;
            }
            if (i > 0 && last_data != i - 1) {
                HeadingRow above = headings_above(i, last_data ? *last_data + 1 : 0);
                const bool repeated =
                    !blocks.empty() && rows_[above.index].cells == rows_[blocks.back().row.index].cells;
                const bool goes_on = repeated || (last_data && continues(*last_data, above, i));
                if (blocks.empty() && goes_on && (above.found == 0 || records > 0)) {
                    return std::nullopt;
                }
                if ((blocks.empty() || !goes_on) && !is_form_label(rows_[above.index])) {
                    above.data_rows = 0;
                    blocks.push_back({std::move(above)});
                }
            }
            last_data = i;
            records += begins_like_record(rows_[i]) ? 1 : 0;
            if (!blocks.empty() && !is_form_line(rows_[i])) {
                ++blocks.back().row.data_rows;
                blocks.back().records += begins_like_record(rows_[i]) ? 1 : 0;
            }
        }
        return blocks.empty() ? first_known_row() : main_block(blocks);
    }

private:
    struct Block {
        HeadingRow row;
        std::size_t records = 0;
    };

    bool set_apart(std::size_t i) const { return i > 0 && rows_[i].line > rows_[i - 1].line + 1; }

    static bool is_form_line(const TableRow& row) {
        return is_form_label(row) || summary_word(first_filled(row)) != SummaryWord::none;
    }

    bool completes_row_above(std::size_t i) const {
        const TableRow& row = rows_[i];
        for (std::size_t column = 1; column < row.cells.size(); ++column) {
            if (!row.cells[column].empty() && rows_[i - 1].cell(column).empty()) {
                return filled_cells(row) > 1 && !is_units_row(row);
            }
        }
        return false;
    }

    /// Headings such as "Appraiser, Trial, 1, 2, 3": a run of whole numbers that counts up, perhaps more than once.
    bool is_numbered(std::size_t i) const {
        const TableRow& row = rows_[i];
        std::vector<double> run;
        bool under_gap = i == 0 || set_apart(i);
        for (std::size_t column = 0; column < row.cells.size(); ++column) {
            if (const std::optional<double> number = likely_number(row, column)) {
                run.push_back(*number);
                under_gap = under_gap || rows_[i - 1].cell(column).empty() || is_form_label(rows_[i - 1]);
            }
        }
        bool from_one = run.size() > 1 && run[0] == 1;
        bool rising = run.size() > 1;
        for (std::size_t k = 1; k < run.size(); ++k) {
            from_one = from_one && (run[k] == run[k - 1] + 1 || (run[k] == 1 && run[k - 1] > 1));
            rising = rising && run[k] > run[k - 1] && run[k] == std::floor(run[k]);
        }
        const bool like_next = i + 1 < rows_.size() && !row.cells[0].empty() &&
                               digit_shape(rows_[i + 1].cell(0)) == digit_shape(row.cells[0]);
        if (!under_gap || like_next || holds_number(row, 0) || is_form_label(row) || !(from_one || rising)) {
            return false;
        }
        return (from_one && (run.size() > 2 || row.cells[0].empty())) || (!row.cells[0].empty() && at(i).found > 0);
    }

    bool is_data(std::size_t i) const {
        const TableRow& row = rows_[i];
        const TableRow* next = i + 1 < rows_.size() ? &rows_[i + 1] : nullptr;
        if (is_units_row(row)) {
            return false;
        }
        if (std::ranges::any_of(row.cells, is_missing_mark) || (next != nullptr && share_shape(row, *next)) ||
            (i > 0 && share_shape(row, rows_[i - 1]))) {
            return true;
        }
        if (!holds_any_number(row) || is_numbered(i)) {
            return false;
        }
        // A note with a number may stand beside the headings.
        int text_over_numbers = 0;
        for (std::size_t column = 0; next != nullptr && column < row.cells.size(); ++column) {
            if (!row.cells[column].empty() && holds_number(*next, column)) {
                text_over_numbers += holds_number(row, column) ? -1 : 1;
            }
        }
        return text_over_numbers <= 0 || has_digit(first_filled(row)) || filled_cells(row) < 3;
    }

    /// Below the headings there may be a row of units, or a caption such as "Operator A".
    HeadingRow headings_above(std::size_t data, std::size_t first) const {
        constexpr std::size_t most_heading_rows = 3;
        std::size_t lowest = data - 1;
        lowest -= lowest > first && is_units_row(rows_[lowest]) &&
                          filled_cells(rows_[lowest - 1]) >= filled_cells(rows_[lowest]) && !set_apart(lowest)
                      ? 1
                      : 0;
        HeadingRow best = at(lowest);
        for (std::size_t i = lowest; i > first && lowest - i + 1 < most_heading_rows; --i) {
            if (best.index == i && (completes_row_above(i) || set_apart(i))) {
                break;
            }
            HeadingRow upper = at(i - 1);
            const std::size_t width = filled_cells(rows_[best.index]);
            const bool too_narrow = width < filled_cells(rows_[i - 1]) && width < filled_cells(rows_[data]);
            const bool better_known = best.found == 0 && upper.found > 0 && width == filled_cells(rows_[i - 1]);
            if ((too_narrow || better_known) && !is_form_label(rows_[i - 1])) {
                best = std::move(upper);
            }
        }
        return best;
    }

    /// Whether the text between two rows of data only interrupts one table.
    bool continues(std::size_t last, const HeadingRow& between, std::size_t next) const {
        const auto kind = [](const TableRow& row) {
            return std::tuple(has_digit(first_filled(row)), holds_number(row, row.cells.size() > 1 ? 1 : 0));
        };
        const bool new_table =
            set_apart(between.index) && filled_cells(rows_[between.index]) >= filled_cells(rows_[next]);
        for (std::size_t column = 1; column < rows_[next].cells.size(); ++column) {
            if (holds_number(rows_[next], column) && holds_number(rows_[last], column) && !set_apart(between.index) &&
                rows_[between.index].cell(column).empty() && between.index + 1 == next && last + 2 == next) {
                return true;
            }
        }
        return !new_table && !is_form_line(rows_[last]) && kind(rows_[last]) == kind(rows_[next]);
    }

    /// The first that holds records. What stands above it is the head of a form.
    static HeadingRow main_block(const std::vector<Block>& blocks) {
        constexpr std::size_t fewest_named_rows = 3;
        const auto size = [](const Block& block) { return std::pair(block.row.data_rows, block.row.found); };
        const Block& largest = *std::ranges::max_element(blocks, {}, size);
        for (const Block& block : blocks) {
            const bool large = block.row.data_rows >= std::max(fewest_named_rows, largest.row.data_rows / 2);
            const bool same_form =
                block.row.headings.size() == largest.row.headings.size() && block.row.found >= largest.row.found;
            if (block.records > (same_form ? 0 : 1) || (large && (block.row.found > 0 || largest.row.found == 0))) {
                return block.row;
            }
        }
        return largest.row;
    }

    /// For a table that has no numbers.
    std::optional<HeadingRow> first_known_row() const {
        for (std::size_t i = 0; i < rows_.size() && !(is_data(i) && begins_like_record(rows_[i])); ++i) {
            if (HeadingRow row = at(i); (row.found > 0 || columns_.empty()) && !is_form_label(rows_[i])) {
                return row;
            }
        }
        return std::nullopt;
    }

    std::span<const TableRow> rows_;
    const std::vector<TableColumn>& columns_;
};

}  // namespace

std::optional<HeadingRow> find_heading_row(std::span<const TableRow> rows, const std::vector<TableColumn>& columns,
                                           int line) {
    if (line == 0) {
        const HeadingSearch search(rows, columns);
        if (std::ranges::none_of(columns, &TableColumn::required)) {
            return search.by_layout();
        }
        const std::optional<HeadingRow> named = search.by_name();
        // A list may have no headings. Of another table, the refusal should tell which headings it has.
        return named || columns.size() == 1 ? named : search.by_layout();
    }
    const auto chosen = std::ranges::find(rows, line, &TableRow::line);
    if (chosen == rows.end()) {
        return std::nullopt;
    }
    const std::size_t index = chosen - rows.begin();
    const std::size_t skipped = index > 0 ? index - 1 : 0;
    HeadingRow row = HeadingSearch(rows.subspan(skipped), columns).at(index - skipped);
    row.index = index;
    return row;
}

bool is_units_row(const TableRow& row) {
    const auto symbol = [](const std::string& cell) {
        return (cell.size() > 1 || cell == "-") && is_unit_symbol(cell);
    };
    return std::ranges::any_of(row.cells, symbol) &&
           std::ranges::all_of(row.cells, [](const std::string& cell) { return cell.empty() || is_unit_symbol(cell); });
}

std::size_t filled_cells(const TableRow& row) {
    return row.cells.size() - std::ranges::count(row.cells, "");
}

}  // namespace lcdqa::common
