#include "inspection/criteria/judge.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "common/text/text.hpp"

namespace lcdqa::inspection {
namespace {

constexpr int electrical_item = 3;
constexpr int backlight_item = 12;

std::string with_unit(double value, const std::string& unit) {
    return fmt::format("{:.4g}{}{}", value, unit.empty() ? "" : " ", unit);
}

std::string limit_in_symbols(const Measurement& measurement) {
    if (measurement.min && measurement.max) {
        return fmt::format("{:.4g} – {}", *measurement.min, with_unit(*measurement.max, measurement.unit));
    }
    return measurement.min   ? "≥ " + with_unit(*measurement.min, measurement.unit)
           : measurement.max ? "≤ " + with_unit(*measurement.max, measurement.unit)
                             : "";
}

bool nearer_the_minimum(const Measurement& measurement) {
    return measurement.min && (!measurement.max || measurement.value < (*measurement.min + *measurement.max) / 2);
}

DefectKind kind_of_failed(const Measurement& measurement) {
    const std::string& name = measurement.name;
    const bool is_current = name.find("current") != std::string::npos;
    // Too much backlight current is item 03's "consumption"; too little is item 12's "does not light".
    if (name.starts_with("backlight") && (!is_current || nearer_the_minimum(measurement))) {
        return DefectKind::backlight;
    }
    if (is_current) {
        return DefectKind::current;
    }
    if (name.find("voltage") != std::string::npos) {
        return DefectKind::voltage;
    }
    return name.ends_with("_time") ? DefectKind::response : DefectKind::contrast;
}

Defect defect_of_failed(const Measurement& measurement) {
    const DefectKind kind = kind_of_failed(measurement);
    std::string label = measurement.name;
    std::ranges::replace(label, '_', ' ');
    const char* relation = measurement.outcome == Outcome::review ? "too near its limit to call"
                           : nearer_the_minimum(measurement)      ? "too low"
                                                                  : "too high";
    return {.kind = kind,
            .item = kind == DefectKind::backlight ? backlight_item : electrical_item,
            .defect_class = DefectClass::major,
            .outcome = measurement.outcome,
            .detail = measurement.value
                          ? fmt::format("{} {} is {}", label, with_unit(*measurement.value, measurement.unit), relation)
                          : fmt::format("{}: {}", label, measurement.note),
            .limit = limit_in_symbols(measurement)};
}

bool anything_ended(const UnitResult& result, Outcome outcome) {
    const auto matches = [outcome](const auto& part) { return part.outcome == outcome; };
    return std::ranges::any_of(result.defects, matches) || std::ranges::any_of(result.steps, matches);
}

}  // namespace

Measurement judged(Measurement measurement) {
    if (!measurement.value) {
        measurement.outcome = Outcome::not_run;
    } else if (!std::isfinite(*measurement.value) || !std::isfinite(measurement.uncertainty)) {
        measurement.value.reset();
        measurement.uncertainty = 0;
        measurement.outcome = Outcome::error;
    } else if (!measurement.min && !measurement.max) {
        measurement.outcome = Outcome::recorded;
    } else {
        const double value = *measurement.value;
        const double margin =
            std::min(value - measurement.min.value_or(-HUGE_VAL), measurement.max.value_or(HUGE_VAL) - value);
        measurement.outcome = margin >= measurement.uncertainty   ? Outcome::pass
                              : margin < -measurement.uncertainty ? Outcome::fail
                                                                  : Outcome::review;
    }
    return measurement;
}

void conclude(UnitResult& result) {
    for (const Measurement& measurement : result.measurements) {
        if (measurement.outcome == Outcome::fail || measurement.outcome == Outcome::review) {
            result.defects.push_back(defect_of_failed(measurement));
        } else if (measurement.outcome == Outcome::error && !result.fault) {
            result.fault = {common::FaultKind::internal,
                            fmt::format("{} could not be measured{}{}", measurement.name,
                                        measurement.note.empty() ? "" : ": ", measurement.note),
                            "run \"lcdqa doctor\", then test the unit again"};
        }
    }
    // A faulty station's readings are not evidence against the unit, so an error outranks a failure.
    result.verdict = result.fault || anything_ended(result, Outcome::error) ? Verdict::error
                     : anything_ended(result, Outcome::fail)                ? Verdict::fail
                     : anything_ended(result, Outcome::review)              ? Verdict::review
                                                                            : Verdict::pass;
}

std::string reason(const UnitResult& result) {
    if (result.fault) {
        return result.fault->cause + ": " + result.fault->remedy;
    }
    constexpr std::size_t most_named = 3;
    const Outcome deciding = result.verdict == Verdict::fail ? Outcome::fail : Outcome::review;
    std::vector<std::string> named;
    std::size_t others = 0;
    for (const Defect& defect : result.defects) {
        if (defect.outcome == deciding && named.size() < most_named) {
            named.push_back(defect.detail.empty() ? common::name_of(defect.kind) : defect.detail);
        } else if (defect.outcome == deciding) {
            ++others;
        }
    }
    return common::join(named, "; ") + (others > 0 ? fmt::format("; and {} more", others) : "");
}

}  // namespace lcdqa::inspection
