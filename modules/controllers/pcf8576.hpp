#pragma once

#include <cstdint>
#include <vector>

#include "hal/buses/i2c_bus.hpp"
#include "modules/controllers/controller_type.hpp"

namespace lcdqa::modules {

/// Draws on a PCF8576C at 1:4 duty and 1/3 bias. It blinks at 2 Hz. The chip is write-only: all it gives back is its
/// acknowledge. Checked against the datasheets and the virtual bench, not against a chip.
class Pcf8576 final : public Controller {
public:
    static ControllerType type();

    Pcf8576(hal::I2cBus& bus, common::Clock& clock, const Module& module);

    void initialise() override;
    void show(const Pattern& pattern) override;
    void rest_bus() override {}  // Every transfer ends with both lines high.

private:
    void send(const std::vector<std::uint8_t>& bytes);

    hal::I2cBus& bus_;
    common::Clock& clock_;
    const Module& module_;
    std::vector<std::uint8_t> ram_;  ///< Empty while it is unknown.
};

}  // namespace lcdqa::modules
