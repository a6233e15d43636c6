#pragma once

#include <string>

#include "hal/chips/chip_bus.hpp"
#include "hal/reading.hpp"

namespace lcdqa::hal {

struct Shunt {
    common::Ohms resistance;
    common::Percent tolerance;
};

/// A current and voltage monitor, after TI's SBOS547. Each reading is a conversion of its own, so none is stale.
/// Current is worked out from the shunt voltage, which needs no calibration register.
class Ina226 {
public:
    Ina226(ChipBus& bus, int address, Shunt shunt, const common::Message& role);

    static common::Milliamps full_scale(common::Ohms shunt);
    /// The worst error of a current near zero.
    common::Milliamps offset_error() const;

    /// Throws StationFault unless the chip is an INA226.
    void identify();
    /// Queues the start of a conversion, and returns how long it may take.
    common::Duration start(Averaging averaging);
    /// The conversion that start() began.
    VoltsAndCurrent result();

private:
    VoltsAndCurrent decode(std::uint16_t shunt_word, std::uint16_t bus_word) const;

    ChipBus& bus_;
    int address_;
    Shunt shunt_;
    std::uint16_t configuration_ = 0;
};

}  // namespace lcdqa::hal
