#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <random>

#include "common/text/table.hpp"
#include "inspection/sampling/draw.hpp"
#include "inspection/sampling/risk.hpp"
#include "inspection/sampling/switching.hpp"
#include "tests/support/reference_data.hpp"

namespace lcdqa::inspection {
namespace {

using boost::test_tools::tolerance;
using common::TableFile;
using common::TableRow;

TableFile quality_table(std::string_view name) {
    return TableFile::read(testing::reference_data() / "quality" / name, {});
}

int whole_cell(const TableFile& table, const TableRow& row, std::string_view column) {
    return std::stoi(table.text(row, column));
}

std::string n_ac_re(const SamplingPlan& plan) {
    return std::to_string(plan.table_n) + ' ' + std::to_string(plan.ac) + '/' + std::to_string(plan.re);
}

SamplingPlan plan_at(int lot_size, std::string_view aql, Severity severity = Severity::normal,
                     Standard standard = Standard::z1_4) {
    return sampling_plan(lot_size, Aql::parse(aql), standard, Level::two, severity);
}

SamplingPlan plan_of_letter(char letter, Aql aql, Standard standard, Severity severity) {
    for (const Level level : {Level::two, Level::three}) {
        for (const int size : {2, 9, 16, 26, 51, 91, 151, 281, 501, 1201, 3201, 10'001, 35'001, 150'001, 500'001}) {
            if (const SamplingPlan plan = sampling_plan(size, aql, standard, level, severity);
                plan.code_letter == letter) {
                return plan;
            }
        }
    }
    throw std::logic_error("no lot has that letter");
}

/// Returns how many cells it compared.
int compare_master_table(std::string_view file, Standard standard, const std::vector<Severity>& severities) {
    const TableFile table = quality_table(file);
    int compared = 0;
    for (const TableRow& row : table.rows()) {
        const auto severity = common::parse_named<Severity>(table.text(row, "severity"), file);
        const char letter = table.text(row, "code_letter").front();
        const Aql aql = Aql::parse(table.text(row, "aql"));
        if (std::ranges::count(severities, severity) == 0) {
            continue;
        }
        const bool iso_differs =
            standard == Standard::iso2859 && severity == Severity::tightened && letter == 'A' && aql.text() == "10";
        const std::string printed = table.text(row, "n") + ' ' + table.text(row, "ac") + '/' + table.text(row, "re");
        const std::string ours = n_ac_re(plan_of_letter(letter, aql, standard, severity));
        BOOST_TEST(ours == (iso_differs ? "2 0/1" : printed), table.place(row) << ": " << ours);
        ++compared;
    }
    return compared;
}

BOOST_AUTO_TEST_SUITE(plans)

BOOST_AUTO_TEST_CASE(every_code_letter_matches_at_both_ends_of_its_range, *testing::needs_reference_data()) {
    const TableFile table = quality_table("code_letters.csv");
    BOOST_TEST(table.rows().size() == 15U);
    for (const TableRow& row : table.rows()) {
        const int most = table.text(row, "lot_max").empty() ? max_lot_size : whole_cell(table, row, "lot_max");
        for (const auto& [level, name, words] : names(Level{})) {
            for (const int size : {whole_cell(table, row, "lot_min"), most}) {
                BOOST_TEST(sampling_plan(size, Aql(), Standard::z1_4, level).code_letter ==
                           table.text(row, name).at(0));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(every_cell_of_the_master_tables_matches, *testing::needs_reference_data()) {
    using enum Severity;
    BOOST_TEST(compare_master_table("single_plans.csv", Standard::z1_4, {normal, tightened, reduced}) == 768);
    BOOST_TEST(compare_master_table("single_plans.csv", Standard::iso2859, {normal, tightened}) == 512);
    BOOST_TEST(compare_master_table("iso2859_reduced_plans.csv", Standard::iso2859, {reduced}) == 256);
}

BOOST_AUTO_TEST_CASE(every_limit_number_matches, *testing::needs_reference_data()) {
    const TableFile table = quality_table("limit_numbers.csv");
    BOOST_TEST(table.rows().size() == 251U);
    for (const TableRow& row : table.rows()) {
        const int most = table.text(row, "units_max").empty() ? 1'000'000 : whole_cell(table, row, "units_max");
        for (const int units : {whole_cell(table, row, "units_min"), most}) {
            const std::optional<int> limit = limit_number(units, Aql::parse(table.text(row, "aql")));
            BOOST_TEST((limit ? std::to_string(*limit) : "*") == table.text(row, "limit"), table.place(row));
        }
    }
}

BOOST_AUTO_TEST_CASE(an_arrow_changes_the_sample_with_the_numbers) {
    BOOST_TEST(n_ac_re(plan_at(400, "0.65")) == "80 1/2");
    BOOST_TEST(n_ac_re(plan_at(400, "2.5")) == "50 3/4");
    BOOST_TEST(n_ac_re(plan_at(200, "0.65")) == "20 0/1");
    BOOST_TEST(n_ac_re(plan_at(400, "0.65", Severity::tightened)) == "125 1/2");
    BOOST_TEST(n_ac_re(plan_at(600'000, "0.025", Severity::tightened)) == "3150 1/2");
    BOOST_TEST(n_ac_re(plan_at(1000, "2.5", Severity::reduced)) == "32 2/5");
    BOOST_TEST(n_ac_re(plan_at(1000, "2.5", Severity::reduced, Standard::iso2859)) == "32 3/4");
    BOOST_TEST(plan_at(400, "0.65").code_letter == 'H');
    BOOST_TEST(plan_at(12, "0.65").n == 12);
    BOOST_TEST(plan_at(1, "2.5").n == 1);
}

BOOST_AUTO_TEST_CASE(every_zero_acceptance_plan_matches) {
    const std::vector<std::array<int, 3>> published = {
        {8, 8, 5},        {15, 15, 5},      {25, 20, 5},       {50, 20, 5},        {90, 20, 7},
        {150, 20, 11},    {280, 20, 13},    {500, 47, 16},     {1200, 47, 19},     {3200, 53, 23},
        {10'000, 68, 29}, {35'000, 77, 35}, {150'000, 96, 40}, {500'000, 119, 40}, {500'001, 143, 40}};
    for (const auto& [size, major, minor] : published) {
        BOOST_TEST(plan_at(size, "0.65", Severity::normal, Standard::c0).n == major);
        BOOST_TEST(n_ac_re(plan_at(size, "2.5", Severity::normal, Standard::c0)) == std::to_string(minor) + " 0/1");
    }
}

BOOST_AUTO_TEST_CASE(what_the_tables_lack_is_refused) {
    BOOST_CHECK_THROW(plan_at(0, "0.65"), common::InputError);
    BOOST_CHECK_THROW(plan_at(100, "0.6"), common::InputError);
    BOOST_CHECK_THROW(plan_at(100, "1.0", Severity::normal, Standard::c0), common::InputError);
    BOOST_CHECK_THROW(plan_at(100, "2.5", Severity::tightened, Standard::c0), common::InputError);
    for (const std::string_view spelling : {"0.65", ".650", "0,65", " 0.65 %"}) {
        BOOST_TEST(Aql::parse(spelling).text() == "0.65");
    }
}

BOOST_AUTO_TEST_CASE(published_operating_characteristics_match, *boost::unit_test::tolerance(2e-7)) {
    // The manual of CRAN's AcceptanceSampling.
    BOOST_TEST(binomial_acceptance(20, 0, 0.05) == 0.35848592);
    BOOST_TEST(binomial_acceptance(20, 0, 0.15) == 0.03875953);
    BOOST_TEST(binomial_acceptance(10, 3, 0.01) == 0.9999980);
    BOOST_TEST(binomial_acceptance(10, 3, 0.05) == 0.9989715);
    BOOST_TEST(binomial_acceptance(10, 3, 0.10) == 0.9872048);
    // 7 CFR 42.140 reads 26 % and about 99 % off its curve.
    BOOST_TEST(poisson_acceptance(500, 3, 0.01) == 0.265026, tolerance(2e-6));
    BOOST_TEST(poisson_acceptance(500, 3, 0.001) == 0.998248, tolerance(2e-6));
}

BOOST_AUTO_TEST_CASE(a_plan_has_its_risks, *boost::unit_test::tolerance(1e-6)) {
    BOOST_TEST(acceptance_probability(plan_at(1000, "0.65"), 0.0065) == 0.904158);
    BOOST_TEST(acceptance_probability(plan_at(1000, "2.5", Severity::reduced), 0.05) == 0.979646);
    BOOST_TEST(quality_accepted_with(plan_at(1000, "0.65"), 0.10) == 0.04775, tolerance(2e-4));
    BOOST_TEST(quality_accepted_with(plan_at(5000, "2.5"), 0.95) == 0.03115, tolerance(2e-4));
    BOOST_TEST(quality_accepted_with(plan_at(1, "10"), 0.10) == 1.0);
    BOOST_TEST(hypergeometric_acceptance(80, 1, 1000, 10) == 0.812642);
    BOOST_TEST(hypergeometric_acceptance(20, 1, 20, 2) == 0.0);
    BOOST_TEST(binomial_acceptance(20, 0, 0) == 1.0);
    BOOST_TEST(binomial_acceptance(20, 0, 1) == 0.0);
}

BOOST_AUTO_TEST_CASE(the_draw_is_repeatable_and_favours_no_unit) {
    // The order of `printf 7:A | sha256sum` and so on.
    BOOST_TEST(common::join(drawn_order({"A", "B", "C", "D", "E"}, 7), "") == "ACBDE");
    BOOST_TEST(common::join(drawn_order({"E", "D", "C", "B", "A"}, 7), "") == "ACBDE");
    std::map<std::string, int> drawn_first;
    for (std::uint32_t seed = 0; seed < 1000; ++seed) {
        ++drawn_first[drawn_order({"A", "B", "C", "D"}, seed).front()];
    }
    for (const std::string serial : {"A", "B", "C", "D"}) {
        BOOST_TEST(std::abs(drawn_first[serial] - 250) < 55);  // Four standard deviations.
    }
}

BOOST_AUTO_TEST_SUITE_END()

/// Lots of one size, each sampled at the severity that is due.
struct LotStream {
    Standard standard = Standard::z1_4;
    std::string aql = "2.5";
    int size = 1000;  // Normal 80, 5/6; tightened 80, 3/4; reduced 32, 2/5.
    Switching switching;

    SamplingPlan plan() const { return plan_at(size, aql, switching.state().severity, standard); }
    std::string where() const {
        const SwitchingState& state = switching.state();
        return state.discontinued ? "discontinued" : state.may_reduce ? "may reduce" : common::name_of(state.severity);
    }
    /// A digit is a lot's count of defectives; + approves reduced inspection, and ! records a corrective action.
    std::string after(std::string_view events) {
        for (const char event : events) {
            if (event == '+') {
                switching.approve_reduced("QA");
            } else if (event == '!') {
                switching.resume("QA");
            } else if (event != ' ') {
                switching.record(plan(), event - '0', "L");
            }
        }
        return where();
    }
};

/// The rules as the standard words them, over the whole list of counts since the last switch.
std::string due_by_the_text(const SamplingPlan& plan, const std::vector<int>& counts) {
    const auto rejected_in_last = [&](std::size_t lots) {
        return std::count_if(counts.rbegin(), counts.rbegin() + static_cast<long>(std::min(lots, counts.size())),
                             [&](int count) { return count >= plan.re; });
    };
    if (plan.severity == Severity::reduced) {
        return counts.back() > plan.ac ? "normal" : "reduced";
    }
    if (plan.severity == Severity::tightened) {
        return rejected_in_last(counts.size()) >= 5             ? "discontinued"
               : counts.size() >= 5 && rejected_in_last(5) == 0 ? "normal"
                                                                : "tightened";
    }
    if (rejected_in_last(5) >= 2) {
        return "tightened";
    }
    if (counts.size() < 10 || rejected_in_last(10) > 0) {
        return "normal";
    }
    const bool earned = plan.standard == Standard::iso2859 ? *std::max_element(counts.end() - 10, counts.end()) <= 3
                                                           : std::accumulate(counts.end() - 10, counts.end(), 0) <= 14;
    return earned ? "may reduce" : "normal";
}

BOOST_AUTO_TEST_SUITE(switching_rules)

BOOST_AUTO_TEST_CASE(each_rule_turns_on_its_last_lot) {
    const std::vector<std::pair<std::string_view, std::string_view>> histories = {{"6", "normal"},
                                                                                  {"66", "tightened"},
                                                                                  {"60006", "tightened"},
                                                                                  {"600006", "normal"},
                                                                                  {"55555", "normal"},
                                                                                  {"66 3333", "tightened"},
                                                                                  {"66 33333", "normal"},
                                                                                  {"66 0000 4 0000", "tightened"},
                                                                                  {"66 00000 6", "normal"},
                                                                                  {"66 4040404", "tightened"},
                                                                                  {"66 404040404", "discontinued"},
                                                                                  {"66 44444 00000", "discontinued"},
                                                                                  {"66 44444 ! 4444", "tightened"},
                                                                                  {"! 0", "normal"},
                                                                                  {"000000000 +", "normal"},
                                                                                  {"5540000000", "may reduce"},
                                                                                  {"5550000000", "normal"},
                                                                                  {"5550000000 0", "may reduce"},
                                                                                  {"0000000000 6", "normal"},
                                                                                  {"0000000000 + 222", "reduced"},
                                                                                  {"0000000000 + 3", "normal"},
                                                                                  {"0000000000 + 5 6", "normal"}};
    for (const auto& [history, expected] : histories) {
        BOOST_TEST(LotStream().after(history) == expected, history << " should end on " << expected);
    }
}

BOOST_AUTO_TEST_CASE(small_samples_reach_back_past_ten_lots) {
    LotStream stream{.aql = "0.65", .size = 100};  // 20 a lot, and the first limit number needs 320.
    BOOST_TEST(stream.after(std::string(15, '0')) == "normal");
    BOOST_TEST(stream.after("0") == "may reduce");
}

BOOST_AUTO_TEST_CASE(the_iso_score_gives_three_or_two_a_lot) {
    LotStream threes{.standard = Standard::iso2859};
    BOOST_TEST(threes.after("333333333") == "normal");
    BOOST_TEST(threes.switching.state().score == 27);
    BOOST_TEST(threes.after("3") == "may reduce");
    BOOST_TEST(threes.after("4") == "normal");
    BOOST_TEST(threes.switching.state().score == 0);

    LotStream twos{.standard = Standard::iso2859, .aql = "0.65"};
    BOOST_TEST(twos.after(std::string(14, '1')) == "normal");
    BOOST_TEST(twos.after("1") == "may reduce");
}

BOOST_AUTO_TEST_CASE(lots_opened_on_normal_do_not_end_a_tightened_spell) {
    LotStream stream;
    stream.after("66");
    for (int lot = 0; lot < 5; ++lot) {
        stream.switching.record(plan_at(1000, "2.5"), 0, "early");
    }
    BOOST_TEST(stream.where() == "tightened");
}

BOOST_AUTO_TEST_CASE(seeded_histories_switch_as_the_text_says) {
    std::map<std::string, int> seen;
    for (unsigned seed = 0; seed < 40; ++seed) {
        std::mt19937 random(seed);
        LotStream stream{.standard = seed % 2 == 0 ? Standard::z1_4 : Standard::iso2859};
        std::vector<int> counts;
        for (int lot = 0; lot < 200; ++lot) {
            const SamplingPlan plan = stream.plan();
            counts.push_back(std::binomial_distribution(plan.n, lot / 40 % 2 == 0 ? 0.015 : 0.06)(random));
            stream.switching.record(plan, counts.back(), "L");
            BOOST_REQUIRE_EQUAL(stream.where(), due_by_the_text(plan, counts));
            ++seen[stream.where()];
            const bool stopped = stream.switching.state().discontinued;
            stream.after(random() % 2 == 0 ? "!+" : "!");
            if (stopped || stream.plan().severity != plan.severity) {
                counts.clear();
            }
        }
    }
    BOOST_TEST(seen.size() == 5U);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::inspection
