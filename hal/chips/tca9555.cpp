#include "hal/chips/tca9555.hpp"

#include <bit>
#include "common/message/say.hpp"

namespace lcdqa::hal {
namespace {

namespace tca9555 {
constexpr std::uint8_t input = 0;
constexpr std::uint8_t output = 2;
constexpr std::uint8_t polarity = 4;
constexpr std::uint8_t configuration = 6;  // 1 makes a pin an input.
}  // namespace tca9555

}  // namespace

Tca9555::Tca9555(ChipBus& bus, int address, std::uint16_t outputs) : bus_(bus), address_(address), outputs_(outputs) {
    bus_.introduce(address_, say<"switch expander (TCA9555)", "开关扩展芯片（TCA9555）">());
}

void Tca9555::initialise() {
    const auto inputs = static_cast<std::uint16_t>(~outputs_);
    // Levels before directions, so that no pin is driven low on the way.
    write_pair(tca9555::output, 0xFFFF);
    write_pair(tca9555::polarity, 0);
    write_pair(tca9555::configuration, inputs);
    if (read_pair(tca9555::configuration) != inputs) {
        bus_.fail(address_, say<"does not keep its configuration", "无法保持配置">(),
                  say<"check that it is a TCA9555, and switches.address in the fixture file",
                      "请确认它是 TCA9555，并核对治具文件中的 switches.address">());
    }
    set_low(0);
}

void Tca9555::set_low(std::uint16_t low) {
    const auto wanted = static_cast<std::uint16_t>(~low);
    write_pair(tca9555::output, wanted);
    if (const unsigned wrong = (levels() ^ wanted) & outputs_; wrong != 0) {
        const int pin = std::countr_zero(wrong);
        bus_.fail(address_, say<"cannot move its pin P{:02}", "无法驱动引脚 P{}">(pin / 8 * 10 + pin % 8),
                  say<"check that line for a short, and the fixture's 5 V supply for dips",
                      "请检查该线路是否短路，以及治具的 5 V 电源是否有跌落">());
    }
}

std::uint16_t Tca9555::levels() {
    return read_pair(tca9555::input);
}

void Tca9555::write_pair(std::uint8_t pointer, std::uint16_t word) {
    bus_.write(address_, {pointer, static_cast<std::uint8_t>(word), static_cast<std::uint8_t>(word >> 8)});
}

std::uint16_t Tca9555::read_pair(std::uint8_t pointer) {
    // Port 0 comes first, so the bytes are the other way round from a meter's.
    return std::rotl(bus_.read_words(address_, {pointer}).front(), 8);
}

}  // namespace lcdqa::hal
