#pragma once

#include <optional>
#include <string>

#include "db/database.hpp"
#include "inspection/result.hpp"

namespace lcdqa::db {

/// One fixture of one station, by the names that its results carry.
struct FixtureId {
    std::string station;
    std::string fixture;
};

/// Units of lots that failed one after another on one fixture, each first for the same kind of defect.
struct FailureRun {
    inspection::DefectKind kind = inspection::DefectKind::malfunction;
    int units = 0;
};

/// The run that the fixture's latest tests of `module` form, if it has `length` units since the fixture was last
/// checked. Errors and failed retests neither add to a run nor end it.
std::optional<FailureRun> failure_run(Database& database, const FixtureId& fixture, const std::string& module,
                                      int length);

/// Ends the run, on the audit trail.
void record_fixture_check(Database& database, const FixtureId& fixture, const FailureRun& run, const std::string& lot,
                          const std::string& who);

}  // namespace lcdqa::db
