#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <random>
#include <set>
#include <thread>

#include "db/maintenance/maintenance.hpp"
#include "db/results/results.hpp"
#include "db/sqlite/disk.hpp"
#include "tests/db/probing.hpp"

namespace lcdqa::testing {
namespace {

using inspection::UnitResult;
using inspection::Verdict;

BOOST_FIXTURE_TEST_SUITE(surviving, NewRecords)

BOOST_AUTO_TEST_CASE(a_test_that_was_cut_off_is_aborted_at_the_next_start_and_a_live_one_is_not) {
    const UnitResult live = sample_result("A2", "L1");
    const UnitResult cut = sample_result("A1", "L1");
    const db::Claim held = db::begin_test(database, live);
    {
        const db::Claim lost = db::begin_test(database, cut);
    }
    const db::Database next_start(file);
    BOOST_TEST(contains(next_start.warnings().at(0), "A1"));
    const UnitResult aborted = db::load_result(database, cut.id).value();
    BOOST_CHECK(aborted.verdict == Verdict::error && contains(aborted.fault.value().cause, "aborted"));
    BOOST_TEST(db::serial_history(database, "A2").empty());
    save(live);
    BOOST_TEST(db::Database(file).warnings().empty());
}

BOOST_AUTO_TEST_CASE(a_claim_is_one_holders_until_it_ends) {
    std::optional<db::Claim> first = db::Claim::take(database, "A1");
    BOOST_TEST(!db::Claim::take(database, "A1").has_value());
    BOOST_TEST(db::Claim::take(database, "A2").has_value());
    first.reset();
    BOOST_TEST(db::Claim::take(database, "A1").has_value());
}

BOOST_AUTO_TEST_CASE(a_full_disk_or_a_lock_stores_nothing_and_says_so) {
    save(sample_result("A1"));
    UnitResult large = sample_result("A2");
    large.pictures[0].bytes.assign(100'000, 'x');
    single_value(database, "PRAGMA max_page_count = 1");
    BOOST_TEST(fault_kind_of([&] { save(large); }) == common::name_of(common::FaultKind::disk_full));
    single_value(database, "PRAGMA max_page_count = 100000");
    {
        Outsider shell(file);
        shell.run("BEGIN IMMEDIATE");
        database.set_patience(std::chrono::milliseconds(10));
        BOOST_TEST(contains(error_of([&] { save(large); }), "locked"));
        BOOST_TEST(db::count_results(database, {}) == 1);
    }
    save(large);
    BOOST_TEST(problems_of(database) == "");
    BOOST_TEST(fault_kind_of([&] { db::require_free_space(database, 2'000'000'000); }) ==
               common::name_of(common::FaultKind::disk_full));
    BOOST_TEST(fault_kind_of([&] { db::require_free_space(database, 1); }) == "none");
}

BOOST_AUTO_TEST_CASE(two_writers_make_one_file_and_one_chain_while_it_is_backed_up) {
    const std::filesystem::path shared = folder / "shared.db";
    std::array<std::string, 2> errors;
    const auto write = [&](int writer) {
        errors.at(writer) = error_of([&] {
            db::Database own(shared);
            for (int unit = 0; unit < 20; ++unit) {
                db::save_result(own, sample_result(std::to_string(writer * 100 + unit), "L1"));
                if (writer == 0 && unit == 10) {
                    db::backup(own, folder / "copy.db");
                }
            }
        });
    };
    std::thread second(write, 1);
    write(0);
    second.join();
    BOOST_TEST(errors[0] + errors[1] == "");
    db::Database both(shared);
    BOOST_TEST(db::count_results(both, {.lot = "L1"}) == 40);
    BOOST_TEST(problems_of(both) == "");
    db::Database copy(folder / "copy.db");
    BOOST_TEST(problems_of(copy) == "");
    BOOST_TEST(db::count_results(copy, {}) >= 11);
}

[[noreturn]] void store_until_killed(const std::filesystem::path& file, int first, int announcements) {
    error_of([&] {
        db::Database database(file);
        for (int unit = first; unit < first + 1000; ++unit) {
            const UnitResult result = sample_result(std::to_string(unit), "L1");
            const db::Claim claim = db::begin_test(database, result);
            db::save_result(database, result);
            if (write(announcements, &unit, sizeof unit) < 0) {
                return;
            }
        }
    });
    _exit(1);
}

BOOST_AUTO_TEST_CASE(a_killed_writer_loses_nothing_that_it_announced) {
    const std::filesystem::path killed = folder / "killed.db";
    std::mt19937 random(5);
    std::set<int> announced;
    for (int round = 0; round < 25; ++round) {
        std::array<int, 2> ends{};
        BOOST_REQUIRE(pipe(ends.data()) == 0);
        const pid_t child = fork();
        BOOST_REQUIRE(child >= 0);
        if (child == 0) {
            store_until_killed(killed, round * 1000, ends[1]);
        }
        close(ends[1]);
        int unit = 0;
        // Some die while opening the file, and the rest after their first unit.
        if (round % 3 != 0 && read(ends[0], &unit, sizeof unit) > 0) {
            announced.insert(unit);
        }
        std::this_thread::sleep_for(std::chrono::microseconds(random() % 10'000));
        kill(child, SIGKILL);
        waitpid(child, nullptr, 0);
        while (read(ends[0], &unit, sizeof unit) > 0) {
            announced.insert(unit);
        }
        close(ends[0]);
    }
    db::Database after(killed);
    BOOST_TEST(announced.size() >= 16U);
    for (const int unit : announced) {
        const std::vector<db::ResultRow> history = db::serial_history(after, std::to_string(unit));
        BOOST_CHECK(history.size() == 1 && history[0].verdict == Verdict::pass);
    }
    BOOST_TEST(problems_of(after) == "");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::testing
