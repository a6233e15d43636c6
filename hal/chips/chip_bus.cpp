#include "hal/chips/chip_bus.hpp"

#include <array>
#include "common/message/say.hpp"

namespace lcdqa::hal {

ChipBus::ChipBus(Mpsse& mpsse, common::Clock& clock, common::Hertz rate)
    : bus_(mpsse, i2c_timing(rate)), clock_(clock) {
    bus_.recover();
}

void ChipBus::introduce(int address, common::Message name) {
    names_[address] = std::move(name);
}

void ChipBus::write(int address, std::initializer_list<std::uint8_t> bytes) {
    bus_.transfer(address, bytes);
}

void ChipBus::write_word(int address, std::uint8_t pointer, std::uint16_t word) {
    write(address, {pointer, static_cast<std::uint8_t>(word >> 8), static_cast<std::uint8_t>(word)});
}

std::vector<std::uint16_t> ChipBus::read_words(int address, std::initializer_list<std::uint8_t> pointers) {
    for (const std::uint8_t pointer : pointers) {
        bus_.transfer(address, std::array{pointer}, 2);
    }
    const std::vector<I2cOutcome> outcomes = run();
    std::vector<std::uint16_t> words;
    for (const I2cOutcome& outcome : std::span(outcomes).last(pointers.size())) {
        words.push_back(static_cast<std::uint16_t>(outcome.data[0] << 8 | outcome.data[1]));
    }
    return words;
}

std::vector<std::uint8_t> ChipBus::read(int address, std::size_t count) {
    bus_.transfer(address, {}, count);
    return run().back().data;
}

void ChipBus::finish() {
    run();
}

void ChipBus::wait(common::Duration time) {
    finish();
    clock_.sleep(time);
}

std::vector<I2cOutcome> ChipBus::run() {
    std::vector<I2cOutcome> outcomes = bus_.run();
    for (const I2cOutcome& outcome : outcomes) {
        if (!outcome.bus_free) {
            throw common::StationFault(common::FaultKind::meter,
                                       say<"SDA of the fixture's I2C bus is held low", "治具 I2C 总线的 SDA 被拉低">(),
                                       say<"check the fixture's 5 V supply, the pull-ups, and SDA for a short",
                                           "请检查治具的 5 V 电源、上拉电阻，以及 SDA 是否短路">());
        }
        if (!outcome.ok()) {
            fail(outcome.address, say<"does not answer", "无响应">(),
                 say<"check its supply, its SDA and SCL wires, and its address in the fixture file",
                     "请检查其电源、SDA 和 SCL 接线，以及治具文件中的地址">());
        }
    }
    return outcomes;
}

void ChipBus::fail(int address, const common::Message& cause, const common::Message& remedy) const {
    const auto name = names_.find(address);
    throw common::StationFault(common::FaultKind::meter,
                               say<"the {} at 0x{:02X} {}", "地址 0x{1} 的{0}{2}">(
                                   name == names_.end() ? say<"chip", "芯片">() : name->second, address, cause),
                               remedy);
}

}  // namespace lcdqa::hal
