// The gauge study is AIAG's (MSA, 4th edition). The rest are Montgomery's, as the R package qcc prints them.

#include <cmath>

#include "common/text/table.hpp"
#include "inspection/statistics/gauge_file.hpp"
#include "inspection/statistics/process_file.hpp"
#include "tests/support/reference_data.hpp"

namespace lcdqa::inspection {
BOOST_AUTO_TEST_SUITE(published, *testing::needs_reference_data())

namespace {

using Labels = std::vector<std::string>;

std::filesystem::path example(const char* name) {
    return testing::reference_data() / "quality" / name;
}

ProcessSeries example_series(const char* name) {
    return std::get<ProcessSeries>(read_process_file(example(name)).data);
}

Labels breaking(const ControlChart& chart, NelsonRule rule) {
    Labels labels;
    for (const ChartPoint& point : chart.points) {
        if (std::ranges::count(point.broken_rules, rule) > 0) {
            labels.push_back(point.label);
        }
    }
    return labels;
}

void check_figures(const std::vector<double>& found, const std::vector<double>& printed, double margin) {
    BOOST_REQUIRE(found.size() == printed.size());
    for (std::size_t index = 0; index < found.size(); ++index) {
        BOOST_TEST(std::abs(found[index] - printed[index]) <= margin, found[index] << " is not " << printed[index]);
    }
}

void check_limits(const ControlChart& chart, const std::vector<double>& printed, double margin) {
    const ChartPoint& point = chart.points.back();
    check_figures({point.lower, point.centre, point.upper}, printed, margin);
}

}  // namespace

BOOST_AUTO_TEST_CASE(aiag_gauge_study) {
    const GaugeStudy study = study_gauge(read_gauge_file(example("grr_aiag.csv")).readings);
    std::vector<double> squares;
    std::vector<double> freedom;
    for (const AnovaRow& row : study.anova) {
        squares.push_back(row.sum_of_squares);
        freedom.push_back(static_cast<double>(row.freedom));
    }
    check_figures(squares, {88.3619, 3.1673, 0.3590, 2.7589, 94.6471}, 5e-5);
    check_figures(freedom, {9, 2, 18, 60, 89}, 0);
    check_figures({*study.anova[0].f, *study.anova[1].f, *study.anova[2].f, *study.anova[2].p_value},
                  {492.291, 79.406, 0.434, 0.974}, 5e-4);
    BOOST_TEST(!study.interaction_kept);
    check_figures({study.ev, study.av, study.grr, study.pv, study.tv}, {0.199933, 0.226838, 0.302372, 1.042327, 1.0853},
                  1e-6);
    check_figures({study.percent_grr}, {27.86}, 0.005);
    BOOST_TEST(*study.ndc == 4);
    BOOST_TEST((study.rating == GaugeRating::marginal));
}

BOOST_AUTO_TEST_CASE(piston_ring_charts_and_run_rules) {
    const VariablesCharts charts = study_process(example_series("pistonrings.csv")).charts;
    check_figures({charts.sigma_within}, {0.009785039}, 1e-9);
    check_limits(charts.location, {73.988048, 74.001176, 74.014304}, 1e-6);
    // d3 has five decimals, and half of the last is worth 1.5e-7 here.
    check_limits(charts.spread, {0, 0.02276, 0.04812533}, 2e-7);
    BOOST_TEST(breaking(charts.location, NelsonRule::beyond_limits) == (Labels{"37", "38", "39"}));
    BOOST_TEST(breaking(charts.location, NelsonRule::two_of_three) == (Labels{"35", "37", "38", "39", "40"}));
    BOOST_TEST(breaking(charts.location, NelsonRule::four_of_five) == (Labels{"35", "38", "39", "40"}));
    for (const NelsonRule rule :
         {NelsonRule::one_side, NelsonRule::trend, NelsonRule::zigzag, NelsonRule::hugging, NelsonRule::mixture}) {
        BOOST_TEST(breaking(charts.location, rule).empty());
    }
    BOOST_TEST(breaking(charts.spread, NelsonRule::beyond_limits).empty());
}

BOOST_AUTO_TEST_CASE(piston_ring_capability) {
    ProcessSeries rings = example_series("pistonrings.csv");
    const auto check = [&rings](SpecLimits limits, const std::vector<double>& printed) {
        rings.limits = limits;
        const CapabilityIndices found = study_process(rings).within;
        check_figures({*found.potential, *found.lower, *found.actual, *found.on_target}, printed, 1e-6);
    };
    check({73.99, 74.01, 74}, {0.340656, 0.380717, 0.300595, 0.338222});
    check({73.95, 74.05, 74.02}, {1.703281, 1.743342, 1.663219, 0.785596});
    check({73.95, 74.05, 74}, {1.703281, 1.743342, 1.663219, 1.691111});
    const CapabilityIndices overall = study_process(rings).overall;
    check_figures({*overall.potential, *overall.actual}, {1.655086, 1.616159}, 1e-6);
}

BOOST_AUTO_TEST_CASE(orange_juice_p_chart) {
    auto samples = std::get<std::vector<CountedSample>>(read_process_file(example("orangejuice.csv")).data);
    check_limits(p_chart(samples), {0.05242755, 0.2313333, 0.4102391}, 1e-7);
    BOOST_TEST(breaking(p_chart(samples), NelsonRule::beyond_limits) == (Labels{"15", "23", "41"}));
    samples[14].baseline = samples[22].baseline = false;
    check_limits(p_chart(samples), {0.04070284, 0.215, 0.3892972}, 1e-7);
    BOOST_TEST(breaking(p_chart(samples), NelsonRule::beyond_limits) == (Labels{"15", "21", "23", "41"}));
}

BOOST_AUTO_TEST_CASE(viscosity_individuals_chart) {
    ProcessSeries batches = example_series("viscosity.csv");
    VariablesCharts charts = study_process(batches).charts;
    check_figures({charts.sigma_within}, {0.5076521}, 1e-7);
    check_limits(charts.location, {32.56504, 34.088, 35.61096}, 1e-5);
    check_limits(charts.spread, {0, 0.572632, 1.870787}, 2e-4);  // The printed D4 has three decimals.
    BOOST_TEST(breaking(charts.location, NelsonRule::beyond_limits) == Labels{"4"});
    BOOST_TEST(breaking(charts.spread, NelsonRule::beyond_limits) == Labels{"4"});

    batches.values[3].baseline = false;
    charts = study_process(batches).charts;
    check_figures({charts.sigma_within}, {0.4117415}, 1e-7);
    check_limits(charts.location, {32.75425, 33.98947, 35.2247}, 1e-5);
    BOOST_TEST(breaking(charts.location, NelsonRule::beyond_limits) == (Labels{"4", "28"}));
}

BOOST_AUTO_TEST_CASE(range_constants_agree_with_the_table) {
    const auto table = common::TableFile::read(example("control_chart_constants.csv"), {{"n"}, {"d2"}, {"c4"}});
    BOOST_TEST(table.rows().size() == largest_subgroup - 1);
    for (const common::TableRow& row : table.rows()) {
        // By place, because the table has both d3 and D3.
        const RangeConstants constants = range_constants(std::stoul(row.cells[0]));
        check_figures({constants.d2}, {std::stod(row.cells[1])}, 0.000501);
        check_figures({constants.d3}, {std::stod(row.cells[2])}, 1e-9);
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::inspection
