#pragma once

#include "common/clock.hpp"

namespace lcdqa::hal {

// Bus times are a datasheet's minimums, except `rise` and `read_delay`, which are its maximums.

struct I2cTiming {
    common::Duration clock_period, clock_high, clock_low, start_setup, start_hold, stop_setup, bus_free, data_setup,
        rise;
};

struct SerialTiming {
    common::Duration clock_period, clock_pulse, address_setup, address_hold, data_setup, data_hold, select_setup,
        select_hold;
};

struct ParallelTiming {
    common::Duration enable_cycle, enable_high, enable_low, address_setup, address_hold, data_setup, data_hold,
        read_delay;
};

/// Added to each time on a push-pull bus, for the slope of an edge and the skew between level shifters.
inline constexpr common::Duration edge_allowance{25};

}  // namespace lcdqa::hal
