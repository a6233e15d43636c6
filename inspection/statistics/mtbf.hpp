#pragma once

#include "common/units.hpp"

namespace lcdqa::inspection {

/// The lower one-sided bound on the MTBF of a time-terminated test, for a constant failure rate.
common::Hours demonstrated_mtbf(common::Hours unit_hours, int failures, double confidence);

/// The unit-hours that would demonstrate `mtbf`.
common::Hours hours_to_demonstrate(common::Hours mtbf, int failures, double confidence);

}  // namespace lcdqa::inspection
