#include "reports/pages/wording.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>
#include "inspection/catalogue/catalogue.hpp"

namespace lcdqa::reports {

Label label_of(common::Words words) {
    return {std::string(words.english), std::string(words.chinese == words.english ? "" : words.chinese)};
}

Label label_of(const common::Message& message) {
    return label_of(common::Words{message.english(), message.in(common::Language::chinese)});
}

Label in_capitals(Label label) {
    std::ranges::transform(label.english, label.english.begin(), [](char letter) {
        return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    });
    return label;
}

Label label_of(inspection::Verdict verdict) {
    return in_capitals(label_of(common::Words{common::name_of(verdict), common::words_of(verdict).chinese}));
}

Label label_of(inspection::Outcome outcome) {
    const bool judged = outcome != inspection::Outcome::recorded && outcome != inspection::Outcome::not_run;
    const common::Words words = common::words_of(outcome);
    return judged ? in_capitals(label_of(common::Words{common::name_of(outcome), words.chinese})) : label_of(words);
}

Label measurement_label(const std::string& name) {
    const inspection::MeasurementEntry* const entry = inspection::find_measurement(name);
    return entry != nullptr ? label_of(entry->title) : Label{spelt_out(name), ""};
}

Label step_label(const std::string& name) {
    const inspection::StepEntry* const entry = inspection::find_step(name);
    return entry != nullptr ? label_of(entry->title) : Label{spelt_out(name), ""};
}

Label pattern_label(const std::string& name) {
    static const std::map<std::string, Label> titles{
        {"all-on", {"All on", "全显"}}, {"all-off", {"All off", "全灭"}}, {"checker", {"Checkerboard", "棋盘格"}}};
    return titles.contains(name) ? titles.at(name) : Label{spelt_out(name), ""};
}

std::string spelt_out(std::string name) {
    std::ranges::replace_if(name, [](char letter) { return letter == '_' || letter == '-'; }, ' ');
    return with_capital(std::move(name));
}

std::string with_capital(std::string sentence) {
    return sentence.empty() ? sentence : in_capitals({sentence.substr(0, 1), ""}).english + sentence.substr(1);
}

int decimals_for(double size) {
    return static_cast<int>(std::clamp(3 - std::floor(std::log10(std::abs(size))), 0.0, 3.0));
}

std::string fixed_figure(std::optional<double> value, int decimals) {
    if (!value) {
        return no_figure;
    }
    const bool rounds_to_zero = std::abs(*value) < 0.5 * std::pow(10, -decimals);
    return fmt::format("{:.{}f}", rounds_to_zero ? 0.0 : *value, decimals);
}

std::string short_figure(std::optional<double> value) {
    return value ? fmt::format("{:.6g}", *value) : no_figure;
}

std::string with_unit(const std::string& figure, const std::string& unit) {
    return unit.empty() || figure == no_figure ? figure : figure + " " + unit;
}

std::string limits_text(std::optional<double> min, std::optional<double> max) {
    if (min && max) {
        return fmt::format("{:.4g} – {:.4g}", *min, *max);
    }
    return min ? fmt::format("≥ {:.4g}", *min) : max ? fmt::format("≤ {:.4g}", *max) : no_figure;
}

std::string counted(long long count, const std::string& noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string minute_with_zone(common::Timestamp at) {
    const int offset = std::abs(at.offset_minutes);
    return fmt::format("{} {}{:02}:{:02}", at.local_minute(), at.offset_minutes < 0 ? '-' : '+', offset / 60,
                       offset % 60);
}

}  // namespace lcdqa::reports
