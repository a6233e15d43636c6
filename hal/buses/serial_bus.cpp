#include "hal/buses/serial_bus.hpp"

#include <algorithm>
#include <stdexcept>

namespace lcdqa::hal {

SerialBus::SerialBus(Mpsse& mpsse, const SerialPins& pins, const SerialTiming& timing)
    : GpioBus(mpsse), pins_(pins), timing_(timing) {
    mpsse.set_high({});
    set(pins_.res, true);
    rest();
}

void SerialBus::write(Register target, std::uint8_t byte) {
    const common::Duration half = std::max(timing_.clock_pulse, timing_.clock_period / 2);
    set(pins_.rs, target == Register::data);
    set(pins_.cs, false);
    apply();
    keep(std::max(timing_.select_setup, timing_.address_setup));

    for (int bit = 7; bit >= 0; --bit) {
        set(pins_.scl, false);
        set(pins_.si, (byte >> bit & 1) != 0);
        apply();
        keep(std::max(half, timing_.data_setup));
        set(pins_.scl, true);
        apply();
        keep(std::max(half, timing_.data_hold));
    }

    keep(std::max(timing_.select_hold, timing_.address_hold));
    set(pins_.cs, true);
    apply();
}

void SerialBus::read(Register /*source*/) {
    throw std::logic_error("the 4-wire bus cannot be read");
}

void SerialBus::set_reset(bool high) {
    set(pins_.res, high);
    apply();
}

void SerialBus::rest() {
    for (const Pin pin : {pins_.rs, pins_.si, pins_.scl, pins_.cs}) {
        set(pin, true);
    }
    apply();
}

}  // namespace lcdqa::hal
