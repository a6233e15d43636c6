#include "hal/chips/ina226.hpp"

#include <cmath>
#include "common/message/say.hpp"

namespace lcdqa::hal {
namespace {

using namespace std::chrono_literals;

namespace ina226 {
constexpr std::uint8_t configuration = 0x00;
constexpr std::uint8_t shunt_voltage = 0x01;
constexpr std::uint8_t bus_voltage = 0x02;
constexpr std::uint8_t mask_enable = 0x06;
constexpr std::uint8_t manufacturer_id = 0xFE;
constexpr std::uint8_t die_id = 0xFF;

constexpr std::uint16_t conversion_ready = 0x0008;
// Both triggered, with the bus at 140 us. One shunt conversion of 588 us, or the mean of 16 of 1.1 ms.
constexpr std::uint16_t quick = 0x401B;
constexpr std::uint16_t precise = 0x4423;
constexpr common::Duration quick_time = 140us + 588us;
constexpr common::Duration precise_time = 16 * (140us + 1100us);

constexpr double shunt_step_mv = 0.0025;
constexpr double shunt_offset_mv = 0.010;
constexpr double bus_step_v = 0.00125;
constexpr double bus_offset_v = 0.0075;
constexpr double gain_error = 0.001;
// The datasheet gives both 81.9175 mV and 81.9 mV (0x7FF8) as the end of the scale.
constexpr int end_of_scale = 0x7FF8;
// Far beyond offset and noise.
constexpr int most_negative = -200;
constexpr int polls = 10;
}  // namespace ina226

}  // namespace

Ina226::Ina226(ChipBus& bus, int address, Shunt shunt, const common::Message& role)
    : bus_(bus), address_(address), shunt_(shunt) {
    bus_.introduce(address_, say<"{} meter (INA226)", "{}电表（INA226）">(role));
}

common::Milliamps Ina226::full_scale(common::Ohms shunt) {
    return common::Milliamps(ina226::end_of_scale * ina226::shunt_step_mv / shunt.value);
}

common::Milliamps Ina226::offset_error() const {
    return common::Milliamps((ina226::shunt_offset_mv + ina226::shunt_step_mv / 2) / shunt_.resistance.value);
}

void Ina226::identify() {
    const std::vector<std::uint16_t> ids = bus_.read_words(address_, {ina226::manufacturer_id, ina226::die_id});
    if (ids[0] != 0x5449 || ids[1] >> 4 != 0x226) {
        bus_.fail(address_,
                  say<"is another chip: its ids are {:04X} {:04X}, not 5449 2260",
                      "型号不符：其 ID 为 {} {}，而非 5449 2260">(ids[0], ids[1]),
                  say<"fit an INA226, or correct meter_address in the fixture file",
                      "请安装 INA226，或更正治具文件中的 meter_address">());
    }
}

common::Duration Ina226::start(Averaging averaging) {
    const bool quick = averaging == Averaging::quick;
    configuration_ = quick ? ina226::quick : ina226::precise;
    bus_.write_word(address_, ina226::configuration, configuration_);
    return (quick ? ina226::quick_time : ina226::precise_time) * 11 / 10;
}

VoltsAndCurrent Ina226::result() {
    for (int poll = 0; poll < ina226::polls; ++poll) {
        // The flag comes first: read after the results, it could vouch for ones that were not yet there.
        const std::vector<std::uint16_t> words = bus_.read_words(
            address_, {ina226::mask_enable, ina226::shunt_voltage, ina226::bus_voltage, ina226::configuration});
        if (words[3] != configuration_) {
            bus_.fail(address_, say<"lost its settings during a reading", "在读数过程中丢失了设置">(),
                      say<"check the fixture's 5 V supply for dips", "请检查治具的 5 V 电源是否有跌落">());
        }
        if ((words[0] & ina226::conversion_ready) != 0) {
            return decode(words[1], words[2]);
        }
        bus_.wait(2ms);
    }
    bus_.fail(
        address_, say<"did not finish its conversion", "未完成转换">(),
        say<"replug the fixture, and replace the chip if this recurs", "请重新插拔治具；若再次出现，请更换该芯片">());
}

VoltsAndCurrent Ina226::decode(std::uint16_t shunt_word, std::uint16_t bus_word) const {
    const int steps = static_cast<std::int16_t>(shunt_word);
    if (steps < ina226::most_negative) {
        bus_.fail(address_, say<"reads a current flowing backwards", "读到反向电流">(),
                  say<"swap its IN+ and IN- wires at the shunt", "请对调分流电阻处的 IN+ 和 IN- 接线">());
    }
    if (bus_word > 0x7FFF) {
        bus_.fail(
            address_, say<"sent a voltage that it cannot measure", "送出了超出其量程的电压值">(),
            say<"check SDA and SCL for noise, or lower clock_khz", "请检查 SDA 和 SCL 上的干扰，或降低 clock_khz">());
    }
    const double volts = bus_word * ina226::bus_step_v;
    const common::Milliamps current(steps * ina226::shunt_step_mv / shunt_.resistance.value);
    const double share = ina226::gain_error + shunt_.tolerance.value / 100;
    return {.voltage = {common::Volts(volts),
                        common::Volts(volts * ina226::gain_error + ina226::bus_offset_v + ina226::bus_step_v / 2)},
            .current = {current, offset_error() + common::Milliamps(std::abs(current.value) * share),
                        steps >= ina226::end_of_scale}};
}

}  // namespace lcdqa::hal
