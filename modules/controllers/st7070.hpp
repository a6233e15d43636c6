#pragma once

#include "modules/controllers/character_controller.hpp"

namespace lcdqa::modules {

/// Draws on an ST7070 over its 4-wire bus, which is write-only: only the camera can tell a dead chip from a good one.
/// Checked against the module's specification and the virtual bench, not against a chip.
class St7070 final : public CharacterController {
public:
    static ControllerType type();

    St7070(hal::RegisterBus& bus, const Module& module) : CharacterController(bus, module), bus_(bus) {}

    void initialise() override;
    void show(const Pattern& pattern) override;
    void rest_bus() override;

private:
    void transmit(hal::Register target, std::uint8_t byte) override { bus_.write(target, byte); }

    hal::RegisterBus& bus_;
    int page_ = 0;
};

}  // namespace lcdqa::modules
