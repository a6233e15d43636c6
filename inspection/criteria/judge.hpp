#pragma once

#include <string>
#include <utility>

#include "inspection/catalogue/measured.hpp"

namespace lcdqa::inspection {

/// Fills in the outcome: `fail` past a limit by more than the uncertainty, `review` within the uncertainty of one,
/// `recorded` with no limit, `error` for a value that is not finite, and `not_run` with no value.
Measurement judged(Measurement measurement);

template <typename Q>
Measurement not_measured(const std::string& name, const common::Limits<Q>& limits, const common::Message& reason) {
    const auto bare = [](std::optional<Q> limit) { return limit ? std::optional(limit->value) : std::nullopt; };
    return {.name = name, .unit = Q::symbol, .min = bare(limits.min), .max = bare(limits.max), .note = reason};
}

template <typename Q>
Measurement judge(std::string name, Q value, const common::Limits<Q>& limits, Q uncertainty = Q()) {
    Measurement measurement = not_measured(std::move(name), limits, "");
    measurement.value = value.value;
    measurement.uncertainty = uncertainty.value;
    return judged(std::move(measurement));
}

/// By the limits that the catalogue finds in the module's file.
template <typename Q>
Measurement judge(const Measured<Q>& what, Q value, const modules::Module& module, Q uncertainty = Q()) {
    return judge(what.id(), value, what.limits(module), uncertainty);
}

template <typename Q>
Measurement not_measured(const Measured<Q>& what, const modules::Module& module, const common::Message& reason) {
    return not_measured(what.id(), what.limits(module), reason);
}

/// Adds a defect for each measurement that failed or is in review, numbers the defects that have no item yet, and
/// sets the verdict. Call once, last.
void conclude(UnitResult& result, const ItemNumbers& items = {});

/// Why the unit did not pass, in one line; empty for a pass.
common::Message reason(const UnitResult& result);

}  // namespace lcdqa::inspection
