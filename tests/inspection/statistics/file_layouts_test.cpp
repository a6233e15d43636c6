// One table, written in many ways, must give the clean result or a refusal that names the cause.

#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <random>

#include <fmt/core.h>

#include "inspection/statistics/gauge_file.hpp"
#include "inspection/statistics/process_file.hpp"
#include "tests/support/code_pages.hpp"
#include "tests/support/support.hpp"
#include "tests/support/workbooks.hpp"

namespace lcdqa::inspection {
namespace {

using testing::Grid;
using GridRow = std::vector<std::string>;

struct Vocabulary {
    const char* code_page;
    GridRow titles, remarks, summaries, values, parts, operators;
    std::string trial, subgroup;
};

const std::vector<Vocabulary> vocabularies{
    {"CP1252",
     {"Bore of März, line 2", "Sample data", "Größe"},
     {"Batch (new)", "value", "max", "new tool; 3 mm", "Operator"},
     {"Average", "Std Dev", "Total", "Range", "MEAN:"},
     {"Value", "Readings", "Bore (µm)"},
     {"Part", "Parts", "SN", "Part No."},
     {"Operator", "Appraisers", "Op"},
     "Trial",
     "Sample"},
    {"GBK",
     {"三月测量记录", "样品"},
     {"换刀", "测量值", "平均"},
     {"平均值", "合计", "标准差", "极差"},
     {"测量值", "直径"},
     {"零件", "零件号"},
     {"操作员", "评价人"},
     "次数",
     "子组"},
    {"BIG5",
     {"三月測量記錄"},
     {"換刀", "樣品"},
     {"平均值", "合計", "標準差"},
     {"測量值", "直徑"},
     {"零件", "樣品"},
     {"操作員"},
     "Trial",
     "Subgroup"},
    {"CP932",
     {"三月の測定記録"},
     {"工具交換"},
     {"平均", "合計"},
     {"Value", "直径"},
     {"Part"},
     {"Operator"},
     "Trial",
     "Subgroup"},
    {"CP949", {"측정 기록"}, {"공구 교환"}, {"Mean"}, {"Value", "직경"}, {"Part"}, {"Operator"}, "Trial", "Subgroup"},
    {"CP1251",
     {"Журнал измерений"},
     {"новая партия"},
     {"Mean"},
     {"Value", "Диаметр"},
     {"Part"},
     {"Operator"},
     "Trial",
     "Subgroup"}};

class SheetWriter {
public:
    explicit SheetWriter(unsigned seed)
        : random_(seed), words_(vocabularies[seed % 2 == 0 ? 0 : below(vocabularies.size())]) {}

    std::size_t below(std::size_t count) { return random_() % count; }
    bool sometimes() { return below(3) == 0; }
    const std::string& any(const GridRow& choices) { return choices[below(choices.size())]; }
    std::string reading() { return fmt::format("{}.{:02}", 9 + below(2), below(100)); }

    /// `values` has a row for each subgroup.
    Grid process(const Grid& values) {
        const std::size_t layout = below(3);
        Grid grid{{words_.subgroup}};
        if (layout == 0) {
            grid[0].push_back(any(words_.values));
        }
        for (std::size_t group = 0; group < values.size(); ++group) {
            const std::string name = std::to_string(group + 1);
            for (std::size_t i = 0; i < values[group].size(); ++i) {
                const std::string& value = values[group][i];
                if (layout == 0) {
                    grid.push_back({merged_ && i > 0 ? "" : name, value});
                } else if (layout == 1) {
                    put(grid, group + 1, i + 1, name, fmt::format("Obs {}", i + 1), value);
                } else {
                    put(grid, i + 1, group + 1, fmt::format("x{}", i + 1), name, value);
                }
            }
        }
        return grid;
    }

    /// `values` has a row for each part, with each operator's two trials in turn.
    Grid gauge(const Grid& values) {
        const std::size_t layout = below(3);
        Grid grid{{any(words_.operators), layout == 2 ? words_.trial : any(words_.parts)}};
        if (layout == 0) {
            grid[0].insert(grid[0].end(), {words_.trial, any(words_.values)});
        }
        for (std::size_t person = 0; person < values[0].size() / 2; ++person) {
            const std::size_t start = grid.size();
            for (std::size_t part = 0; part < values.size(); ++part) {
                for (std::size_t trial = 0; trial < 2; ++trial) {
                    const std::string& value = values[part][person * 2 + trial];
                    const std::string part_name = std::to_string(part + 1);
                    const std::string trial_name = std::to_string(trial + 1);
                    if (layout == 0) {
                        grid.push_back({"", part_name, trial_name, value});
                    } else if (layout == 1) {
                        put(grid, start + part, trial + 2, part_name, words_.trial + ' ' + trial_name, value, 1);
                    } else {
                        put(grid, start + trial, part + 2, trial_name, part_name, value, 1);
                    }
                }
            }
            for (std::size_t row = start; row < (merged_ ? start + 1 : grid.size()); ++row) {
                grid[row][0] = GridRow{"Ann", "Max", "Li"}[person];
            }
        }
        return grid;
    }

    /// Adds remarks, totals and titles, and saves the whole.
    std::string save(Grid grid) {
        const std::size_t width = grid[0].size();
        if (sometimes()) {
            grid[0].emplace_back("Note");
            grid[1 + below(grid.size() - 1)].push_back(any(words_.remarks));
        }
        if (sometimes()) {
            grid.insert(grid.begin() + static_cast<long>(2 + below(grid.size() - 2)),
                        sometimes() ? grid[0] : GridRow());
        }
        grid.resize(grid.size() + below(2));
        for (std::size_t count = below(3); count > 0; --count) {
            grid.push_back({any(words_.summaries)});
            grid.back().resize(width);
            grid.back().back() = reading();
        }
        if (sometimes()) {
            grid.push_back({"Checked by: Li"});
        }
        const Grid head =
            below(2) == 0 ? Grid{{any(words_.titles)}} : Grid{{"Part:", "1234"}, {"Date", "2026-03-01"}, {"USL", "11"}};
        if (below(2) == 0) {
            grid.insert(grid.begin(), below(2), GridRow());
            grid.insert(grid.begin(), head.begin(), head.end());
        }
        filled_rows = std::ranges::count_if(grid, [](const GridRow& row) { return !row.empty(); });
        return below(4) == 0 ? as_workbook(grid) : as_text(grid);
    }

    std::size_t filled_rows = 0;
    std::string shown;  ///< For a failure's message.

private:
    static void put(Grid& grid, std::size_t row, std::size_t column, const std::string& label,
                    const std::string& heading, const std::string& value, std::size_t label_column = 0) {
        grid.resize(std::max(grid.size(), row + 1));
        for (const std::size_t each : {std::size_t{0}, row}) {
            grid[each].resize(std::max(grid[each].size(), column + 1));
        }
        grid[0][column] = heading;
        grid[row][label_column] = label;
        grid[row][column] = value;
    }

    std::string as_workbook(Grid grid) {
        as_text(grid);
        const std::size_t margin = below(2);
        for (GridRow& row : grid) {
            row.insert(row.begin(), margin, "");
        }
        shown += fmt::format("(as a workbook, from column {})", margin + 1);
        return testing::workbook_of(
            {{{"Notes", testing::sheet_xml({{"Read me"}})}, {"Data", testing::sheet_xml(grid)}}});
    }

    std::string as_text(const Grid& grid) {
        const std::string separator(1, ",;\t|"[below(4)]);
        const bool decimal_comma = sometimes();
        const bool quoted = sometimes();
        const std::size_t padded = below(2) * std::ranges::max(grid, {}, &GridRow::size).size();
        const char* line_end = sometimes() ? "\r\n" : "\n";
        shown.clear();
        for (GridRow row : grid) {
            row.resize(std::max(row.size(), padded));
            for (std::string& cell : row) {
                if (decimal_comma && common::parse_number(cell)) {
                    std::ranges::replace(cell, '.', ',');
                }
                cell = quoted || cell.find(separator) != std::string::npos ? '"' + cell + '"' : cell;
            }
            shown += common::join(row, separator) + line_end;
        }
        return testing::saved_as(shown, std::vector{"UTF-8", "UTF-16", words_.code_page, words_.code_page}[below(4)]);
    }

    std::mt19937 random_;
    const Vocabulary& words_;
    bool merged_ = below(2) == 0;
};

Grid random_readings(SheetWriter& writer, std::size_t rows, std::size_t columns) {
    Grid values(rows, GridRow(columns));
    for (GridRow& row : values) {
        std::ranges::generate(row, [&writer] { return writer.reading(); });
    }
    return values;
}

/// Puts the readings back in the shape that they were made in.
Grid process_read(const std::filesystem::path& file, common::TableReading& reading) {
    const ProcessFile read = read_process_file(file);
    reading = read.reading;
    Grid values;
    for (const SeriesValue& each : std::get<ProcessSeries>(read.data).values) {
        values.resize(std::max<std::size_t>(values.size(), common::parse_integer(each.subgroup).value_or(99)));
        values.at(common::parse_integer(each.subgroup).value_or(99) - 1).push_back(fmt::format("{:.2f}", each.value));
    }
    return values;
}

Grid gauge_read(const std::filesystem::path& file, common::TableReading& reading) {
    const GaugeFile read = read_gauge_file(file);
    reading = read.reading;
    Grid values;
    for (const GaugeReading& each : read.readings) {
        const auto part = static_cast<std::size_t>(common::parse_integer(each.part).value_or(99));
        const std::size_t place = std::string("AML").find(each.operator_name[0]) * 2 + (each.trial == "1" ? 0 : 1);
        values.resize(std::max(values.size(), part));
        values[part - 1].resize(std::max(values[part - 1].size(), place + 1));
        values[part - 1].at(place) += fmt::format("{:.2f}", each.value);
    }
    return values;
}

BOOST_FIXTURE_TEST_CASE(a_table_in_any_layout_is_read_whole_or_refused_with_its_cause, testing::TempFolder) {
    constexpr unsigned sheets = 400;
    unsigned refusals = 0;
    for (unsigned seed = 0; seed < sheets; ++seed) {
        SheetWriter writer(seed);
        const bool gauge = writer.below(2) == 0;
        const std::size_t rows = 3 + writer.below(8);
        const Grid values = random_readings(writer, rows, gauge ? 4 + 2 * writer.below(2) : 2 + writer.below(4));
        const std::filesystem::path file =
            write("t", writer.save(gauge ? writer.gauge(values) : writer.process(values)));
        try {
            common::TableReading reading;
            BOOST_TEST(((gauge ? gauge_read : process_read)(file, reading) == values), "seed " << seed
                                                                                               << " is misread:\n"
                                                                                               << writer.shown);
            BOOST_TEST(reading.rows_used + reading.rows_left_out() + 1 == writer.filled_rows,
                       "seed " << seed << " loses a row");
        } catch (const common::InputError& error) {
            ++refusals;
            BOOST_TEST((testing::contains(error.what(), "the encoding is ambiguous") ||
                        testing::contains(error.what(), "may be a summary")),
                       "seed " << seed << ": " << error.what() << '\n'
                               << writer.shown);
        }
    }
    BOOST_TEST_MESSAGE(refusals << " of " << sheets << " sheets were refused");
    BOOST_TEST(refusals < sheets / 50);
}

}  // namespace
}  // namespace lcdqa::inspection
