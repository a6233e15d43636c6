#include "db/maintenance/maintenance.hpp"
#include "db/results/results.hpp"
#include "db/results/trends.hpp"
#include "db/sqlite/disk.hpp"
#include "tests/db/probing.hpp"

namespace lcdqa::testing {
namespace {

using inspection::Outcome;
using inspection::UnitResult;
using inspection::Verdict;

constexpr std::int64_t one_day_ms = 86'400'000;

BOOST_FIXTURE_TEST_SUITE(storing, NewRecords)

BOOST_AUTO_TEST_CASE(a_result_comes_back_whole) {
    const UnitResult saved =
        save(sample_result("007'; DROP TABLE results;--", "批 1", {sample_missing_dot(), sample_spot()}));
    db::Database other(file);
    const UnitResult loaded = db::load_result(other, saved.id).value();
    BOOST_TEST(loaded.serial == saved.serial);
    BOOST_CHECK(loaded.started == saved.started && loaded.verdict == Verdict::fail && !loaded.fault);
    BOOST_TEST(common::join({loaded.module, loaded.lot, loaded.plan, loaded.station, loaded.fixture,
                             loaded.operator_name, loaded.software_version, loaded.calibration, loaded.reference},
                            "|") == "JHB12864C|批 1|full|line-1|reference|王芳|1.0|March|golden 7");
    const inspection::Measurement& idd = loaded.measurements.at(0);
    BOOST_CHECK(idd.value == 15.2 && idd.min == 0.05 && idd.max == 20 && idd.uncertainty == 0.1 && idd.unit == "mA");
    BOOST_CHECK(!loaded.measurements.at(1).value && loaded.measurements[1].outcome == Outcome::not_run);
    BOOST_CHECK(loaded.defects.at(0).elements == saved.defects[0].elements && !loaded.defects[0].mark);
    BOOST_CHECK(loaded.defects[0].cause == inspection::Cause::open_segment_line);
    const inspection::Mark mark = loaded.defects.at(1).mark.value();
    BOOST_CHECK(mark.pixel.x == 1204.3 && mark.pixel.y == 611 && mark.position.y.value == 12.3 && mark.driven_only);
    BOOST_CHECK(mark.diameter.value.value == 0.23 && mark.length.value.value == 0.26 &&
                mark.width.uncertainty.value == 0.03);
    BOOST_CHECK(loaded.defects[1].crop == saved.defects[1].crop && loaded.defects[1].limit == "D ≤ 0.2 mm");
    BOOST_CHECK(loaded.pictures.at(0).bytes == saved.pictures[0].bytes);
    BOOST_CHECK(loaded.steps.at(0).time == saved.steps[0].time && loaded.steps[0].note == "quick");
    BOOST_CHECK(loaded.cycle.time == saved.cycle.time && loaded.cycle.floor == saved.cycle.floor);
    BOOST_CHECK(loaded.module_source == saved.module_source && loaded.criteria_source == saved.criteria_source);
    BOOST_TEST(db::load_result(other, saved.id, db::Detail::values)->pictures.empty());
    BOOST_TEST(db::load_result(other, save(sample_error("E1")).id)->fault.value().remedy == "take the lens cap off");
}

BOOST_AUTO_TEST_CASE(depths_width_ranges_looks_and_unknown_kinds_come_back) {
    std::vector defects(4, sample_spot(Outcome::pass));
    defects[0].kind = inspection::DefectKind::mura;
    defects[0].mark->depth = {common::Percent(12.345678), common::Percent(1e-5)};
    defects[1].mark->set_width(common::Millimetres(0.02), {common::Millimetres(0.015), common::Millimetres(0.07)});
    defects[2].kind = inspection::DefectKind::dust;
    defects[2].look = 2;
    defects[3].kind = inspection::DefectKind::unlisted;
    defects[3].unlisted_kind = "bubble";
    const std::vector loaded = db::load_result(database, save(sample_result("M1", "", defects)).id).value().defects;
    const inspection::Depth depth = loaded.at(0).mark->depth.value();
    BOOST_CHECK(depth.value.value == 12.345678 && depth.uncertainty.value == 1e-5 && loaded[0].elements.empty());
    const inspection::SizeRange widths = loaded.at(1).mark->width_range.value();
    BOOST_CHECK(widths.min.value == 0.015 && widths.max.value == 0.07 && !loaded[1].mark->depth);
    BOOST_CHECK(loaded.at(2).kind == inspection::DefectKind::dust && loaded[2].look == 2 && loaded[1].look == 0);
    BOOST_TEST(loaded.at(3).kind_name() == "bubble");
}

BOOST_AUTO_TEST_CASE(the_file_is_set_up_to_survive_a_power_cut) {
    BOOST_TEST(single_value(database, "PRAGMA journal_mode") == "wal");
    BOOST_TEST(single_value(database, "PRAGMA synchronous") == "2");
    BOOST_TEST(single_value(database, "PRAGMA foreign_keys") == "1");
}

BOOST_AUTO_TEST_CASE(names_that_cannot_be_shown_are_refused) {
    CHECK_REFUSED(save(sample_result(" ")), "the serial is empty");
    CHECK_REFUSED(save(sample_result("A\n1")), "0x0A");
    CHECK_REFUSED(save(sample_result("A1", "\xB5")), "UTF-8");
    CHECK_REFUSED(save(sample_result(std::string(201, 'A'))), "the limit is 200");
    CHECK_REFUSED(save(save(sample_result(std::string(200, 'A')))), "already stored");
    BOOST_TEST(db::count_results(database, {}) == 1);
}

BOOST_AUTO_TEST_CASE(a_failed_inner_write_leaves_the_outer_one_whole) {
    database.write([&] {
        save(sample_result("A1"));
        CHECK_REFUSED(database.write([&] {
            save(sample_result("A2"));
            save(sample_result(""));
        }),
                      "empty");
    });
    BOOST_CHECK(db::find_serials(database, "A", 10) == std::vector<std::string>{"A1"});
    BOOST_TEST(problems_of(database) == "");
}

BOOST_AUTO_TEST_CASE(a_change_of_limits_goes_on_the_trail_each_way) {
    save(sample_result("A1"));
    save(sample_result("A2"));
    UnitResult loosened = sample_result("A3");
    loosened.module_source = replaced(loosened.module_source, "20", "25");
    save(loosened);
    save(sample_result("A4"));
    std::vector<std::string> changes;
    for (const db::AuditEntry& entry : db::audit_trail(database, "JHB12864C", 100)) {
        if (entry.event.action == "limits-changed") {
            changes.push_back(entry.event.detail);
        }
    }
    BOOST_REQUIRE(changes.size() == 2);
    BOOST_TEST(changes[1] ==
               "module file: was [electrical] supply_current_ma = { max = 20 }, now [electrical] supply_current_ma = { "
               "max = 25 }");
}

BOOST_AUTO_TEST_CASE(trends_count_first_judged_results_on_the_local_day) {
    const auto save_at = [&](UnitResult result, const char* time) {
        result.started = common::Timestamp::parse(time);
        save(result);
    };
    save_at(sample_error("A1", "L1"), "2026-03-01T23:00:00+08:00");
    save_at(sample_result("A1", "L1", {sample_spot(), sample_spot(), sample_missing_dot()}),
            "2026-03-01T23:30:00+08:00");
    save_at(sample_result("A1", "L1"), "2026-03-01T23:40:00+08:00");
    save_at(sample_result("A2", "L2", {sample_spot(Outcome::pass)}), "2026-03-02T00:10:00+08:00");
    UnitResult check = sample_result("GOLD", "L2");
    check.purpose = inspection::Purpose::self_check;
    save(check);

    const std::vector<db::Yield> days = db::daily_yield(database, {.module = "JHB12864C"});
    BOOST_REQUIRE(days.size() == 2);
    BOOST_CHECK(days[0].group == "2026-03-01" && days[0].units == 1 && days[0].failed == 1 && days[0].passed == 0);
    BOOST_CHECK(days[1].group == "2026-03-02" && days[1].units == 1 && days[1].passed == 1);
    BOOST_TEST(db::yield_by_lot(database, {}).at(1).group == "L2");
    BOOST_TEST(db::yield_by_station(database, {}).at(0).units == 2);
    const std::vector<db::ParetoBar> bars = db::pareto(database, {});
    BOOST_REQUIRE(bars.size() == 2);
    BOOST_CHECK(bars[0].kind == inspection::DefectKind::spot && bars[0].units == 1 && bars[0].defects == 2);
    BOOST_TEST(db::mark_positions(database, {}, 10).size() == 3U);
    const db::Series series = db::measurement_series(database, {.first_only = true}, "supply_current", 10);
    BOOST_CHECK(series.points.size() == 2 && series.points[0].serial == "A1" && series.max == 20);
    BOOST_CHECK(db::measurement_names(database, {.lot = "L1"}) == std::vector<std::string>{"supply_current"});
    BOOST_TEST(db::count_results(database, {.from = series.points[0].at, .until = series.points[1].at}) == 2);
    BOOST_TEST(db::list_results(database, {}, 1).at(0).serial == "A2");
    const std::vector<db::ResultRow> history = db::serial_history(database, "A1");
    BOOST_CHECK(history.size() == 3 && !history[1].retest && history[2].retest);
    BOOST_CHECK(db::tested_modules(database) == std::vector<std::string>{"JHB12864C"});
}

BOOST_AUTO_TEST_CASE(retention_removes_old_images_only_and_spares_those_in_review) {
    const auto aged = [&](UnitResult result, int days) {
        result.started.unix_ms -= days * one_day_ms;
        return save(result).id;
    };
    const std::string old = aged(sample_result("A1", "", {sample_spot()}), 32);
    const std::string doubtful = aged(sample_result("A2", "", {sample_spot(Outcome::review)}), 32);
    const std::string recent = aged(sample_result("A3"), 29);
    BOOST_TEST(db::prune_images(database, 0, "Li") == 0);
    BOOST_TEST(db::prune_images(database, 30, "Li") == 2);
    BOOST_TEST(db::prune_images(database, 30, "Li") == 0);
    BOOST_TEST(db::load_result(database, old)->pictures.empty());
    BOOST_TEST(db::load_result(database, old)->defects.at(0).mark.has_value());
    BOOST_TEST(db::load_result(database, doubtful)->pictures.size() == 1U);
    BOOST_TEST(db::load_result(database, recent)->pictures.size() == 1U);
    db::decide_review(database, {.result_id = doubtful, .signature = {"Li", "too large"}});
    BOOST_TEST(db::prune_images(database, 30, "Li") == 2);
    BOOST_TEST(problems_of(database) == "");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::testing
