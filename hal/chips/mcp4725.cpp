#include "hal/chips/mcp4725.hpp"

#include <stdexcept>
#include "common/message/say.hpp"

namespace lcdqa::hal {

Mcp4725::Mcp4725(ChipBus& bus, int address) : bus_(bus), address_(address) {
    bus_.introduce(address_, say<"VO converter (MCP4725)", "VO 数模转换器（MCP4725）">());
}

void Mcp4725::identify(int code) {
    set(code);
    const std::vector<std::uint8_t> bytes = bus_.read(address_, 3);
    const int held = bytes[1] << 4 | bytes[2] >> 4;
    if (held != code) {
        bus_.fail(address_,
                  say<"holds the code {}, where {} was written", "的数值读回为 {}，而写入的是 {}">(held, code),
                  say<"check that it is an MCP4725, and dac_address in the fixture file",
                      "请确认它是 MCP4725，并核对治具文件中的 dac_address">());
    }
}

void Mcp4725::set(int code) {
    // Higher bits would be taken as a command, and one of those writes the EEPROM.
    if (code < 0 || code >= steps) {
        throw std::out_of_range("an MCP4725 code has 12 bits");
    }
    bus_.write(address_, {static_cast<std::uint8_t>(code >> 8), static_cast<std::uint8_t>(code)});
}

}  // namespace lcdqa::hal
