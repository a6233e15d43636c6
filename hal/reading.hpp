#pragma once

#include "common/units.hpp"

namespace lcdqa::hal {

/// A measured value, with the worst case of its error either way.
template <typename Q>
struct Reading {
    Q value;
    Q uncertainty;
};

/// A current, which may be above the meter's range.
struct CurrentReading {
    common::Milliamps value;  ///< With `over_range`, the end of the scale: the current is at least this.
    common::Milliamps uncertainty;
    bool over_range = false;
};

struct VoltsAndCurrent {
    Reading<common::Volts> voltage;
    CurrentReading current;
};

enum class Averaging {
    quick,    ///< About a millisecond.
    precise,  ///< About one cycle of 50 Hz mains, which is also longer than an LCD's frame.
};

}  // namespace lcdqa::hal
