#include "common/text/summary_rows.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "common/text/cell_kinds.hpp"
#include "common/text/heading_row.hpp"
#include "common/text/text.hpp"

namespace lcdqa::common {
namespace {

/// Fewer rows than this make no pattern for another row to break.
constexpr std::size_t fewest_pattern_rows = 3;
/// More odd rows than this at the end are data of another kind.
constexpr std::size_t most_footer_rows = 12;

/// "A1" and "BX12" are alike, and unlike "1", "3 sigma" and "Sigma".
std::string label_pattern(std::string_view text) {
    std::string pattern;
    for (const char letter : digit_shape(text)) {
        const char kind = letter >= 'a' || static_cast<unsigned char>(letter) >= 0x80 ? 'a' : letter;
        pattern.append(pattern.ends_with(kind) ? 0 : 1, kind);
    }
    return pattern;
}

class RowClassifier {
public:
    RowClassifier(std::span<const TableRow> rows, const std::vector<std::size_t>& name_columns)
        : rows_(rows), name_columns_(name_columns), kinds_(rows.size(), RowKind::data) {
        std::vector<std::size_t> with_digits(rows.front().cells.size());
        std::size_t counted = 0;
        for (const TableRow& row : rows.first(std::min(rows.size(), searched_rows))) {
            if (std::ranges::any_of(row.cells, has_digit) && std::ranges::none_of(row.cells, [](const auto& cell) {
                    return summary_word(cell) != SummaryWord::none;
                })) {
                ++counted;
                for (std::size_t i = 0; i < with_digits.size(); ++i) {
                    with_digits[i] += has_digit(row.cells[i]) ? 1 : 0;
                }
            }
        }
        for (const std::size_t count : with_digits) {
            digit_columns_.push_back(count * 2 > counted);
        }
        label_ = std::ranges::find(digit_columns_, true) - digit_columns_.begin();
    }

    std::vector<RowKind> classify() && {
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            kinds_[i] = kind_by_words(i);
        }
        mark_doubtful_neighbours();
        const std::size_t footer = mark_footer();
        mark_unlike_rows(footer);
        mark_exact_total();
        mark_strange_labels();
        return std::move(kinds_);
    }

private:
    bool set_apart(std::size_t i) const { return i > 0 && rows_[i].line > rows_[i - 1].line + 1; }

    static std::size_t first_column(const TableRow& row) {
        return std::ranges::find_if(row.cells, [](const auto& cell) { return !cell.empty(); }) - row.cells.begin();
    }

    /// A serial or a time that the row above does not have makes the row a unit's own, whatever its remarks say.
    bool is_own_label(std::size_t i, std::size_t column) const {
        const std::string& cell = rows_[i].cells[column];
        return has_digit(cell) && !holds_number(rows_[i], column) && (i == 0 || cell != rows_[i - 1].cells[column]);
    }

    RowKind kind_by_words(std::size_t i) const {
        const TableRow& row = rows_[i];
        const std::size_t first = first_column(row);
        if (row.sums_column) {
            return RowKind::summary;
        }
        bool labelled = false;
        bool leads = false;
        for (std::size_t column = first; column < row.cells.size() && !labelled; ++column) {
            const std::string& cell = row.cells[column];
            const SummaryWord word = summary_word(cell);
            // Serials such as "Range 1" are all alike.
            if (word != SummaryWord::none && !(has_digit(cell) && i == 0) &&
                !(has_digit(cell) && digit_shape(cell) == digit_shape(rows_[0].cells[column]))) {
                if (digit_columns_[column]) {
                    return RowKind::summary;
                }
                leads = leads || (word == SummaryWord::certain && (column == first || lacks_label(row)));
            } else {
                labelled = is_own_label(i, column);
            }
        }
        if (leads && !labelled) {
            return RowKind::summary;
        }
        const bool remark = first < row.cells.size() && is_remark(row.cells[first]) &&
                            (row.cells[first].starts_with('#') || filled_cells(row) == 1 || !holds_any_number(row));
        if (is_packing_caption(row.cell(first)) && filled_cells(row) == 1) {
            return RowKind::remark;
        }
        return remark ? RowKind::remark : starts_table(i) ? RowKind::second_table : RowKind::data;
    }

    bool lacks_label(const TableRow& row) const { return !has_digit(row.cell(label_)); }

    bool starts_table(std::size_t i) const {
        return set_apart(i) && i + 1 < rows_.size() && filled_cells(rows_[i]) > 1 &&
               std::ranges::none_of(rows_[i].cells, has_digit) &&
               std::ranges::none_of(rows_[i].cells, is_missing_mark) && holds_any_number(rows_[i + 1]) &&
               filled_cells(rows_[i]) >= filled_cells(rows_[i + 1]);
    }

    /// Where the labels are all words, "Max" is a summary only at the end, and only if it is no label further up.
    void mark_doubtful_neighbours() {
        const auto label_of = [this](std::size_t i) { return rows_[i].cell(first_column(rows_[i])); };
        std::size_t start = rows_.size();
        while (start > 0 && rows_.size() - start < most_footer_rows &&
               (kinds_[start - 1] != RowKind::data || summary_word(label_of(start - 1)) != SummaryWord::none)) {
            --start;
        }
        for (std::size_t i = start; i < rows_.size() && start > 0; ++i) {
            const std::size_t column = first_column(rows_[i]);
            const auto same = [&](const TableRow& row) { return row.cell(column) == label_of(i); };
            const bool person = std::ranges::count(name_columns_, column) > 0 && !lacks_label(rows_[i]);
            const bool without_numbers = label_ == digit_columns_.size();
            if (kinds_[i] == RowKind::data && !person && !without_numbers && label_of(i).size() > 1 &&
                !has_digit(label_of(i)) && std::ranges::none_of(rows_.first(start), same)) {
                kinds_[i] = RowKind::summary;
            }
        }
    }

    /// Such as "9R" for a retest. Neither "3 sigma" nor a chart's constant is one.
    bool is_unit_label(std::size_t i) const {
        const std::string label = lower_case(rows_[i].cell(label_));
        return has_digit(label) && !holds_number(rows_[i], label_) && label.find_first_of(" =") == std::string::npos &&
               label.find("sigma") == std::string::npos && label.find("σ") == std::string::npos &&
               !is_listed(label, "a2|a3|b3|b4|c4|d2|d3|d4|k1|k2|k3");
    }

    /// Below a summary, whatever is not like the data is more of the summary. Returns where that footer starts.
    std::size_t mark_footer() {
        std::set<std::string> patterns;
        const auto pattern_of = [this](std::size_t i) {
            const TableRow& row = rows_[i];
            return holds_number(row, label_) ? "number" : label_pattern(row.cell(label_));
        };
        const std::size_t first_data = std::ranges::find(kinds_, RowKind::data) - kinds_.begin();
        std::size_t footer = rows_.size();
        std::size_t alike = 0;
        bool below_summary = false;
        for (std::size_t i = first_data; i < rows_.size(); ++i) {
            if (kinds_[i] != RowKind::data) {
                below_summary = below_summary || kinds_[i] == RowKind::summary;
                footer = kinds_[i] == RowKind::summary ? std::min(footer, i) : footer;
            } else if (!below_summary && patterns.size() < searched_rows && i < searched_rows * 10) {
                patterns.insert(pattern_of(i));
            } else if (footer < rows_.size()) {
                const bool labelled = has_digit(rows_[i].cell(label_));
                alike = labelled && pattern_of(i) == pattern_of(i - 1) ? alike + 1 : 1;
                // "Mean, SD" may stand above its figures.
                const bool captioned = kinds_[i - 1] == RowKind::summary &&
                                       std::ranges::none_of(rows_[i - 1].cells, has_digit) &&
                                       (i + 1 == rows_.size() || kinds_[i + 1] != RowKind::data);
                const bool like_data =
                    ((labelled || label_ == digit_columns_.size()) && patterns.contains(pattern_of(i))) ||
                    is_unit_label(i);
                footer = (like_data && !captioned) || alike >= fewest_pattern_rows ? rows_.size() : footer;
            }
        }
        for (std::size_t i = footer; i < rows_.size(); ++i) {
            kinds_[i] = kinds_[i] == RowKind::remark ? RowKind::remark : RowKind::summary;
        }
        return footer;
    }

    /// Whether some number in row `i` is the sum, mean or deviation of the data above it, to the digits written.
    bool repeats_statistic(std::size_t i, std::size_t data_end) const {
        for (std::size_t column = 0; column < rows_[i].cells.size(); ++column) {
            const std::optional<double> value = likely_number(rows_[i], column);
            double count = 0;
            double sum = 0;
            double squares = 0;
            for (std::size_t above = 0; value && above < data_end; ++above) {
                if (const auto number = likely_number(rows_[above], column); number && kinds_[above] == RowKind::data) {
                    ++count;
                    sum += *number;
                    squares += *number * *number;
                }
            }
            const std::string& text = rows_[i].cells[column];
            const std::size_t mark = text.find_last_of(".,");
            const double step =
                std::pow(10.0, mark == std::string::npos ? 0 : -static_cast<double>(text.size() - mark - 1));
            const auto is = [&](double statistic) { return std::abs(*value - statistic) <= step * 0.5001; };
            if (count >= fewest_pattern_rows &&
                (is(sum) || is(sum / count) || is(std::sqrt((squares - sum * sum / count) / (count - 1))))) {
                return true;
            }
        }
        return false;
    }

    /// The last rows may be summaries under a word that we do not know, or under none.
    void mark_unlike_rows(std::size_t footer) {
        while (footer > 0 && kinds_[footer - 1] != RowKind::data) {
            --footer;
        }
        std::size_t start = footer;
        while (start > 0 && footer - start <= most_footer_rows && lacks_label(rows_[start - 1])) {
            --start;
        }
        const auto labelled_or_left_out = [this](const TableRow& row) {
            return !lacks_label(row) || kinds_[&row - rows_.data()] != RowKind::data;
        };
        if (start == footer && footer > fewest_pattern_rows) {
            const std::size_t last = footer - 1;
            const bool named = !rows_[last].cell(0).empty() && !has_digit(rows_[last].cell(0)) &&
                               std::ranges::none_of(rows_.first(last), [&](const TableRow& row) {
                                   return row.cell(0) == rows_[last].cell(0);
                               });
            const bool lone_figure = set_apart(last) && !set_apart(last - 1) && filled_cells(rows_[last]) == 1;
            if (lone_figure && repeats_statistic(last, last)) {
                kinds_[last] = RowKind::doubtful_summary;
            } else if (named && (kinds_[last - 1] == RowKind::summary || repeats_statistic(last, last))) {
                kinds_[last] = RowKind::odd_data;
            }
        } else if (start >= fewest_pattern_rows && footer - start <= most_footer_rows &&
                   std::ranges::all_of(rows_.first(start), labelled_or_left_out)) {
            bool summary = false;
            for (std::size_t i = start; i < footer; ++i) {
                if (kinds_[i] == RowKind::data) {
                    summary = summary || repeats_statistic(i, start);
                    kinds_[i] = summary ? RowKind::summary : RowKind::odd_data;
                }
            }
        }
    }

    /// A last row is a total, whatever its label, when each of its figures is the sum of a column and dwarfs the rest.
    void mark_exact_total() {
        const std::size_t end = kinds_.rend() - std::find_if(kinds_.rbegin(), kinds_.rend(), [](RowKind kind) {
                                    return kind == RowKind::data || kind == RowKind::odd_data;
                                });
        bool dwarfs = false;
        for (std::size_t column = 0; end > fewest_pattern_rows && column < digit_columns_.size(); ++column) {
            const std::optional<double> total = likely_number(rows_[end - 1], column);
            double sum = 0;
            double largest = 0;
            for (std::size_t i = 0; total && i + 1 < end; ++i) {
                const double number = kinds_[i] == RowKind::data ? likely_number(rows_[i], column).value_or(0) : 0;
                sum += number;
                largest = std::max(largest, std::abs(number));
            }
            const bool is_sum = total && std::abs(*total - sum) <= 1e-9 * std::abs(sum);
            if (total && !is_sum && column != label_) {
                return;
            }
            dwarfs = dwarfs || (is_sum && std::abs(sum) > 2 * largest);
        }
        if (dwarfs) {
            kinds_[end - 1] = RowKind::summary;
        }
    }

    /// Among serials, a row that is labelled in words is more likely a limit or a subtotal that we have no word for.
    void mark_strange_labels() {
        std::vector<std::size_t> strange;
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const std::string_view label = rows_[i].cell(label_);
            const bool kept = kinds_[i] == RowKind::data || kinds_[i] == RowKind::odd_data;
            const bool caption = label.find(' ') != std::string_view::npos && filled_cells(rows_[i]) == 1;
            if (kept && !label.empty() && first_column(rows_[i]) == label_ && !is_missing_mark(label) &&
                (has_digit(label) ? caption && !holds_number(rows_[i], label_) : holds_any_number(rows_[i]))) {
                strange.push_back(i);
            }
        }
        for (std::size_t k = 0; k < strange.size() && strange.size() * 2 < rows_.size(); ++k) {
            const std::string& label = rows_[strange[k]].cells[label_];
            const auto makes_phrase = [](unsigned char byte) { return byte == ' ' || byte >= 0x80; };
            if (!has_digit(label) && std::ranges::any_of(label, makes_phrase)) {
                kinds_[strange[k]] = RowKind::doubtful_label;
            } else if (k < most_footer_rows) {
                kinds_[strange[k]] = RowKind::odd_data;
            }
        }
    }

    std::span<const TableRow> rows_;
    const std::vector<std::size_t>& name_columns_;
    std::vector<RowKind> kinds_;
    std::vector<bool> digit_columns_;  ///< Most rows have a digit there.
    std::size_t label_ = 0;            ///< The first such column.
};

}  // namespace

std::vector<RowKind> classify_rows(std::span<const TableRow> rows, const std::vector<std::size_t>& name_columns) {
    return rows.empty() ? std::vector<RowKind>() : RowClassifier(rows, name_columns).classify();
}

}  // namespace lcdqa::common
