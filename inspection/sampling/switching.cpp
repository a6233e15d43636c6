#include "inspection/sampling/switching.hpp"

#include <algorithm>
#include <array>

#include "common/message/say.hpp"

namespace lcdqa::inspection {
namespace {

constexpr int tightening_window = 5;
constexpr int acceptances_to_end_tightened = 5;
constexpr int rejections_to_discontinue = 5;
constexpr int acceptances_to_reduce = 10;
constexpr int score_to_reduce = 30;

/// ISO 2859-1, 9.3.3.2. Zero means that the score starts again.
int switching_points(const SamplingPlan& plan, int defectives) {
    if (plan.ac < 2) {
        return defectives <= plan.ac ? 2 : 0;
    }
    // The same sample, one AQL tighter, has the acceptance number before this one.
    constexpr std::array<int, 8> acceptance_numbers = {1, 2, 3, 5, 7, 10, 14, 21};
    return defectives <= *(std::ranges::lower_bound(acceptance_numbers, plan.ac) - 1) ? 3 : 0;
}

}  // namespace

common::Message no_switch_so_far() {
    return say<"no switch so far", "尚未转移">();
}

void Switching::record(const SamplingPlan& plan, int defectives, const std::string& lot) {
    if (state_.discontinued || plan.standard == Standard::c0) {
        return;
    }
    const bool accepted = defectives < plan.re;
    // A lot opened before the last switch was sampled at another severity. It can count against, but earns nothing.
    if (!accepted) {
        state_.accepted_in_a_row = 0;
    } else if (plan.severity == state_.severity) {
        ++state_.accepted_in_a_row;
    }

    if (state_.severity == Severity::normal) {
        record_on_normal(plan, defectives, lot);
    } else if (state_.severity == Severity::reduced) {
        if (defectives > plan.ac) {
            enter(Severity::normal, accepted
                                        ? say<"lot {} had a count between Ac and Re on reduced",
                                              "放宽检验时，批次 {} 的不合格数介于 Ac 和 Re 之间">(lot)
                                        : say<"lot {} was rejected on reduced", "放宽检验时，批次 {} 被拒收">(lot));
        }
    } else if (!accepted && ++state_.rejected >= rejections_to_discontinue) {
        state_.discontinued = true;
        state_.reason = say<"lot {} was the fifth rejected on tightened", "批次 {} 是加严检验中被拒收的第 5 批">(lot);
    } else if (state_.accepted_in_a_row >= acceptances_to_end_tightened) {
        enter(Severity::normal,
              say<"lot {} was the fifth in a row accepted on tightened", "批次 {} 是加严检验中连续允收的第 5 批">(lot));
    }
}

void Switching::record_on_normal(const SamplingPlan& plan, int defectives, const std::string& lot) {
    if (lots_since_rejection_ && ++*lots_since_rejection_ >= tightening_window) {
        lots_since_rejection_.reset();
    }
    if (defectives >= plan.re) {
        if (lots_since_rejection_) {
            enter(Severity::tightened,
                  say<"lot {} was the second rejected within five lots", "批次 {} 是 5 批之内被拒收的第 2 批">(lot));
            return;
        }
        lots_since_rejection_ = 0;
        accepted_run_.clear();
        state_.score = 0;
        state_.may_reduce = false;
    } else if (plan.severity == Severity::normal) {
        accepted_run_.push_back({plan.n, defectives});
        const int points = switching_points(plan, defectives);
        state_.score = points == 0 ? 0 : state_.score + points;
        state_.may_reduce =
            plan.standard == Standard::iso2859 ? state_.score >= score_to_reduce : within_limit_number(plan.aql);
    }
    state_.rejected = lots_since_rejection_ ? 1 : 0;
}

bool Switching::within_limit_number(Aql aql) const {
    long long units = 0;
    int defectives = 0;
    int lots = 0;
    // Where ten lots hold too few units for a number, the standard reaches further back.
    for (auto sample = accepted_run_.rbegin(); sample != accepted_run_.rend(); ++sample) {
        units += sample->units;
        defectives += sample->defectives;
        if (const std::optional<int> limit = limit_number(units, aql); ++lots >= acceptances_to_reduce && limit) {
            return defectives <= *limit;
        }
    }
    return false;
}

void Switching::approve_reduced(const std::string& who) {
    if (state_.may_reduce) {
        enter(Severity::reduced, say<"reduced inspection was approved by {}", "{} 批准了放宽检验">(who));
    }
}

void Switching::end_reduced(const std::string& who) {
    if (state_.severity == Severity::reduced) {
        enter(Severity::normal, say<"reduced inspection was ended by {}", "{} 终止了放宽检验">(who));
    }
}

void Switching::resume(const std::string& who) {
    if (state_.discontinued) {
        enter(Severity::tightened, say<"resumed after corrective action by {}", "采取纠正措施后由 {} 恢复检验">(who));
    }
}

void Switching::enter(Severity severity, common::Message reason) {
    state_ = {.severity = severity, .reason = std::move(reason)};
    accepted_run_.clear();
    lots_since_rejection_.reset();
}

std::optional<int> limit_number(long long units, Aql aql) {
    constexpr std::array<int, 17> least_units = {20,   30,   50,   80,   130,  200,    320,    500,   800,
                                                 1250, 2000, 3150, 5000, 8000, 12'500, 20'000, 31'500};
    // A column's numbers begin where row + column is 15, and repeat with every tenfold AQL, five columns on.
    constexpr int first_number = 15;
    constexpr std::array<std::array<int, 11>, 5> columns = {{{0, 0, 2, 4, 7, 14, 24, 40, 68, 110, 181},
                                                             {0, 0, 1, 3, 7, 13, 22, 38, 63, 105, 169},
                                                             {0, 0, 2, 4, 7, 14, 24, 40, 67, 110, 181},
                                                             {0, 0, 2, 4, 8, 14, 24, 40, 68, 111, 181},
                                                             {0, 0, 2, 4, 8, 14, 25, 42, 69, 115, 186}}};
    const auto row = std::ranges::upper_bound(least_units, units) - least_units.begin() - 1;
    const auto place = row + aql.column() - first_number;
    if (place < 0) {
        return std::nullopt;
    }
    // No ten samples of the master tables reach past a column's end, so holding its last number costs nothing.
    const std::array<int, 11>& column = columns[static_cast<std::size_t>(aql.column()) % columns.size()];
    return column[std::min(static_cast<std::size_t>(place), column.size() - 1)];
}

}  // namespace lcdqa::inspection
