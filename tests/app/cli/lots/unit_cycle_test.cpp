// `test` and `lot run` go through one cycle. tests/app/gui/line_test.cpp holds the station program to the same.

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "app/station/lots/unit_cycle.hpp"
#include "db/results/results.hpp"
#include "tests/app/cli/lots/lot_case.hpp"

namespace lcdqa::app {
namespace {

struct CycleCase : testing::LotCase {
    /// A short is found at once, which keeps these cases quick.
    testing::Finished test(const std::string& serial, const std::string& more = "--fault supply-short") const {
        return command("test --module GB082B --bench virtual --plan quick --no-camera --lot L --serial " + serial +
                       " " + more);
    }
    testing::Finished run(const std::string& more) const {
        return command("lot run --module GB082B --bench virtual --plan quick --no-camera --lot L " + more);
    }
    std::int64_t results() { return db::count_results(database, {.lot = "L"}); }
    std::string checkers() {
        std::string names;
        for (const db::AuditEntry& entry : db::audit_trail(database, "L", 100)) {
            names += entry.event.action == "fixture-checked" ? entry.event.who + " " : "";
        }
        return names;
    }
};

BOOST_FIXTURE_TEST_SUITE(unit_cycle, CycleCase)

BOOST_AUTO_TEST_CASE(test_with_a_lot_gets_the_refusals_of_a_lot_run) {
    const db::Lot lot = open("L", 2);
    const auto refusal = [this](const std::string& serial) {
        const testing::Finished finished = test(serial);
        BOOST_TEST(finished.exit_code == 2, serial);
        return finished.err;
    };
    CHECK_HAS(refusal("1.23E+11"), "spreadsheet");
    CHECK_HAS(refusal("JHB7021A-3"), "is the label of a JHB7021A");
    {
        const Admission held = admit(database, lot, "S1");
        CHECK_HAS(refusal("S1"), "another fixture");
    }
    store("L", "S1");
    store("L", "S2");
    CHECK_HAS(refusal("S3"), "one too many");
    BOOST_TEST(results() == 2);

    const testing::Finished retest = test("S2");
    BOOST_TEST(retest.exit_code == 1);
    CHECK_HAS(retest.err, "this is a retest");
}

BOOST_AUTO_TEST_CASE(a_mistyped_lot_is_said_to_be_new) {
    CHECK_HAS(test("S1").err, "lot L is new");
    BOOST_TEST(!testing::contains(test("S2").err, "is new"));
}

BOOST_AUTO_TEST_CASE(a_run_of_failures_holds_both_commands_until_the_fixture_is_checked) {
    const std::string failing = "--fault supply-short --hold";
    open("L", 8, numbered(8));
    BOOST_TEST(test("S1", failing).exit_code == 1);
    const testing::Finished stopped = run(failing + " --json");
    BOOST_TEST(stopped.exit_code == 3);
    BOOST_TEST(nlohmann::json::parse(stopped.out)["error"]["kind"] == "fixture-held");
    BOOST_TEST(results() == 3);

    const testing::Finished held = test("S1", failing);
    BOOST_TEST(held.exit_code == 3);
    CHECK_HAS(held.err, "3 units in a row failed for one cause (supply-short)");
    BOOST_TEST(!testing::contains(run(failing + " --handshake").out, "LOAD"));
    BOOST_TEST(results() == 3);

    // One check answers for one run, and not for the next.
    BOOST_TEST(run(failing + " --fixture-checked").exit_code == 3);
    BOOST_TEST(results() == 6);
    BOOST_TEST(checkers() == "Li ");
}

BOOST_AUTO_TEST_CASE(left_alone_the_virtual_bench_checks_its_own_fixture) {
    const testing::Finished finished = run("--lot-size 5 --fault supply-short");
    BOOST_TEST(finished.exit_code == 1);
    CHECK_HAS(finished.err, "a real fixture would be held");
    BOOST_TEST(results() == 5);
    BOOST_TEST(checkers() == "handler ");
}

BOOST_AUTO_TEST_CASE(only_first_failures_of_one_kind_on_one_fixture_make_a_run) {
    using enum inspection::DefectKind;
    using inspection::Verdict;
    const auto add = [this](const std::string& serial, Verdict verdict, inspection::DefectKind kind = spot,
                            const std::string& fixture = "A") {
        inspection::UnitResult result{.id = common::random_uuid(),
                                      .module = module.name,
                                      .serial = serial,
                                      .lot = "L",
                                      .verdict = verdict,
                                      .station = "line",
                                      .fixture = fixture,
                                      .operator_name = "Li",
                                      .started = common::Timestamp::now()};
        result.defects.resize(verdict == Verdict::fail ? 1 : 0, {.kind = kind});
        db::save_result(database, result);
        return db::failure_run(database, {"line", "A"}, module.name, 3).has_value();
    };
    BOOST_TEST(!add("1", Verdict::fail, missing));
    BOOST_TEST(!add("2", Verdict::fail));
    BOOST_TEST(!add("3", Verdict::fail));
    BOOST_TEST(!add("3", Verdict::fail), "a retest is no further unit");
    BOOST_TEST(!add("4", Verdict::error));
    BOOST_TEST(!add("5", Verdict::fail, spot, "B"));
    BOOST_TEST(!add("6", Verdict::pass, spot, "B"));
    BOOST_TEST(add("7", Verdict::fail));
    db::record_fixture_check(database, {"line", "B"}, {spot, 3}, "L", "Li");
    BOOST_TEST(add("8", Verdict::error), "another fixture's check is not this one's");
    BOOST_TEST(!add("9", Verdict::pass));
}

BOOST_AUTO_TEST_CASE(a_script_is_asked_to_wipe_only_if_it_opts_in) {
    open("L", 1, {"S1"});
    const std::string dusty = " --module GB082B --bench virtual --plan quick --fault dust=12,7,0.4";
    BOOST_TEST(command("test --serial A1 --attended" + dusty, "y\n").exit_code == 1);
    BOOST_TEST(command("test --serial A1 --wipe" + dusty, "\n").exit_code == 1, "Enter is no answer");
    BOOST_TEST(command("test --serial A1 --wipe" + dusty, "y\n").exit_code == 0);

    const testing::Finished unasked = command("lot run --lot L --handshake" + dusty, "\nok\n");
    BOOST_TEST(unasked.out.starts_with("LOAD\tS1\nFAIL\tS1"), unasked.out);
    // The serial of another unit is no answer either.
    const testing::Finished asked = command("lot run --lot L --retest S1 --handshake --wipe" + dusty, "\nS2\nS1\n");
    std::string words;
    for (const std::string& line : common::split(common::trimmed(asked.out), '\n')) {
        words += line.substr(0, line.find('\t')) + ' ';
    }
    BOOST_TEST(words == "LOAD WIPE WIPE PASS LOT ");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::app
