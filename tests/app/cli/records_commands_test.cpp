#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "app/station/station.hpp"
#include "common/paths.hpp"
#include "db/results/results.hpp"
#include "db/sqlite/connection.hpp"
#include "tests/db/samples.hpp"

namespace lcdqa::testing {
namespace {

struct RecordsAtTheTerminal : NewRecords {
    Finished command(std::vector<std::string> words) const {
        words.insert(words.end(), {"--db", file.string(), "--operator", "Li Wei"});
        return lcdqa(words);
    }
    nlohmann::json answer(std::vector<std::string> words, int exit_code = 0) const {
        words.emplace_back("--json");
        const Finished finished = command(words);
        BOOST_TEST(finished.exit_code == exit_code, words[0] << ' ' << words[1] << ": " << finished.err);
        return nlohmann::json::parse(finished.out);
    }
    std::string refusal(const std::vector<std::string>& words) const {
        const Finished finished = command(words);
        BOOST_TEST(finished.exit_code == 2);
        return finished.err;
    }
};

BOOST_FIXTURE_TEST_SUITE(records_commands, RecordsAtTheTerminal)

BOOST_AUTO_TEST_CASE(verify_exits_1_for_an_edit_or_a_truncated_file_and_the_backup_stays_good) {
    save(sample_result("A1", "L1", {sample_missing_dot()}));
    const std::string copy = folder / "copy.db";
    const std::string head = answer({"db", "backup", copy})["head"];
    BOOST_TEST(answer({"db", "verify", "--head", head})["results"] == 1);
    BOOST_TEST(answer({"db", "info"})["lots"] == 1);
    database.connection().execute("DROP TRIGGER results_no_update; UPDATE results SET verdict = 'pass'");
    BOOST_TEST(contains(answer({"db", "verify"}, 1)["problems"][0].get<std::string>(), "\"A1\""));
    BOOST_TEST(lcdqa({"db", "verify", "--db", copy}).exit_code == 0);
    std::filesystem::resize_file(copy, 20'000);
    BOOST_TEST(lcdqa({"db", "verify", "--db", copy}).exit_code == 1);
    BOOST_TEST(lcdqa({"db", "verify", "--db", folder / "missing.db"}).exit_code == 2);
}

BOOST_AUTO_TEST_CASE(a_review_is_decided_by_name_and_shows_in_the_history) {
    save(sample_result("007", "L1", {sample_spot(inspection::Outcome::review)}));
    save(sample_result("007", "L1"));
    BOOST_TEST(answer({"review", "list", "--lot", "L1"}, 4)["results"].size() == 1U);
    BOOST_TEST(contains(refusal({"review", "fail", "007"}), "--reason"));
    BOOST_TEST(answer({"review", "fail", "007", "--reason", "0.25 mm"})["review"]["minor"] == true);
    BOOST_TEST(answer({"review", "list"})["results"].empty());
    BOOST_TEST(contains(refusal({"review", "pass", "007", "--reason", "no", "--overrule"}), "say which one"));
    const nlohmann::json history = answer({"history", "007"});
    BOOST_TEST(history["tests"][0]["verdict"] == "review");
    BOOST_TEST(history["tests"][0]["reviews"][0]["who"] == "Li Wei");
    BOOST_TEST(history["tests"][1]["retest"] == true);
    BOOST_TEST(answer({"db", "audit", "--subject", "007"})["entries"][0]["detail"] == "review to fail: 0.25 mm");
    BOOST_TEST(contains(refusal({"history", "00"}), "these begin with it: 007"));
}

BOOST_AUTO_TEST_CASE(a_campaign_runs_from_enrolment_to_its_mtbf) {
    const auto test = [](const char* serial, const char* fault = "idd=10") {
        return std::vector<std::string>{"reliability", "test",   "Q1",    "--serial", serial, "--bench",
                                        "virtual",     "--plan", "quick", "--fault",  fault};
    };
    answer({"reliability", "enrol", "Q1", "--module", "JHB12864C", "--test", "high-operating", "--serials",
            folder.write("units.txt", "R1\nR2\n")});
    BOOST_TEST(answer(test("R1"))["unit"]["stage"] == "needs-stress");
    BOOST_TEST(contains(refusal(test("R1")), "record its stress first"));
    inspection::UnitResult before = sample_result("R2", "Q1");
    before.purpose = inspection::Purpose::reliability;
    before.simulated = true;
    save(before);
    answer({"reliability", "stress", "Q1", "--test", "high-operating", "--hours", "120", "--serial", "R2"});
    BOOST_TEST(contains(refusal(test("R2")), "2 h of recovery"));
    answer({"reliability", "stress", "Q1", "--test", "high-operating", "--hours", "120", "--ended", "2020-01-01"});
    BOOST_TEST(answer(test("R1", "idd=30"), 1)["unit"]["stage"] == "failed");
    BOOST_TEST(contains(refusal(test("R1")), "a retest cannot change that"));
    const nlohmann::json campaign = answer({"reliability", "show", "Q1"}, 1);
    BOOST_TEST(campaign["simulated"] == true);
    BOOST_CHECK_CLOSE(campaign["units"][0]["supply_current_change_percent"].get<double>(), 200, 5);
    BOOST_TEST(campaign["mtbf"]["failures"] == 1);
}

BOOST_AUTO_TEST_CASE(a_disk_that_fills_shows_no_pass) {
    const std::filesystem::path small = db::Database(folder / "small.db").file();
    // The limit, in blocks of 512 bytes, leaves room to begin the test and none to store it.
    const Finished finished =
        run({"sh", "-c", R"(trap '' XFSZ; ulimit -f 96; exec "$@")", "sh", common::program_prefix() / "bin" / "lcdqa",
             "test", "--module", "GB082B", "--serial", "A1", "--bench", "virtual", "--plan", "quick", "--db", small});
    BOOST_TEST(finished.exit_code == 3);
    BOOST_TEST(contains(finished.err, "disk is full"), finished.err);
    BOOST_TEST(!contains(finished.out, "PASS"));
    db::Database next_start(small);
    BOOST_TEST(contains(db::serial_history(next_start, "A1").at(0).reason, "aborted"));
}

BOOST_AUTO_TEST_CASE(a_database_that_is_locked_during_a_test_gives_no_verdict) {
    struct Locker : app::Observer {
        explicit Locker(const std::filesystem::path& file) : other(file) {}
        void step_started(const std::string& /*step*/) override {
            if (!locked) {
                other.execute("BEGIN IMMEDIATE");
                locked = true;
            }
        }
        db::Connection other;
        bool locked = false;
    } locker(file);
    database.set_patience(std::chrono::milliseconds(10));
    app::Station station({.module = "GB082B", .bench = "virtual", .camera = false});
    BOOST_TEST(contains(error_of([&] { station.test({.serial = "A1", .observer = &locker}, database); }), "locked"));
    BOOST_TEST(db::count_results(database, {}) == 0);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::testing
