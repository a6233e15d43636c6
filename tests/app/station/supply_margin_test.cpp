#include <boost/test/unit_test.hpp>

#include <algorithm>

#include "app/station/rig.hpp"
#include "db/database.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "inspection/catalogue/steps.hpp"
#include "tests/app/virtual_bench_of.hpp"
#include "tests/fixtures/reference_fixture.hpp"

namespace lcdqa::app {
BOOST_AUTO_TEST_SUITE(supply_margin)

using inspection::Outcome;
using inspection::Verdict;

/// A fixture with a supply, and a person who judges the patterns.
struct SuppliedLine : Attendant {
    std::optional<bool> pattern_is_right(const modules::Pattern& pattern) override { return pattern.name != wrong; }

    inspection::UnitResult test(const std::string& module, const std::vector<std::string>& faults = {}) {
        const auto open_bench = [] {
            return std::make_unique<fixtures::virtual_bench::VirtualBench>(
                testing::reference_fixture_with(testing::two_channel_supply),
                fixtures::virtual_bench::BenchOptions{.camera = false});
        };
        Station station({.module = module, .open_bench = open_bench});
        inspection::UnitResult result = station.test(
            {.serial = "A1", .operator_name = "QA", .virtual_unit = {.faults = faults}, .attendant = this}, database);
        BOOST_TEST(!testing::virtual_bench_of(station.rig()).powered());
        BOOST_TEST(testing::virtual_bench_of(station.rig()).violations().empty());
        return result;
    }

    static Outcome margin_of(const inspection::UnitResult& result) {
        const auto found = std::ranges::find(result.steps, inspection::steps::supply_margin, &inspection::Step::name);
        BOOST_REQUIRE(found != result.steps.end());
        return found->outcome;
    }

    static std::string supply_at(const inspection::UnitResult& result, const std::string& end) {
        const inspection::Measurement* const current = result.measurement("supply_current_at_" + end);
        return current != nullptr ? current->note : "";
    }

    std::string wrong;
    testing::TempFolder folder;
    db::Database database{folder / "records.db"};
};

BOOST_FIXTURE_TEST_CASE(each_end_that_the_datasheet_gives_is_tried, SuppliedLine) {
    const inspection::UnitResult both = test("JHB7021A");
    BOOST_CHECK(both.verdict == Verdict::pass);
    BOOST_TEST(supply_at(both, "least").starts_with("VDD 4.8"));
    BOOST_TEST(supply_at(both, "greatest").starts_with("VDD 5.2"));

    const inspection::UnitResult at_its_rating = test("JHB2004F");
    BOOST_CHECK(at_its_rating.verdict == Verdict::pass);
    BOOST_TEST(supply_at(at_its_rating, "least").empty());
    BOOST_TEST(supply_at(at_its_rating, "greatest").starts_with("VDD 5.4"));

    BOOST_CHECK(margin_of(test("GB082B")) == Outcome::not_run);
}

BOOST_FIXTURE_TEST_CASE(a_wrong_picture_or_an_overload_at_either_end_fails_the_unit, SuppliedLine) {
    wrong = "least-supply";
    BOOST_CHECK(test("JHB7021A").verdict == Verdict::fail);
    wrong.clear();
    const inspection::UnitResult overloaded = test("JHB7021A", {"idd=32"});
    BOOST_CHECK(overloaded.verdict == Verdict::fail && margin_of(overloaded) == Outcome::fail);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::app
