#include "app/station/sequence/electrical.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "common/message/say.hpp"
#include "fixtures/powered_unit.hpp"
#include "inspection/catalogue/measurements.hpp"
#include "inspection/criteria/judge.hpp"

namespace lcdqa::app {
namespace {

namespace measured = inspection::measured;

using CurrentLimits = common::Limits<common::Milliamps>;

/// With the LEDs on VDD, one meter reads the sum.
CurrentLimits supply_current_limits(const modules::Module& module) {
    CurrentLimits limits = module.electrical.supply_current;
    if (module.backlight.feed == modules::BacklightFeed::vdd) {
        limits = {*limits.min + *module.backlight.current.min, {}, *limits.max + *module.backlight.current.max};
    }
    return limits;
}

inspection::Measurement judge_current(std::string name, const hal::CurrentReading& current,
                                      const CurrentLimits& limits) {
    inspection::Measurement measurement =
        inspection::judge(std::move(name), current.value, limits, current.uncertainty);
    if (current.over_range && measurement.outcome == inspection::Outcome::fail) {
        measurement.note = say<"at least: past the meter's range", "至少为此值：已超出电流表量程">();
    } else if (current.over_range) {
        measurement.value.reset();
        measurement.outcome = inspection::Outcome::error;
        measurement.note = say<"the meter's range ends below the limit; fit a smaller shunt",
                               "电流表量程低于限值；请换用更小的分流电阻">();
    }
    return measurement;
}

inspection::Measurement judge_voltage(const inspection::Measured<common::Volts>& what,
                                      const hal::Reading<common::Volts>& voltage, const modules::Module& module) {
    return inspection::judge(what, voltage.value, module, voltage.uncertainty);
}

common::Message rail_name(bool backlight) {
    return backlight ? say<"backlight", "背光">() : say<"supply", "逻辑">();
}

bool ended_as(const std::vector<inspection::Measurement>& measurements, const std::string& name,
              inspection::Outcome outcome) {
    const auto found = std::ranges::find(measurements, name, &inspection::Measurement::name);
    return found != measurements.end() && found->outcome == outcome;
}

}  // namespace

std::vector<inspection::Measurement> unmeasured_electrical(const modules::Module& module,
                                                           const common::Message& reason) {
    using inspection::not_measured;
    return {not_measured(measured::supply_voltage, module, reason),
            not_measured(measured::supply_current, supply_current_limits(module), reason),
            not_measured(measured::backlight_voltage, module, reason),
            not_measured(measured::backlight_current, module, reason),
            not_measured(measured::lcd_voltage, module, reason)};
}

std::vector<inspection::Measurement> judge_readings(const fixtures::Readings& readings, const modules::Module& module) {
    std::vector<inspection::Measurement> measurements =
        unmeasured_electrical(module, say<"part of the supply's figure", "已计入工作电流">());
    const auto put = [&measurements](inspection::Measurement measurement) {
        *std::ranges::find(measurements, measurement.name, &inspection::Measurement::name) = std::move(measurement);
    };
    put(judge_voltage(measured::supply_voltage, readings.logic.voltage, module));
    put(judge_current(measured::supply_current, readings.logic.current, supply_current_limits(module)));
    if (readings.backlight) {
        put(judge_voltage(measured::backlight_voltage, readings.backlight->voltage, module));
        put(judge_current(measured::backlight_current, readings.backlight->current, module.backlight.current));
    }
    put(readings.lcd_voltage ? judge_voltage(measured::lcd_voltage, *readings.lcd_voltage, module)
                             : inspection::not_measured(measured::lcd_voltage, module,
                                                        say<"not on the connector", "接口上没有此引脚">()));
    return measurements;
}

void require_sound_rails(const std::vector<inspection::Measurement>& measurements) {
    using inspection::Outcome;
    for (const bool backlight : {false, true}) {
        const auto voltage =
            std::ranges::find(measurements, (backlight ? measured::backlight_voltage : measured::supply_voltage).id(),
                              &inspection::Measurement::name);
        const bool unsound = voltage->outcome == Outcome::fail || voltage->outcome == Outcome::review;
        if (unsound && !ended_as(measurements, backlight ? measured::backlight_current : measured::supply_current,
                                 Outcome::fail)) {
            throw common::StationFault(
                common::FaultKind::supply,
                say<"the fixture's {} rail is at {:.3f} V, which is not clearly inside the module's range",
                    "治具的{}电源为 {} V，不能确定在模组的允许范围内">(rail_name(backlight), *voltage->value),
                say<"check its source and wiring, and run \"lcdqa doctor\"",
                    "请检查其电源和接线，并运行“lcdqa doctor”">());
        }
    }
}

bool backlight_failed(const std::vector<inspection::Measurement>& measurements, const modules::Module& module) {
    const bool on_vdd = module.backlight.feed == modules::BacklightFeed::vdd;
    return ended_as(measurements, on_vdd ? measured::supply_current : measured::backlight_current,
                    inspection::Outcome::fail);
}

std::optional<inspection::Defect> power_defect(const fixtures::PowerCheck& check, const modules::Module& module) {
    if (check.presence == fixtures::Presence::present) {
        return std::nullopt;
    }
    if (check.presence == fixtures::Presence::empty) {
        throw common::StationFault(
            common::FaultKind::socket_empty,
            say<"neither rail draws current, so the socket seems empty", "两路电源都没有电流，测试座可能是空的">(),
            say<"seat the unit and test again; if it is seated, both its supplies are open",
                "请放好产品后重测；若已放好，则产品的两路电源均开路">());
    }
    const bool backlight = check.rail == fixtures::Rail::backlight && check.readings.backlight;
    const fixtures::RailReading& rail = backlight ? *check.readings.backlight : check.readings.logic;
    const CurrentLimits limits = backlight ? module.backlight.current : supply_current_limits(module);
    const common::Message name = rail_name(backlight);
    const bool shorted = check.presence == fixtures::Presence::shorted;
    if (!shorted && rail.current.value <= *limits.max) {
        throw common::StationFault(
            common::FaultKind::supply,
            say<"the {} rail's range ends below the module's limit", "{}电源的量程低于模组的限值">(name),
            say<"fit a smaller shunt or a stronger switch, and say so in the fixture file",
                "请换用更小的分流电阻或更大电流的开关，并在治具文件中注明">());
    }
    return inspection::Defect{
        .kind = shorted ? inspection::DefectKind::supply_short : inspection::DefectKind::current,
        .detail =
            shorted
                ? say<"the {} is shorted: it fell to {:.2f} V, and power was cut", "{}电源短路：电压降至 {} V，已断电">(
                      name, rail.voltage.value)
                : say<"{} current is {:.0f} mA or more, and power was cut", "{}电流达到 {} mA 或以上，已断电">(
                      name, rail.current.value),
        .limit = fmt::format("≤ {:g} mA", limits.max->value)};
}

}  // namespace lcdqa::app
