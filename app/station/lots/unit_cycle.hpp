#pragma once

#include <functional>
#include <optional>
#include <string>

#include "app/station/lots/admission.hpp"
#include "app/station/settings.hpp"
#include "app/station/station.hpp"
#include "db/results/failure_run.hpp"

namespace lcdqa::app {

/// What the tests of one socket have in common.
struct CycleSetup {
    TestRequest test;  ///< Without a serial. With no lot, any unit is admitted and the fixture is never held.
    /// If set, it chooses each unit in place of `test.virtual_unit`.
    std::function<VirtualUnit(const std::string& serial)> virtual_unit;
};

/// How one unit's turn ended.
struct CycleEnd {
    std::optional<inspection::UnitResult> result;  ///< Committed. Empty when the unit was refused or the fixture held.
    std::optional<db::FailureRun> hold;            ///< While set, no further unit is tested on this fixture.
};

/// The way of every production unit through one socket: admission, the hold after a run of failures, the test and its
/// storing. All its state is in the database, so each program, and each start of one, applies the same rules.
class UnitCycle {
public:
    UnitCycle(Station& station, db::Database& database, CycleSetup setup);

    /// Keep the admission until run() has returned.
    Admission admit(const std::string& serial, bool allow_retest = false);
    Admission admit_label(const hal::Barcode& label, bool allow_retest = false);
    /// Only the lot and the part number that a label carries; nothing is claimed. Throws InputError for a label with
    /// no serial.
    Admission check_label(const hal::Barcode& label) const;
    /// For a unit with no label: the next of the drawn sample, or else the first free number from `number`.
    Admission admit_next(int number);

    /// Tests and stores an admitted unit. A station fault is a stored result; a failure to store is thrown.
    CycleEnd run(const Admission& admission);

    /// The run of failures that holds the fixture, if there is one. It is more often the fixture than the units.
    std::optional<db::FailureRun> hold();
    /// Asks the attendant whether a held fixture has been checked. Returns the hold that remains.
    std::optional<db::FailureRun> ask_to_end_hold();
    /// Records that the operator has checked the fixture, if it is held.
    void end_hold();

private:
    db::Lot lot();
    db::FixtureId fixture() const { return {settings_.station_name, station_.fixture_name()}; }

    Station& station_;
    db::Database& database_;
    CycleSetup setup_;
    Settings settings_ = load_settings();
};

}  // namespace lcdqa::app
