#include "app/station/sequence/electrical.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "fixtures/socket.hpp"
#include "inspection/criteria/judge.hpp"

namespace lcdqa::app {
namespace {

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
        measurement.note = "at least: past the meter's range";
    } else if (current.over_range) {
        measurement.value.reset();
        measurement.outcome = inspection::Outcome::error;
        measurement.note = "the meter's range ends below the limit; fit a smaller shunt";
    }
    return measurement;
}

inspection::Measurement judge_voltage(std::string name, const hal::Reading<common::Volts>& voltage,
                                      const common::Limits<common::Volts>& limits) {
    return inspection::judge(std::move(name), voltage.value, limits, voltage.uncertainty);
}

bool ended_as(const std::vector<inspection::Measurement>& measurements, std::string_view name,
              inspection::Outcome outcome) {
    const auto found = std::ranges::find(measurements, name, &inspection::Measurement::name);
    return found != measurements.end() && found->outcome == outcome;
}

}  // namespace

std::vector<inspection::Measurement> unmeasured_electrical(const modules::Module& module, const std::string& reason) {
    using inspection::not_measured;
    return {not_measured("supply_voltage", module.electrical.supply_voltage, reason),
            not_measured("supply_current", supply_current_limits(module), reason),
            not_measured("backlight_voltage", module.backlight.voltage, reason),
            not_measured("backlight_current", module.backlight.current, reason),
            not_measured("lcd_voltage", module.electrical.lcd_voltage, reason)};
}

std::vector<inspection::Measurement> judge_readings(const fixtures::Readings& readings, const modules::Module& module) {
    std::vector<inspection::Measurement> measurements = unmeasured_electrical(module, "part of the supply's figure");
    const auto put = [&measurements](inspection::Measurement measurement) {
        *std::ranges::find(measurements, measurement.name, &inspection::Measurement::name) = std::move(measurement);
    };
    put(judge_voltage("supply_voltage", readings.logic.voltage, module.electrical.supply_voltage));
    put(judge_current("supply_current", readings.logic.current, supply_current_limits(module)));
    if (readings.backlight) {
        put(judge_voltage("backlight_voltage", readings.backlight->voltage, module.backlight.voltage));
        put(judge_current("backlight_current", readings.backlight->current, module.backlight.current));
    }
    put(readings.lcd_voltage
            ? judge_voltage("lcd_voltage", *readings.lcd_voltage, module.electrical.lcd_voltage)
            : inspection::not_measured("lcd_voltage", module.electrical.lcd_voltage, "not on the connector"));
    return measurements;
}

void require_sound_rails(const std::vector<inspection::Measurement>& measurements) {
    using inspection::Outcome;
    for (const std::string rail : {"supply", "backlight"}) {
        const auto voltage = std::ranges::find(measurements, rail + "_voltage", &inspection::Measurement::name);
        const bool unsound = voltage->outcome == Outcome::fail || voltage->outcome == Outcome::review;
        if (unsound && !ended_as(measurements, rail + "_current", Outcome::fail)) {
            throw common::StationFault(common::FaultKind::supply,
                                       fmt::format("the fixture's {} rail is at {:.3f} V, which is not clearly inside "
                                                   "the module's range",
                                                   rail, *voltage->value),
                                       "check its source and wiring, and run \"lcdqa doctor\"");
        }
    }
}

bool backlight_failed(const std::vector<inspection::Measurement>& measurements, const modules::Module& module) {
    const bool on_vdd = module.backlight.feed == modules::BacklightFeed::vdd;
    return ended_as(measurements, on_vdd ? "supply_current" : "backlight_current", inspection::Outcome::fail);
}

std::optional<inspection::Defect> power_defect(const fixtures::PowerCheck& check, const modules::Module& module) {
    if (check.presence == fixtures::Presence::present) {
        return std::nullopt;
    }
    if (check.presence == fixtures::Presence::empty) {
        throw common::StationFault(common::FaultKind::socket_empty,
                                   "neither rail draws current, so the socket seems empty",
                                   "seat the unit and test again; if it is seated, both its supplies are open");
    }
    const bool backlight = check.rail == fixtures::Rail::backlight && check.readings.backlight;
    const fixtures::RailReading& rail = backlight ? *check.readings.backlight : check.readings.logic;
    const CurrentLimits limits = backlight ? module.backlight.current : supply_current_limits(module);
    const char* const name = backlight ? "backlight" : "supply";
    const bool shorted = check.presence == fixtures::Presence::shorted;
    if (!shorted && rail.current.value <= *limits.max) {
        throw common::StationFault(common::FaultKind::supply,
                                   fmt::format("the {} rail's range ends below the module's limit", name),
                                   "fit a smaller shunt or a stronger switch, and say so in the fixture file");
    }
    return inspection::Defect{
        .kind = shorted ? inspection::DefectKind::supply_short : inspection::DefectKind::current,
        .detail =
            shorted ? fmt::format("the {} is shorted: it fell to {:.2f} V, and power was cut", name,
                                  rail.voltage.value.value)
                    : fmt::format("{} current is {:.0f} mA or more, and power was cut", name, rail.current.value.value),
        .limit = fmt::format("≤ {:g} mA", limits.max->value)};
}

}  // namespace lcdqa::app
