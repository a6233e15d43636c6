#pragma once

#include <string>

#include "app/station/sequence/test_run.hpp"
#include "inspection/catalogue/steps.hpp"

namespace lcdqa::app {

struct StepEnd {
    inspection::Outcome outcome = inspection::Outcome::pass;
    common::Message note;
    /// The unit has failed so that the later steps with power would tell nothing, or do harm.
    bool ends_power = false;
};

/// For a step that has nothing to work on because the unit has failed. The sequence gives the reason.
inline StepEnd left_out() {
    return {inspection::Outcome::not_run};
}

enum class Power { on, off };

/// What a station fault, a stop or a silent controller does during a step.
enum class Mishap {
    ends_test,
    ends_step,  ///< The step is stored as not run, and what was measured before it stands.
};

inline bool always(const TestRun& /*run*/) {
    return true;
}

inline bool never(const TestRun& /*run*/) {
    return false;
}

struct StepDefinition {
    const std::string& id;  ///< From inspection/catalogue/steps.hpp.
    /// The sequence switches the unit off before a step that needs no power.
    Power power = Power::on;
    /// Whether this test has the step at all. It is asked before the test and, if false then, again at its turn.
    bool (*applies)(const TestRun&) = always;
    /// Whether a unit must go to review if the step did not run.
    bool (*required)(const TestRun&) = always;
    /// Adds its measurements and defects to the result.
    StepEnd (*run)(TestRun&) = nullptr;
    Mishap mishap = Mishap::ends_test;
};

}  // namespace lcdqa::app
