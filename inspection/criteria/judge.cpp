#include "inspection/criteria/judge.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "common/message/say.hpp"

namespace lcdqa::inspection {
namespace {

using common::Message;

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
    const MeasurementEntry* const entry = find_measurement(measurement.name);
    if (entry == nullptr) {
        return DefectKind::malfunction;
    }
    return nearer_the_minimum(measurement) ? entry->defect_when_low.value_or(entry->defect) : entry->defect;
}

Message how_it_failed(const Measurement& measurement) {
    const Message name = mention_of(measurement);
    if (!measurement.value) {
        return common::with_colon(name, measurement.note);
    }
    const Message value = Message::verbatim(with_unit(*measurement.value, measurement.unit));
    if (measurement.outcome == Outcome::review) {
        return say<"{} {} is too near its limit to call", "{} {} 接近限值，无法判定">(name, value);
    }
    return nearer_the_minimum(measurement) ? say<"{} {} is too low", "{} {} 过低">(name, value)
                                           : say<"{} {} is too high", "{} {} 过高">(name, value);
}

Defect defect_of_failed(const Measurement& measurement) {
    return {.kind = kind_of_failed(measurement),
            .defect_class = DefectClass::major,
            .outcome = measurement.outcome,
            .detail = how_it_failed(measurement),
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

void conclude(UnitResult& result, const ItemNumbers& items) {
    for (const Measurement& measurement : result.measurements) {
        if (measurement.outcome == Outcome::fail || measurement.outcome == Outcome::review) {
            result.defects.push_back(defect_of_failed(measurement));
        } else if (measurement.outcome == Outcome::error && !result.fault) {
            result.fault = {
                common::FaultKind::internal,
                common::with_colon(say<"{} could not be measured", "无法测量 {}">(measurement.name), measurement.note),
                say<"run \"lcdqa doctor\", then test the unit again", "请运行“lcdqa doctor”，然后重测该产品">()};
        }
    }
    for (Defect& defect : result.defects) {
        defect.item = defect.item != 0 ? defect.item : items.*entry_of(defect.kind).item;
    }
    // A faulty station's readings are not evidence against the unit, so an error outranks a failure.
    result.verdict = result.fault || anything_ended(result, Outcome::error) ? Verdict::error
                     : anything_ended(result, Outcome::fail)                ? Verdict::fail
                     : anything_ended(result, Outcome::review)              ? Verdict::review
                                                                            : Verdict::pass;
}

Message reason(const UnitResult& result) {
    if (result.fault) {
        return result.fault->message();
    }
    constexpr std::size_t most_named = 3;
    const Outcome deciding = result.verdict == Verdict::fail ? Outcome::fail : Outcome::review;
    std::vector<Message> named;
    std::size_t others = 0;
    for (const Defect& defect : result.defects) {
        if (defect.outcome == deciding && named.size() < most_named) {
            named.push_back(defect.detail.empty() ? Message(defect.kind_name()) : defect.detail);
        } else if (defect.outcome == deciding) {
            ++others;
        }
    }
    if (others > 0) {
        named.push_back(say<"and {} more", "另有 {} 项">(others));
    }
    return common::with_semicolons(named);
}

}  // namespace lcdqa::inspection
