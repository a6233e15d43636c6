#include "inspection/statistics/process_file.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "common/text/cell_kinds.hpp"
#include "inspection/statistics/study_table.hpp"

namespace lcdqa::inspection {
namespace {

using common::TableFile;
using common::TableRow;

std::vector<common::TableColumn> process_columns() {
    return {value_column(),
            {"nonconforming",
             {"defective", "defectives", "rejects", "failed", "不良数", "不合格数"},
             false,
             {"fail", "failure", "reject", "rejected", "NG", "bad", "number defective", "number of defectives",
              "number nonconforming", "defective units", "defective items", "不良", "不良品数", "D"}},
            {"n",
             {"size", "sample size", "inspected", "抽样数", "检验数"},
             false,
             {"tested", "number inspected", "units inspected", "items inspected", "subgroup size", "total", "quantity",
              "qty", "样本量", "检查数", "总数"}},
            {"passed", {}, false, {"passed", "pass", "OK", "good", "accepted", "合格", "合格数", "良品数"}},
            {"result",
             {},
             false,
             {"result", "verdict", "pass/fail", "OK/NG", "status", "outcome", "test result", "结果", "判定"}},
            {"subgroup", {"sample", "batch", "子组"}, false, {"组号", "样本号"}},
            {"serial", {"label", "序列号"}, false, {"SN"}},
            {"lot", {}, false, {"lot", "批号", "批次"}},
            {"station", {"工位"}, false},
            {"phase", {"阶段"}, false},
            {"lsl", {"下限"}, false},
            {"usl", {"上限"}, false},
            {"date", {"日期"}, false},
            characteristic_column()};
}

void note_meanings(TableFile& table, std::initializer_list<const char*> meanings) {
    for (const char* meaning : meanings) {
        table.note_columns(meaning, table.indices_of(meaning));
    }
}

bool in_baseline(const TableFile& table, const TableRow& row) {
    if (!table.has("phase")) {
        return true;
    }
    const std::string phase = common::lower_case(table.text(row, "phase"));
    if (phase == "i" || common::parse_number(phase) == 1) {
        return true;
    }
    if (phase != "ii" && common::parse_number(phase) != 2) {
        table.refuse(row,
                     fmt::format("phase: \"{}\" is neither 1 (sets the limits) nor 2 (is judged by them): to ignore "
                                 "the column, give --column phase=",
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

bool lacks_value(const TableRow& row, std::size_t column) {
    return row.cells[column].empty() || common::is_missing_mark(row.cells[column]);
}

/// An export marks the tests that are not a unit's first judged one.
class ExportMarks {
public:
    explicit ExportMarks(const TableFile& table)
        : retest_(table.index_of("retest")),
          verdict_(table.index_of("verdict")),
          simulated_(table.index_of("simulated")) {}

    bool skips(TableFile& table, const TableRow& row) const {
        const bool skipped = says(row, retest_, "yes") || says(row, verdict_, "error");
        if (skipped) {
            table.leave_out(row, "with a retest or a station error");
        }
        return skipped;
    }
    bool simulated(const TableRow& row) const { return says(row, simulated_, "yes"); }

private:
    static bool says(const TableRow& row, std::optional<std::size_t> column, std::string_view word) {
        return column && common::equal_ignoring_case(row.cells[*column], word);
    }
    std::optional<std::size_t> retest_, verdict_, simulated_;
};

std::vector<CountedSample> counted_samples(TableFile& table) {
    const char* other = table.has("n") ? "n" : "passed";
    note_meanings(table, {"nonconforming", other, "subgroup", "phase"});
    std::vector<CountedSample> samples;
    for (const TableRow& row : table.rows()) {
        const auto count = [&](const char* column) {
            const double number = table.number(row, column);
            if (number < 0 || number > 1e12 || number != std::floor(number)) {
                table.refuse(row, fmt::format("{}: {} is not a count", column, table.text(row, column)));
            }
            return static_cast<std::size_t>(number);
        };
        if (table.text(row, "nonconforming").empty() && table.text(row, other).empty()) {
            table.leave_out(row, "with no counts");
            continue;
        }
        const std::size_t bad = count("nonconforming");
        const CountedSample sample{
            table.text(row, "lot").empty() || table.has("subgroup") || table.has("date") || table.has("serial")
                ? row_label(table, row, samples.size() + 1)
                : table.text(row, "lot"),
            bad, count(other) + (table.has("n") ? 0 : bad), in_baseline(table, row)};
        if (sample.size == 0 || sample.nonconforming > sample.size) {
            table.refuse(
                row, fmt::format("there cannot be {} nonconforming among {} units", sample.nonconforming, sample.size));
        }
        samples.push_back(sample);
    }
    return samples;
}

/// A column of each unit's pass or fail. Its heading tells whether "yes" or 1 is good.
struct VerdictColumn {
    std::size_t index = 0;
    std::optional<bool> yes_is_good;

    std::optional<std::size_t> fail_ticks;  ///< Then a tick in `index` is a pass, and one here a fail.

    std::optional<bool> good(const TableRow& row) const {
        const std::string& cell = row.cells[index];
        if (fail_ticks) {
            return cell.empty() == row.cells[*fail_ticks].empty() ? std::nullopt : std::optional(!cell.empty());
        }
        if (const std::optional<bool> yes = common::read_yes_or_no(cell); yes && yes_is_good) {
            return *yes == *yes_is_good;
        }
        // A unit that waits for review has not passed, as in the stored yield.
        return common::equal_ignoring_case(cell, "review") ? std::optional(false) : common::read_pass_or_fail(cell);
    }
};

/// In words, or with `digits` as 0 and 1 too.
bool holds_verdicts(const TableFile& table, std::size_t column, bool digits) {
    std::size_t filled = 0;
    std::size_t verdicts = 0;
    for (const TableRow& row : table.rows()) {
        const std::string& cell = row.cells[column];
        if (common::has_digit(cell) && (!digits || !common::read_yes_or_no(cell))) {
            return false;
        }
        filled += cell.empty() ? 0 : 1;
        verdicts += common::read_pass_or_fail(cell) || common::read_yes_or_no(cell) ? 1 : 0;
    }
    return verdicts * 2 > filled;
}

std::vector<CountedSample> verdict_samples(TableFile& table, const VerdictColumn& verdicts, std::size_t sample_size) {
    const char* grouping = table.has("subgroup") ? "subgroup" : table.has("lot") ? "lot" : "date";
    const std::string ungrouped =
        table.source() +
        ": passes and fails are charted in groups: name a column of lots with --column lot=HEADING, or give --subgroup";
    if (sample_size == 0 && !table.has(grouping)) {
        throw common::InputError(ungrouped);
    }
    table.note_columns("result", {verdicts.index});
    note_meanings(table, {sample_size == 0 ? grouping : "", "phase"});
    const ExportMarks marks(table);
    std::vector<CountedSample> samples;
    std::map<std::string, std::size_t> places;
    std::string group;
    std::size_t units = 0;
    for (const TableRow& row : table.rows()) {
        if (const std::string& named = table.text(row, grouping); !named.empty()) {
            const std::size_t clock = std::string_view(grouping) == "date" ? named.find(':') : std::string::npos;
            group = named.substr(0, clock == std::string::npos ? clock : named.find_last_of(" T", clock));
        }
        if (marks.skips(table, row)) {
            continue;
        }
        // With a blank for every good unit, only the bad ones would be counted.
        const std::optional<bool> good = verdicts.good(row);
        if (!good && verdicts.fail_ticks) {
            table.refuse(row, "the row needs one tick, under either pass or fail");
        }
        if (!good) {
            table.refuse(
                row,
                fmt::format("{0}: \"{1:.60}\" is neither a pass nor a fail: write OK or NG, or say what yes and 1 mean "
                            "with --column \"passed={0}\" or \"nonconforming={0}\"",
                            table.column_name(verdicts.index), row.cells[verdicts.index]));
        }
        if (sample_size == 0 && group.empty()) {
            table.refuse(row, fmt::format("the {} is missing", grouping));
        }
        const std::string label = sample_size > 0 ? std::to_string(units / sample_size + 1) : group;
        const auto [place, fresh] = places.emplace(common::lower_case(label), samples.size());
        CountedSample& sample = fresh ? samples.emplace_back(CountedSample{.label = label}) : samples[place->second];
        ++units;
        ++sample.size;
        sample.nonconforming += *good ? 0 : 1;
        sample.baseline = sample.baseline && in_baseline(table, row);
    }
    if (samples.size() == units) {
        throw common::InputError(ungrouped);
    }
    return samples;
}

class SeriesBuilder {
public:
    SeriesBuilder(TableFile& table, std::string name, const ColumnIndices& columns)
        : table_(table),
          columns_(columns),
          marks_(table),
          series_{.name = std::move(name)},
          unit_(table.index_of(series_.name + "_unit")),
          lower_{table.index_of("lsl"), table.index_of(series_.name + "_min")},
          upper_{table.index_of("usl"), table.index_of(series_.name + "_max")} {
        table.note_columns("value", columns);
        note_meanings(table, {"subgroup", "serial", "station", "phase", "lsl", "usl"});
        series_.unit = table.unit_below_heading(columns.front());
    }

    ProcessSeries down_one_column() && {
        SpellingsMet subgroups;
        std::string subgroup;
        for (const TableRow& row : table_.rows()) {
            // A spreadsheet's merged cell is saved with its text in the first row alone.
            if (const std::string& named = table_.text(row, "subgroup"); !named.empty()) {
                subgroup = subgroups(named);
            }
            if (takes(row)) {
                add(row, columns_.front(), row_label(table_, row, series_.values.size() + 1), subgroup);
            }
        }
        drop_oversized_subgroups();
        return std::move(series_);
    }

    ProcessSeries in_grid(SubgroupsIn direction) && {
        std::vector<const TableRow*> rows;
        for (const TableRow& row : table_.rows()) {
            if (takes(row)) {
                rows.push_back(&row);
            }
        }
        const bool by_rows = direction == SubgroupsIn::rows;
        std::string previous;
        std::size_t gaps = 0;
        for (std::size_t group = 0; group < (by_rows ? rows.size() : columns_.size()); ++group) {
            std::string name =
                by_rows ? row_label(table_, *rows[group], group + 1) : table_.column_name(columns_[group]);
            // Subgroups that follow each other under one name would be joined.
            name += name == previous ? " (2)" : "";
            previous = name;
            for (std::size_t member = 0; member < (by_rows ? columns_.size() : rows.size()); ++member) {
                const TableRow& row = *rows[by_rows ? group : member];
                const std::size_t column = columns_[by_rows ? member : group];
                if (lacks_value(row, column)) {
                    ++gaps;
                } else {
                    add(row, column, name, name);
                }
            }
        }
        table_.note(fmt::format("Each {} is read as one subgroup.{}", by_rows ? "row" : "column",
                                gaps > 0 ? fmt::format(" Cells with no value: {}.", gaps) : ""));
        return std::move(series_);
    }

private:
    using LimitColumns = std::array<std::optional<std::size_t>, 2>;

    /// A heading such as "Batch ID" may name whole lots, which are too large to be subgroups.
    void drop_oversized_subgroups() {
        std::vector<SeriesValue>& values = series_.values;
        const std::string heading = table_.heading("subgroup");
        if (heading.empty() || table_.is_chosen("subgroup") ||
            common::is_listed(common::heading_key(common::before_bracket(heading)), "subgroup|sample|batch|子组")) {
            return;
        }
        for (std::size_t i = 1, size = 1; i < values.size(); ++i) {
            size = values[i].subgroup == values[i - 1].subgroup ? size + 1 : 1;
            if (size > largest_subgroup) {
                std::ranges::for_each(values, [](SeriesValue& value) { value.subgroup.clear(); });
                table_.note(
                    fmt::format("The groups of \"{}\" are too large to be subgroups, and are not used.", heading));
                return;
            }
        }
    }

    bool takes(const TableRow& row) {
        if (marks_.skips(table_, row)) {
            return false;
        }
        const bool empty =
            std::ranges::all_of(columns_, [&row](std::size_t column) { return lacks_value(row, column); });
        if (empty) {
            table_.leave_out(row, "with no value");
        }
        return !empty;
    }

    void add(const TableRow& row, std::size_t column, std::string label, const std::string& subgroup) {
        series_.values.push_back({std::move(label), study_value(table_, row, column), subgroup,
                                  stations_(table_.text(row, "station")), in_baseline(table_, row)});
        series_.simulated = series_.simulated || marks_.simulated(row);
        if (unit_) {
            series_.unit = row.cells[*unit_];
        }
        take_limit(series_.limits.lower, row, lower_);
        take_limit(series_.limits.upper, row, upper_);
    }

    /// The last that the file gives holds.
    void take_limit(std::optional<double>& limit, const TableRow& row, const LimitColumns& columns) const {
        for (const std::optional<std::size_t> column : columns) {
            if (column && !lacks_value(row, *column)) {
                limit = study_value(table_, row, *column);
            }
        }
    }

    TableFile& table_;
    const ColumnIndices& columns_;
    ExportMarks marks_;
    ProcessSeries series_;
    SpellingsMet stations_;
    std::optional<std::size_t> unit_;
    LimitColumns lower_, upper_;
};

SubgroupsIn subgroup_direction(const TableFile& table, const ColumnIndices& columns) {
    const std::string& heading = table.headings()[columns.front()];
    const auto is_reading = [](const TableRow& row) {
        return names_a_reading(row.cells[0]) || names_a_reading(row.cell(1));
    };
    const auto reading_rows = static_cast<std::size_t>(std::ranges::count_if(table.rows(), is_reading));
    const std::size_t rows = table.rows().size();
    if (names_a_reading(heading) || !common::has_digit(heading)) {
        return SubgroupsIn::rows;
    }
    if (reading_rows > 1 && reading_rows < rows) {
        table.refuse(*std::ranges::find_if_not(table.rows(), is_reading),
                     "the row is not labelled as a reading, as the others are: remove it");
    }
    if (reading_rows == rows || common::is_listed(heading_stem(heading), "subgroup|group|batch|lot|day|子组|组|第组")) {
        return SubgroupsIn::columns;
    }
    if (!heading_stem(heading).empty() && !common::is_listed(heading_stem(heading), "sample|no|样本|样品")) {
        return SubgroupsIn::rows;
    }
    // A chart has many more subgroups than a subgroup has values.
    if (rows < columns.size() * 2 && columns.size() < rows * 2) {
        throw common::InputError(
            table.source() +
            ": either the rows or the columns may be the subgroups: give --subgroups-in rows or columns");
    }
    return rows > columns.size() ? SubgroupsIn::rows : SubgroupsIn::columns;
}

/// "V1, V2, V3" may as well be three different things. Readings of one thing differ little from column to column.
bool columns_read_alike(const TableFile& table, const ColumnIndices& columns) {
    constexpr double most_deviations_apart = 4;
    std::vector<double> means;
    std::vector<double> deviations;
    for (const std::size_t column : columns) {
        std::vector<double> values;
        for (const TableRow& row : table.rows()) {
            if (!lacks_value(row, column) && common::holds_number(row, column)) {
                values.push_back(study_value(table, row, column));
            }
        }
        const Summary summary = summarise(values);
        means.push_back(summary.mean);
        deviations.push_back(summary.deviation);
    }
    std::ranges::sort(deviations);
    const auto [lowest, highest] = std::ranges::minmax(means);
    return highest - lowest <= most_deviations_apart * deviations[deviations.size() / 2];
}

/// Rows such as "Length" and "Width" are different measurements, with the units across.
void require_rows_alike(const TableFile& table, const ColumnIndices& columns, SubgroupsIn direction) {
    // Subgroups of one process may be far out of control, but hardly by this much.
    constexpr double most_deviations_apart = 10;
    std::vector<double> means;
    std::vector<double> deviations;
    for (const TableRow& row : table.rows()) {
        if (direction == SubgroupsIn::rows && (row.cells[0].empty() || common::holds_number(row, 0) ||
                                               common::digit_shape(row.cells[0]).starts_with('9'))) {
            return;
        }
        std::vector<double> values;
        for (const std::size_t column : columns) {
            if (!lacks_value(row, column)) {
                values.push_back(study_value(table, row, column));
            }
        }
        if (values.size() > 1) {
            const Summary summary = summarise(values);
            means.push_back(summary.mean);
            deviations.push_back(summary.deviation);
        }
    }
    std::ranges::sort(deviations);
    if (means.size() > 1 &&
        std::ranges::max(means) - std::ranges::min(means) > most_deviations_apart * deviations[deviations.size() / 2]) {
        throw common::InputError(
            fmt::format("{}: the rows seem to be different measurements: choose one with --where \"{}={:.60}\" "
                        "--subgroups-in columns, or pool them by giving --subgroups-in alone",
                        table.source(), table.column_name(0), table.rows()[0].cells[0]));
    }
}

ProcessSeries measured_series(TableFile& table, const ColumnIndices& columns, const ProcessFileOptions& options) {
    require_one_characteristic(table);
    const std::string& heading = table.headings()[columns.front()];
    if (columns.size() == 1) {
        const bool by_alias = table.has("value") && !table.is_chosen("value");
        const std::string name = !options.measurement.empty() ? options.measurement
                                 : by_alias                   ? "value"
                                                              : table.column_name(columns.front());
        return SeriesBuilder(table, name, columns).down_one_column();
    }
    const bool named = table.has("value") || options.subgroups_in;
    if (!named && !is_numbered_series(table, columns)) {
        ask_for_values(table, columns);
    }
    const SubgroupsIn direction = options.subgroups_in ? *options.subgroups_in : subgroup_direction(table, columns);
    const std::string stem = heading_stem(heading);
    const bool plainly_readings =
        (names_a_reading(heading) && stem != "x") || common::is_listed(stem, "sample|subgroup|样本|样品") ||
        (direction == SubgroupsIn::columns && (stem.empty() || names_a_reading(table.rows()[0].cells[0])));
    if (!named && !plainly_readings &&
        ((columns.size() == 2 && !stem.empty() && stem != "x") || !columns_read_alike(table, columns))) {
        ask_for_values(table, columns);
    }
    if (!named && (direction == SubgroupsIn::columns || !names_a_reading(heading))) {
        require_rows_alike(table, columns, direction);
    }
    return SeriesBuilder(table, "value", columns).in_grid(direction);
}

bool holds_only_ticks(const TableFile& table, const char* meaning) {
    return table.has(meaning) && std::ranges::all_of(table.rows(), [&](const TableRow& row) {
               const std::string& cell = table.text(row, meaning);
               return cell.empty() || common::is_listed(common::lower_case(cell), "x|v|×|✓|✔|√|✗|✘|○|●");
           });
}

std::optional<VerdictColumn> verdict_column(const TableFile& table, bool chosen_only) {
    if ((!chosen_only || table.is_chosen("passed")) && holds_only_ticks(table, "passed") &&
        holds_only_ticks(table, "nonconforming")) {
        return VerdictColumn{*table.index_of("passed"), true, table.index_of("nonconforming")};
    }
    for (const auto& [meaning, yes_is_good] : {std::pair<const char*, std::optional<bool>>{"result", std::nullopt},
                                               {"passed", true},
                                               {"nonconforming", false}}) {
        const std::optional<std::size_t> column = table.index_of(meaning);
        if (column && (!chosen_only || table.is_chosen(meaning)) && holds_verdicts(table, *column, true)) {
            return VerdictColumn{*column, yes_is_good};
        }
    }
    return std::nullopt;
}

decltype(ProcessFile::data) process_data(TableFile& table, const ProcessFileOptions& options) {
    const auto counts = [&table](const char* meaning) {
        return table.has(meaning) && holds_only_counts(table, *table.index_of(meaning));
    };
    const auto has_numbers = [&table](const char* meaning) {
        return table.has(meaning) && std::ranges::any_of(table.rows(), [&](const TableRow& row) {
                   return common::holds_number(row, *table.index_of(meaning));
               });
    };
    const bool values_named = table.has("value") && !table.is_chosen("nonconforming");
    // "D" is a count of defectives only beside a sample's size. Alone, it is a diameter.
    const bool diameter = common::heading_key(common::before_bracket(table.heading("nonconforming"))) == "d" &&
                          !(counts("nonconforming") && counts("n"));
    const bool counted = has_numbers("nonconforming") && !diameter;
    if (!values_named && counted &&
        (has_numbers("n") || (counts("passed") && !holds_verdicts(table, *table.index_of("passed"), true)))) {
        return counted_samples(table);
    }
    if (const std::optional<VerdictColumn> chosen = verdict_column(table, true)) {
        return verdict_samples(table, *chosen, options.sample_size);
    }
    std::vector<std::string_view> meanings{"subgroup", "serial", "lot", "station", "phase", "lsl", "usl", "date"};
    for (const char* meaning : {"result", "passed", "nonconforming"}) {
        if (table.has(meaning) && holds_verdicts(table, *table.index_of(meaning), true)) {
            meanings.emplace_back(meaning);
        }
    }
    if (counts("n") && common::is_listed(common::heading_key(table.heading("n")),
                                         "n|size|samplesize|subgroupsize|inspected|抽样数|检验数")) {
        meanings.emplace_back("n");
    }
    const ColumnIndices columns = reading_columns(table, meanings);
    if (columns.size() == 1 && holds_verdicts(table, columns.front(), false)) {
        const std::string& heading = table.headings()[columns.front()];
        return verdict_samples(table, {columns.front(), common::read_pass_or_fail(heading)}, options.sample_size);
    }
    if (counted && columns == table.indices_of("nonconforming")) {
        throw common::InputError(table.source() +
                                 ": counts of nonconforming units need the column \"n\", the sample's size: "
                                 "name it with --column n=HEADING, or chart the counts themselves with --measurement");
    }
    const auto within_size = [&](const TableRow& row) {
        return common::likely_number(row, columns.front()) <= common::likely_number(row, *table.index_of("n"));
    };
    if (columns.size() == 1 && !table.has("value") && counts("n") && columns != table.indices_of("n") &&
        holds_only_counts(table, columns.front()) && std::ranges::all_of(table.rows(), within_size)) {
        throw common::InputError(fmt::format(
            "{0}: \"{1}\" may count units out of \"{2}\": give --column \"nonconforming={1}\" for a p chart, "
            "or --measurement to chart the counts themselves",
            table.source(), table.column_name(columns.front()), table.heading("n")));
    }
    if (!columns.empty()) {
        return measured_series(table, columns, options);
    }
    if (const std::optional<VerdictColumn> verdicts = verdict_column(table, false)) {
        return verdict_samples(table, *verdicts, options.sample_size);
    }
    ask_for_values(table, {});
}

}  // namespace

std::span<const common::Named<SubgroupsIn>> names(SubgroupsIn) {
    static constexpr common::Named<SubgroupsIn> table[] = {{SubgroupsIn::rows, "rows"},
                                                           {SubgroupsIn::columns, "columns"}};
    return table;
}

ProcessFile read_process_file(const std::filesystem::path& file, const ProcessFileOptions& options) {
    common::TableOptions table_options = options.table;
    if (!options.measurement.empty()) {
        table_options.columns.push_back({"value", options.measurement});
    }
    TableFile table = TableFile::read(file, process_columns(), table_options);
    if (table.rows().empty()) {
        throw common::InputError(table.source() + ": there are no rows of data below the headings");
    }
    table.forget_columns();
    auto data = process_data(table, options);
    return {std::move(data), table.reading()};
}

}  // namespace lcdqa::inspection
