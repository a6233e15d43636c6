#pragma once

#include <optional>
#include <vector>

#include "app/station/sequence/grader.hpp"
#include "app/station/sequence/live_camera.hpp"
#include "app/station/sequence/step_log.hpp"
#include "app/station/station.hpp"
#include "fixtures/powered_unit.hpp"

namespace lcdqa::app {

/// What a person has said of the patterns, where there is no camera.
enum class ByEye { right, wrong, unanswered };

/// One test under way: what its steps share.
class TestRun {
public:
    TestRun(Rig& bench_rig, const TestRequest& asked, inspection::UnitResult& filled);

    bool full_plan() const { return request.plan == modules::Plan::full; }

    /// Ask power_cut() next.
    void power_up();
    /// Does nothing when the power is off. Throws StationFault when the bench cannot vouch for what it measured.
    void power_down();
    /// If the fixture has cut the power, adds the defect and says why.
    std::optional<common::Message> power_cut();

    /// Judges the pattern that was last shown, by camera or by eye, and reads the RAM back meanwhile.
    void look();
    /// If the RAM reads back wrong for the first time, adds the defect and says why.
    std::optional<common::Message> ram_failure(const std::optional<modules::ReadBack>& ram);
    void announce(const std::vector<inspection::Measurement>& measurements) const;

    Rig& rig;
    const modules::Module& module;
    const TestRequest& request;
    inspection::UnitResult& result;
    const std::vector<modules::Pattern> patterns;
    BenchAttendant attendant;
    StepLog log;

    std::optional<LiveCamera> camera;  ///< These two are empty with no camera.
    std::optional<Grader> grader;
    std::optional<fixtures::PoweredUnit> unit;  ///< These two are empty while the power is off.
    std::optional<PatternRunner> display;

    ByEye by_eye = ByEye::right;
    /// The camera's. They join the result last, as a later look may replace them.
    std::optional<inspection::Findings> findings;
    common::Duration time_by_hand{};  ///< Spent waiting for hands, which is no part of the cycle time.

private:
    bool ram_failed_ = false;
};

}  // namespace lcdqa::app
