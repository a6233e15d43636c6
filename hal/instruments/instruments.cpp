#include "hal/instruments/instruments.hpp"

#include <fmt/core.h>

#include <cmath>

#include "common/message/say.hpp"
#include "common/text/text.hpp"
#include "hal/instruments/scpi_link.hpp"

namespace lcdqa::hal {
namespace {

class ScpiSupply final : public Supply {
public:
    explicit ScpiSupply(const ScpiSettings& settings) : link_(settings, say<"the supply", "电源">()) {}

    std::string identity() const override { return link_.identity(); }

    void set(int channel, common::Volts voltage, common::Milliamps limit) override {
        select(channel);
        // The limit first, so that it already holds when the voltage rises.
        set_and_confirm("CURR", limit.value / 1e3, 0.0015);
        set_and_confirm("VOLT", voltage.value, 0.011);
    }

    void set_output(int channel, bool on) override {
        // A supply that has stopped answering may still be listening.
        if (!on) {
            if (channel != 0) {
                link_.send(fmt::format("INST:NSEL {}", channel));
            }
            link_.send("OUTP OFF");
        }
        select(channel);
        if (on) {
            link_.send("OUTP ON");
        }
        const std::string state = common::lower_case(link_.ask("OUTP?"));
        link_.require_no_error(on ? "OUTP ON" : "OUTP OFF");
        if (state != (on ? "1" : "0") && state != (on ? "on" : "off")) {
            link_.fail(on ? say<"did not turn its output on", "未能打开输出">()
                          : say<"did not turn its output off", "未能关闭输出">(),
                       say<"clear any protection that has tripped, and check that it is under remote control",
                           "请解除已触发的保护，并确认其处于远程控制状态">());
        }
    }

private:
    /// Confirmed before anything is set, or the backlight's voltage could go to the logic.
    void select(int channel) {
        link_.get_in_step();
        if (channel != 0) {
            set_and_confirm("INST:NSEL", channel, 0.1);
        }
    }

    /// A setting has no reply, and not every supply has an error queue, so each is read back.
    void set_and_confirm(std::string_view header, double value, double resolution) {
        const std::string command = fmt::format("{} {:g}", header, std::round(value * 1e3) / 1e3);
        link_.send(command);
        link_.require_no_error(command);
        const ScpiNumber held = link_.ask_number(fmt::format("{}?", header));
        if (held.kind != ScpiNumber::Kind::value || std::abs(held.value - value) > resolution) {
            link_.fail(say<"holds {:g} after {}", "在 {1} 之后读回 {0}">(held.value, command),
                       say<"check its channels in the fixture file, and any limits set on its front panel",
                           "请核对治具文件中的通道，以及其面板上设置的限值">());
        }
    }

    ScpiLink link_;
};

class ScpiMultimeter final : public Multimeter {
public:
    explicit ScpiMultimeter(const MultimeterSettings& settings)
        : settings_(settings), link_(settings.scpi, say<"the multimeter", "万用表">()) {
        const std::string command = fmt::format("CONF:CURR:DC {:g}", settings_.range.value / 1e3);
        link_.send(command);
        link_.require_no_error(command);
    }

    std::string identity() const override { return link_.identity(); }

    CurrentReading current() override {
        link_.get_in_step();
        const ScpiNumber amps = link_.ask_number(settings_.read);
        link_.require_no_error(settings_.read);
        if (amps.kind == ScpiNumber::Kind::no_reading) {
            link_.fail(say<"has no reading to give", "没有可用的读数">(),
                       say<"check its trigger mode, and \"read\" in the fixture file",
                           "请检查其触发模式，以及治具文件中的“read”">());
        }
        const bool over_range = amps.kind == ScpiNumber::Kind::overload;
        if (over_range && amps.value < 0) {
            link_.fail(say<"is overloaded by a current flowing backwards", "因反向电流而过载">(),
                       say<"swap its leads", "请对调其表笔">());
        }
        const common::Milliamps value = over_range ? settings_.range : common::Milliamps(amps.value * 1e3);
        return {value, settings_.offset + common::Milliamps(std::abs(value.value) * settings_.accuracy.value / 100),
                over_range};
    }

private:
    MultimeterSettings settings_;
    ScpiLink link_;
};

}  // namespace

std::unique_ptr<Supply> open_scpi_supply(const ScpiSettings& settings) {
    return std::make_unique<ScpiSupply>(settings);
}

std::unique_ptr<Multimeter> open_scpi_multimeter(const MultimeterSettings& settings) {
    return std::make_unique<ScpiMultimeter>(settings);
}

}  // namespace lcdqa::hal
