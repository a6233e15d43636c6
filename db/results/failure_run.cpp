#include "db/results/failure_run.hpp"

#include <fmt/core.h>

#include "db/audit/audit.hpp"
#include "db/sqlite/query.hpp"

namespace lcdqa::db {
namespace {

std::string end_of_check_detail(const FixtureId& fixture) {
    return fmt::format(", on fixture {} of {}", fixture.fixture, fixture.station);
}

}  // namespace

std::optional<FailureRun> failure_run(Database& database, const FixtureId& fixture, const std::string& module,
                                      int length) {
    // Without a bound, a fixture with no recent tests would read the whole trail before its first unit.
    constexpr int newest_entries = 2000;
    // The trail orders results and checks, whatever the clock did.
    Query row(database,
              "SELECT r.seq, a.detail, r.retest,"
              " (SELECT kind FROM defects WHERE owner = r.seq AND outcome = 'fail' ORDER BY position LIMIT 1)"
              " FROM audit a LEFT JOIN results r ON a.action = 'result' AND r.seq = a.sealed_row"
              " WHERE a.seq > (SELECT max(seq) FROM audit) - ? AND (a.action = 'fixture-checked'"
              " OR r.station = ? AND r.fixture = ? AND r.module = ? AND r.purpose = 'production' AND r.lot <> ''"
              " AND r.verdict <> 'error') ORDER BY a.seq DESC",
              newest_entries, fixture.station, fixture.fixture, module);
    FailureRun run;
    while (row.next()) {
        if (row.is_null(0)) {
            if (row.text(1).ends_with(end_of_check_detail(fixture))) {
                break;
            }
        } else if (row.is_null(3)) {
            break;
        } else if (!row.flag(2)) {
            const auto kind = row.named<inspection::DefectKind>(3);
            if (run.units > 0 && kind != run.kind) {
                break;
            }
            run = {kind, run.units + 1};
            if (run.units == length) {
                return run;
            }
        }
    }
    return std::nullopt;
}

void record_fixture_check(Database& database, const FixtureId& fixture, const FailureRun& run, const std::string& lot,
                          const std::string& who) {
    append_audit(database, {who, "fixture-checked", lot,
                            "after a run of " + common::name_of(run.kind) + end_of_check_detail(fixture)});
}

}  // namespace lcdqa::db
