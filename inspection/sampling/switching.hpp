#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inspection/sampling/plan.hpp"

namespace lcdqa::inspection {

/// Where one defect class of one module stands.
common::Message no_switch_so_far();

struct SwitchingState {
    Severity severity = Severity::normal;  ///< For the next lot.
    bool discontinued = false;             ///< No lot may be sampled until a corrective action is recorded.
    bool may_reduce = false;               ///< The record has earned reduced inspection; it needs an approval.
    int accepted_in_a_row = 0;
    int rejected = 0;  ///< On normal among the last five lots; on tightened in this spell.
    int score = 0;     ///< ISO 2859-1's switching score.
    common::Message reason = no_switch_so_far();
};

/// The switching rules of Z1.4 and ISO 2859-1. Give it first inspections only, in the order of their decisions.
class Switching {
public:
    void record(const SamplingPlan& plan, int defectives, const std::string& lot);
    /// Each of these does nothing unless the state allows it.
    void approve_reduced(const std::string& who);
    void end_reduced(const std::string& who);
    void resume(const std::string& who);

    const SwitchingState& state() const { return state_; }

private:
    struct Sample {
        int units = 0;
        int defectives = 0;
    };

    void enter(Severity severity, common::Message reason);
    void record_on_normal(const SamplingPlan& plan, int defectives, const std::string& lot);
    bool within_limit_number(Aql aql) const;

    SwitchingState state_;
    std::vector<Sample> accepted_run_;
    std::optional<int> lots_since_rejection_;
};

/// Table VIII of Z1.4. Empty when `units` are too few for a number.
std::optional<int> limit_number(long long units, Aql aql);

}  // namespace lcdqa::inspection
