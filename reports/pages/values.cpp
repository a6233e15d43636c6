// Tables of measured values.

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "inspection/statistics/capability.hpp"
#include "reports/pages/values.hpp"

namespace lcdqa::reports {
namespace {

using inspection::Measurement;
using inspection::Outcome;

constexpr std::size_t most_value_columns = 5;
constexpr std::size_t fewest_for_ppk = 10;

/// One measurement under one pair of limits, over many records.
struct ValueColumn {
    const Measurement* first = nullptr;
    std::vector<double> values;
    int failed = 0;

    bool takes(const Measurement& other) const {
        return first->name == other.name && first->min == other.min && first->max == other.max;
    }
    int decimals() const {
        const inspection::Summary all = inspection::summarise(values);
        return decimals_for(std::max(std::abs(all.least), std::abs(all.greatest)));
    }
};

struct ValueGroup {
    std::vector<ValueColumn> columns;
    std::vector<std::size_t> records;
};

/// What a faulty station read is left out.
std::vector<const Measurement*> valid_values(const TestRecord& record) {
    std::vector<const Measurement*> values;
    for (const Measurement& measurement : record.result.measurements) {
        if (measurement.value && record.result.verdict != inspection::Verdict::error) {
            values.push_back(&measurement);
        }
    }
    return values;
}

void add_to_columns(std::vector<ValueColumn>& columns, const Measurement& measurement) {
    auto column = std::ranges::find_if(columns, [&](const ValueColumn& entry) { return entry.takes(measurement); });
    if (column == columns.end()) {
        column = columns.insert(column, {&measurement});
    }
    column->values.push_back(*measurement.value);
    column->failed += measurement.outcome == Outcome::fail ? 1 : 0;
}

std::vector<ValueGroup> group_by_limits(Records records, const std::function<bool(const Measurement&)>& wanted) {
    std::vector<ValueGroup> groups;
    for (std::size_t index = 0; index < records.size(); ++index) {
        std::vector<const Measurement*> values = valid_values(records[index]);
        std::erase_if(values, [&](const Measurement* value) { return !wanted(*value); });
        const auto clashes = [&](const ValueColumn& column) {
            return std::ranges::any_of(values, [&](const Measurement* value) {
                return value->name == column.first->name && !column.takes(*value);
            });
        };
        auto group = std::ranges::find_if(
            groups, [&](const auto& entry) { return std::ranges::none_of(entry.columns, clashes); });
        if (group == groups.end()) {
            group = groups.emplace(group);
        }
        group->records.push_back(index);
        for (const Measurement* value : values) {
            add_to_columns(group->columns, *value);
        }
    }
    return groups;
}

Label label_with_unit(const Measurement& measurement) {
    Label label = measurement_label(measurement.name);
    (label.chinese.empty() ? label.english : label.chinese) +=
        measurement.unit.empty() ? "" : " (" + measurement.unit + ")";
    return label;
}

Cell value_cell(const TestRecord& record, const std::string& name, int decimals) {
    const Measurement* found = record.result.measurement(name);
    if (found == nullptr || !found->value || record.result.verdict == inspection::Verdict::error) {
        return text_cell("not measured 未测", Align::centre, Tone::muted);
    }
    const std::string figure = fixed_figure(found->value, decimals);
    switch (found->outcome) {
        case Outcome::fail: return text_cell(figure + "  N.G.", Align::centre, Tone::alarm);
        case Outcome::review: return text_cell(figure + "  ?", Align::centre, Tone::caution);
        default: return text_cell(figure, Align::centre);
    }
}

Table value_table(Records records, const ValueGroup& group, std::span<const ValueColumn> columns) {
    std::vector<Column> heads{{{"No.", "序号"}, 0.06, Align::centre}, {{"Serial", "序列号"}, 0.2}};
    Row limits{shaded_cell("Limits 规格", Align::left, 2)};
    Row means{shaded_cell("Mean 平均", Align::left, 2)};
    Row ranges{shaded_cell("Range 范围", Align::left, 2)};
    std::vector<int> decimals;
    for (const ValueColumn& column : columns) {
        const Measurement& first = *column.first;
        const inspection::Summary all = inspection::summarise(column.values);
        const int places = decimals.emplace_back(column.decimals());
        heads.push_back({label_with_unit(first), 0.74 / static_cast<double>(columns.size()), Align::centre});
        limits.push_back(
            shaded_cell(first.min || first.max ? limits_text(first.min, first.max) : "none 无", Align::centre));
        means.push_back(shaded_cell(fixed_figure(all.mean, places), Align::centre));
        ranges.push_back(
            shaded_cell(fixed_figure(all.least, places) + " – " + fixed_figure(all.greatest, places), Align::centre));
    }
    Table table = table_with(heads);
    table.look.padding = 1.6;
    table.head.push_back(std::move(limits));
    for (const std::size_t index : group.records) {
        Row& row = table.rows.emplace_back(
            Row{text_cell(std::to_string(index + 1), Align::centre), text_cell(records[index].result.serial)});
        for (std::size_t column = 0; column < columns.size(); ++column) {
            row.push_back(value_cell(records[index], columns[column].first->name, decimals[column]));
        }
    }
    if (group.records.size() > 1) {
        table.rows.insert(table.rows.end(), {means, ranges});
    }
    return table;
}

}  // namespace

bool add_value_tables(Flow& flow, Records records, const std::function<bool(const Measurement&)>& wanted) {
    bool added = false;
    for (const ValueGroup& group : group_by_limits(records, wanted)) {
        if (added) {
            add_subheading(flow, {"Samples that were judged by other limits", "按其他规格判定的样品"});
        }
        std::span<const ValueColumn> rest = group.columns;
        for (std::size_t tables = (rest.size() + most_value_columns - 1) / most_value_columns; tables > 0; --tables) {
            const std::size_t columns = (rest.size() + tables - 1) / tables;
            flow.space(rest.size() < group.columns.size() ? 8 : 0);
            Table table = value_table(records, group, rest.first(columns));
            widen_to_fit(table, 1, flow.width());
            flow.add(table);
            rest = rest.subspan(columns);
            added = true;
        }
    }
    return added;
}

void add_value_summary(Flow& flow, Records records) {
    std::vector<ValueColumn> columns;
    for (const TestRecord& record : records) {
        for (const Measurement* value : valid_values(record)) {
            add_to_columns(columns, *value);
        }
    }
    if (columns.empty()) {
        return;
    }
    const Align centre = Align::centre;
    Table table = table_with({{{"Measurement", "测量项目"}, 3.6},
                              {{"Limits", "规格"}, 1.5, centre},
                              {{"Units", "数量"}, 0.8, centre},
                              {{"Minimum", "最小"}, 1.15, centre},
                              {{"Mean", "平均"}, 1, centre},
                              {{"Maximum", "最大"}, 1.2, centre},
                              {{"Std dev.", "标准差"}, 1, centre},
                              {{"Ppk", "性能指数"}, 1, centre},
                              {{"Failed", "超规"}, 0.85, centre}});
    for (const ValueColumn& column : columns) {
        const Measurement& first = *column.first;
        const inspection::Summary all = inspection::summarise(column.values);
        const auto figure = [&](std::optional<double> value, int places) {
            return text_cell(fixed_figure(value, places), centre);
        };
        const int places = column.decimals();
        const std::optional<double> ppk =
            inspection::capability(all.mean, all.deviation, {first.min, first.max}).actual;
        table.rows.push_back(
            {text_cell(label_with_unit(first).line()), text_cell(limits_text(first.min, first.max), centre),
             count_cell(std::ssize(column.values)), figure(all.least, places), figure(all.mean, places),
             figure(all.greatest, places),
             figure(all.count > 1 ? std::optional(all.deviation) : std::nullopt, places + 1),
             all.count >= fewest_for_ppk && ppk > 99.0 ? text_cell("> 99", centre)
                                                       : figure(all.count >= fewest_for_ppk ? ppk : std::nullopt, 2),
             count_cell(column.failed, Tone::alarm)});
    }
    add_heading(flow, {"MEASUREMENTS", "测量结果"});
    flow.add(table);
}

void add_measurements(Flow& flow, const inspection::UnitResult& result) {
    Table table = table_with({{{"Measurement", "测量项目"}, 3},
                              {{"Value", "测量值"}, 2, Align::centre},
                              {{"Limits", "规格"}, 1.6, Align::centre},
                              {{"Result", "判定"}, 1.6, Align::centre},
                              {{"Note", "说明"}, 3}});
    for (const Measurement& entry : result.measurements) {
        const int places = decimals_for(entry.value.value_or(0));
        const bool spread = entry.value && entry.uncertainty >= 0.5 * std::pow(10, -places);
        const std::string value =
            fixed_figure(entry.value, places) + (spread ? " ± " + fixed_figure(entry.uncertainty, places) : "");
        table.rows.push_back({text_cell(measurement_label(entry.name).line()),
                              text_cell(with_unit(value, entry.unit), Align::centre),
                              text_cell(with_unit(limits_text(entry.min, entry.max), entry.unit), Align::centre),
                              text_cell(label_of(entry.outcome).line(), Align::centre, tone_of(entry.outcome)),
                              {{{label_of(entry.note).stacked(), styles::small}}}});
    }
    flow.add(table);
}

}  // namespace lcdqa::reports
