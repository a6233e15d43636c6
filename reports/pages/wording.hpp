#pragma once

#include <optional>
#include <string>

#include "inspection/result.hpp"

// How reports name things, in English and Chinese, and how they print figures.
namespace lcdqa::reports {

struct Label {
    std::string english;
    std::string chinese;

    std::string line() const { return chinese.empty() ? english : english + " " + chinese; }
    std::string stacked() const { return chinese.empty() ? english : english + "\n" + chinese; }
};

/// Has no Chinese where that is the same as the English.
Label label_of(common::Words words);
Label label_of(const common::Message& message);
Label in_capitals(Label label);

template <typename E>
    requires std::is_enum_v<E>
Label label_of(E value) {
    return label_of(common::words_of(value));
}
Label label_of(inspection::Verdict verdict);
Label label_of(inspection::Outcome outcome);

// A name that the catalogue lacks is spelt out in English alone.
Label measurement_label(const std::string& name);
Label step_label(const std::string& name);
Label pattern_label(const std::string& name);
/// "rise_time" as "Rise time".
std::string spelt_out(std::string name);
std::string with_capital(std::string sentence);

inline constexpr const char* no_figure = "–";

/// The decimals that give `size` four figures, or three decimals at the most.
int decimals_for(double size);
std::string fixed_figure(std::optional<double> value, int decimals);
/// Without trailing zeros.
std::string short_figure(std::optional<double> value);
std::string with_unit(const std::string& figure, const std::string& unit);
/// "4.5 – 5.5", "≤ 20" or a dash.
std::string limits_text(std::optional<double> min, std::optional<double> max);
/// "1 sample", "2 samples"
std::string counted(long long count, const std::string& noun);
/// "2026-03-01 08:30 +08:00"
std::string minute_with_zone(common::Timestamp at);

}  // namespace lcdqa::reports
