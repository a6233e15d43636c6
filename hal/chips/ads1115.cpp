#include "hal/chips/ads1115.hpp"

#include <cmath>
#include "common/message/say.hpp"

namespace lcdqa::hal {
namespace {

using namespace std::chrono_literals;

namespace ads1115 {
constexpr std::uint8_t conversion = 0;
constexpr std::uint8_t config = 1;

constexpr int start_or_idle = 0x8000;
constexpr int against_ground = 0x4000;
constexpr int range_4096_mv = 0x0200;
constexpr int single_shot = 0x0100;
constexpr int rate_860 = 0x00E0;
constexpr int rate_64 = 0x0060;
constexpr int comparator_off = 0x0003;

constexpr double step_v = 4.096 / 32768;
constexpr double gain_error = 0.0015;
constexpr double offset_steps = 3.5;
constexpr int polls = 15;
}  // namespace ads1115

}  // namespace

Ads1115::Ads1115(ChipBus& bus, int address) : bus_(bus), address_(address) {
    bus_.introduce(address_, say<"voltage ADC (ADS1115)", "电压模数转换器（ADS1115）">());
}

void Ads1115::identify() {
    bus_.wait(start(0, Averaging::quick));
    wait_for_conversion();
}

common::Duration Ads1115::start(int input, Averaging averaging) {
    const bool quick = averaging == Averaging::quick;
    configuration_ = static_cast<std::uint16_t>(
        ads1115::start_or_idle | ads1115::against_ground | input << 12 | ads1115::range_4096_mv | ads1115::single_shot |
        (quick ? ads1115::rate_860 : ads1115::rate_64) | ads1115::comparator_off);
    bus_.write_word(address_, ads1115::config, configuration_);
    // Its clock may be a tenth slow, and it takes 25 us to wake.
    return common::from_seconds(1 / (0.9 * (quick ? 860 : 64))) + 25us;
}

std::uint16_t Ads1115::wait_for_conversion() {
    for (int poll = 0; poll < ads1115::polls; ++poll) {
        const std::vector<std::uint16_t> words = bus_.read_words(address_, {ads1115::config, ads1115::conversion});
        if ((words[0] | ads1115::start_or_idle) != configuration_) {
            bus_.fail(address_,
                      say<"holds the configuration {:04X}, where {:04X} was written", "的配置读回为 {}，而写入的是 {}">(
                          words[0], configuration_),
                      say<"check that it is an ADS1115, and adc_address in the fixture file",
                          "请确认它是 ADS1115，并核对治具文件中的 adc_address">());
        }
        if ((words[0] & ads1115::start_or_idle) != 0) {
            return words[1];
        }
        bus_.wait(2ms);
    }
    bus_.fail(
        address_, say<"did not finish its conversion", "未完成转换">(),
        say<"replug the fixture, and replace the chip if this recurs", "请重新插拔治具；若再次出现，请更换该芯片">());
}

Reading<common::Volts> Ads1115::result() {
    const int steps = static_cast<std::int16_t>(wait_for_conversion());
    if (std::abs(steps) >= 0x7FFF) {
        bus_.fail(address_, say<"is beyond its range on AIN{}", "的 AIN{} 超出量程">(configuration_ >> 12 & 3),
                  say<"check the divider on that input against [sense] in the fixture file",
                      "请对照治具文件中的 [sense] 检查该输入的分压电阻">());
    }
    const double volts = steps * ads1115::step_v;
    return {common::Volts(volts),
            common::Volts(std::abs(volts) * ads1115::gain_error + ads1115::offset_steps * ads1115::step_v)};
}

}  // namespace lcdqa::hal
