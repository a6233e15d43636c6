#pragma once

#include "hal/buses/gpio_bus.hpp"
#include "hal/buses/timing.hpp"

namespace lcdqa::hal {

/// A write-only 4-wire bus: MSB first, taken as SCL rises, with SCL resting high and CS active low. That is SPI mode
/// 3, which the MPSSE's shift commands cannot make, so each edge is a pin command.
class SerialBus final : public GpioBus {
public:
    /// Queues the resting state, with RES high.
    SerialBus(Mpsse& mpsse, const SerialPins& pins, const SerialTiming& timing);

    void write(Register target, std::uint8_t byte) override;
    void read(Register source) override;
    void set_reset(bool high) override;
    /// Every line high.
    void rest() override;

private:
    SerialPins pins_;
    SerialTiming timing_;
};

}  // namespace lcdqa::hal
