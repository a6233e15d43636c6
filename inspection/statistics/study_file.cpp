#include "inspection/statistics/study_file.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "common/text/table.hpp"
#include "common/text/table_headings.hpp"

namespace lcdqa::inspection {
namespace {

using common::TableColumn;
using common::TableFile;
using common::TableRow;

/// Far beyond any reading, and small enough that sums of squares cannot overflow.
constexpr double largest_study_value = 1e100;

TableColumn value_column(const std::string& named) {
    return named.empty() ? TableColumn{"value", {"reading", "measurement", "测量值", "数值"}} : TableColumn{named};
}

double study_value(const TableFile& table, const TableRow& row, const std::string& column) {
    const double value = table.number(row, column);
    if (std::abs(value) > largest_study_value) {
        table.refuse(row, fmt::format("{}: {} is too large to be a reading", column, table.text(row, column)));
    }
    return value;
}

/// Spellings that differ only in letter case are one name, given as it was first met.
class SpellingsMet {
public:
    const std::string& operator()(const std::string& text) {
        return first_.try_emplace(common::lower_case(text), text).first->second;
    }

private:
    std::map<std::string, std::string> first_;
};

const std::vector<TableColumn>& process_columns() {
    static const std::vector<TableColumn> columns{
        {"nonconforming", {"defective", "defectives", "rejects", "failed", "不良数", "不合格数"}, false},
        {"n", {"size", "sample size", "inspected", "抽样数", "检验数"}, false},
        {"subgroup", {"sample", "batch", "子组"}, false},
        {"serial", {"label", "序列号"}, false},
        {"station", {"工位"}, false},
        {"phase", {"阶段"}, false},
        {"lsl", {"下限"}, false},
        {"usl", {"上限"}, false},
        {"date", {"日期"}, false}};
    return columns;
}

bool looks_like_number(std::string_view text) {
    return text.find_first_of("0123456789") != std::string_view::npos &&
           text.find_first_not_of("0123456789.,+-eE") == std::string_view::npos &&
           text.find('-', 2) >= text.find_first_of("eE");
}

/// The first cell of the row above the first row that holds a number.
std::string heading_above_numbers(std::string_view text, const std::filesystem::path& file) {
    std::string heading;
    for (std::string line : common::split(text, '\n')) {
        std::ranges::replace_if(
            line, [](char c) { return c == '"' || common::table_separators.find(c) != std::string_view::npos; }, '\n');
        std::vector<std::string> cells;
        for (const std::string& cell : common::split(line, '\n')) {
            if (!common::trimmed(cell).empty()) {
                cells.emplace_back(common::trimmed(cell));
            }
        }
        if (std::ranges::any_of(cells, looks_like_number)) {
            break;
        }
        heading = cells.empty() ? heading : cells.front();
    }
    if (heading.empty()) {
        throw common::InputError(file.string() +
                                 ": there are no headings: put a heading such as \"value\" above the numbers");
    }
    return heading;
}

/// The headings may stand below a title, so they are found by any column that is known by name.
TableFile process_table(const std::filesystem::path& file, const std::string& column) {
    const std::string bytes = common::read_file(file, TableFile::max_bytes);
    std::vector<TableColumn> columns = process_columns();
    columns.insert(columns.begin(), value_column(column));
    if (!column.empty()) {
        return TableFile::parse(bytes, file.string(), columns);
    }
    columns.front().required = false;
    const std::string text = common::decode_text(bytes, file.string());
    for (TableColumn& anchor : columns) {
        anchor.required = true;
        const common::HeadingSearch search = common::find_headings(text, file.string(), columns);
        if (search.reader && search.missing.empty()) {
            return TableFile::parse(bytes, file.string(), columns);
        }
        anchor.required = false;
    }
    columns.push_back({heading_above_numbers(text, file)});
    return TableFile::parse(bytes, file.string(), columns);
}

/// The heading of the only column of numbers that has no other meaning.
std::string only_number_column(const TableFile& table, const std::filesystem::path& file) {
    std::vector<std::string> found;
    for (std::size_t index = 0; index < table.headings().size(); ++index) {
        const std::string& heading = table.headings()[index];
        const auto is_this = [&](const TableColumn& known) { return table.heading(known.name) == heading; };
        const auto holds_number = [index](const TableRow& row) { return looks_like_number(row.cells[index]); };
        if (!heading.empty() && std::ranges::none_of(process_columns(), is_this) && !heading.ends_with("_min") &&
            !heading.ends_with("_max") && std::ranges::any_of(table.rows(), holds_number)) {
            found.push_back(heading);
        }
    }
    if (found.size() != 1) {
        throw common::InputError(fmt::format("{}: name the column of values with --measurement: the file has {}",
                                             file.string(),
                                             common::join(found.empty() ? table.headings() : found, ", ")));
    }
    return found.front();
}

bool in_baseline(const TableFile& table, const TableRow& row) {
    const std::string phase = common::lower_case(table.text(row, "phase"));
    if (!table.has("phase") || phase == "1" || phase == "i" || common::parse_number(phase) == 1) {
        return true;
    }
    if (phase != "2" && phase != "ii" && common::parse_number(phase) != 2) {
        table.refuse(row, fmt::format("phase: \"{}\" is neither 1 (sets the limits) nor 2 (is judged by them)",
                                      table.text(row, "phase")));
    }
    return false;
}

std::string row_label(const TableFile& table, const TableRow& row, std::size_t place) {
    for (const char* column : {"serial", "subgroup", "date"}) {
        if (const std::string& text = table.text(row, column); !text.empty()) {
            return text;
        }
    }
    return std::to_string(place);
}

std::vector<CountedSample> counted_samples(const TableFile& table) {
    std::vector<CountedSample> samples;
    for (const TableRow& row : table.rows()) {
        const auto count = [&](const char* column) {
            const double number = table.number(row, column);
            if (number < 0 || number > 1e12 || number != std::floor(number)) {
                table.refuse(row, fmt::format("{}: {} is not a count", column, table.text(row, column)));
            }
            return static_cast<std::size_t>(number);
        };
        const CountedSample sample{row_label(table, row, samples.size() + 1), count("nonconforming"), count("n"),
                                   in_baseline(table, row)};
        if (sample.size == 0 || sample.nonconforming > sample.size) {
            table.refuse(
                row, fmt::format("there cannot be {} nonconforming among {} units", sample.nonconforming, sample.size));
        }
        samples.push_back(sample);
    }
    return samples;
}

/// The last that the file gives holds.
void take_row_limits(SpecLimits& limits, const TableFile& table, const TableRow& row, const std::string& column) {
    const auto take = [&](std::optional<double>& limit, const std::string& name) {
        if (!table.text(row, name).empty()) {
            limit = study_value(table, row, name);
        }
    };
    take(limits.lower, "lsl");
    take(limits.upper, "usl");
    take(limits.lower, column + "_min");
    take(limits.upper, column + "_max");
}

ProcessFile measured_series(const TableFile& table, const std::string& column) {
    const auto says = [&table](const TableRow& row, const char* name, const char* word) {
        return common::equal_ignoring_case(table.text(row, name), word);
    };
    ProcessSeries series{.name = column};
    std::size_t left_out = 0;
    SpellingsMet stations;
    SpellingsMet subgroups;
    std::string subgroup;
    for (const TableRow& row : table.rows()) {
        // A spreadsheet's merged cell is saved with its text in the first row alone.
        if (const std::string& named = table.text(row, "subgroup"); !named.empty()) {
            subgroup = subgroups(named);
        }
        if (table.text(row, column).empty() || says(row, "retest", "yes") || says(row, "verdict", "error")) {
            ++left_out;
            continue;
        }
        series.values.push_back({row_label(table, row, series.values.size() + 1), study_value(table, row, column),
                                 subgroup, stations(table.text(row, "station")), in_baseline(table, row)});
        series.simulated = series.simulated || says(row, "simulated", "yes");
        series.unit = table.text(row, column + "_unit");
        take_row_limits(series.limits, table, row, column);
    }
    return {std::move(series), left_out};
}

}  // namespace

std::vector<GaugeReading> read_gauge_file(const std::filesystem::path& file, const std::string& column) {
    const TableColumn values = value_column(column);
    const TableFile table = TableFile::read(file, {{"part", {"零件", "样品"}},
                                                   {"operator", {"appraiser", "操作员", "评价人"}},
                                                   {"trial", {"replicate", "次数"}, false},
                                                   values});
    SpellingsMet parts;
    SpellingsMet operators;
    std::map<std::pair<std::string, std::string>, std::map<std::string, int>> lines_by_trial;
    std::vector<GaugeReading> readings;
    for (const TableRow& row : table.rows()) {
        for (const char* name : {"part", "operator", "trial"}) {
            if (table.has(name) && table.text(row, name).empty()) {
                table.refuse(row, fmt::format("the {} is missing", name));
            }
        }
        GaugeReading reading{parts(table.text(row, "part")), operators(table.text(row, "operator")),
                             table.text(row, "trial"), study_value(table, row, values.name)};
        std::map<std::string, int>& lines = lines_by_trial[{reading.part, reading.operator_name}];
        if (reading.trial.empty()) {
            reading.trial = std::to_string(lines.size() + 1);
        }
        if (const auto [earlier, added] = lines.emplace(reading.trial, row.line); !added) {
            table.refuse(row, fmt::format(R"(trial {} of part "{}" by "{}" is on line {} too)", reading.trial,
                                          reading.part, reading.operator_name, earlier->second));
        }
        readings.push_back(std::move(reading));
    }
    return readings;
}

ProcessFile read_process_file(const std::filesystem::path& file, const std::string& column) {
    const TableFile table = process_table(file, column);
    if (table.rows().empty()) {
        throw common::InputError(file.string() + ": there are no rows below the headings");
    }
    if (!column.empty() || table.has("value")) {
        return measured_series(table, value_column(column).name);
    }
    if (!table.has("nonconforming")) {
        return measured_series(table, only_number_column(table, file));
    }
    if (!table.has("n")) {
        throw common::InputError(file.string() +
                                 ": counts of nonconforming units need the column \"n\", the sample's size");
    }
    return {counted_samples(table)};
}

}  // namespace lcdqa::inspection
