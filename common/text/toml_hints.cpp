#include "common/text/toml_hints.hpp"

#include <algorithm>
#include <initializer_list>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/text/text.hpp"

namespace lcdqa::common {
namespace {

constexpr int deepest_toml_key = 32;

bool digit_at(std::string_view text, std::size_t index) {
    return index < text.size() && text[index] >= '0' && text[index] <= '9';
}

}  // namespace

std::string unknown_key_cause(std::string_view key, const std::vector<std::string>& known) {
    if (const std::optional<std::string> meant = closest(key, known)) {
        const std::size_t unit = meant->rfind('_');
        const bool only_unit_differs = unit != std::string::npos && meant->size() - unit <= 4 &&
                                       key.rfind('_') == unit && key.starts_with(meant->substr(0, unit));
        return fmt::format("{}; did you mean \"{}\"?", only_unit_differs ? "wrong unit" : "unknown key", *meant);
    }
    return known.empty() ? "unknown key" : fmt::format("unknown key; the keys here are {}", join(known, ", "));
}

std::string toml_syntax_hint(std::string_view source, std::size_t line) {
    const std::vector<std::string> lines = split(source, '\n');
    if (line == 0 || line > lines.size()) {
        return "";
    }
    const std::string_view text = std::string_view(lines[line - 1]).substr(0, lines[line - 1].find('#'));
    const auto holds_any = [text](std::initializer_list<std::string_view> marks) {
        return std::ranges::any_of(marks,
                                   [text](std::string_view mark) { return text.find(mark) != std::string_view::npos; });
    };
    if (holds_any({"“", "”", "‘", "’"})) {
        return "; use straight quotes (\"), not curly ones";
    }
    if (holds_any({"，", "＝", "\u3000", "\u00A0", "−"})) {
        return "; the line has a full-width or typeset sign or space: type the plain one";
    }
    for (std::size_t i = 1; i < text.size(); ++i) {
        if (text[i] == ',' && digit_at(text, i - 1) && digit_at(text, i + 1)) {
            return "; write numbers with a decimal point, not a comma";
        }
    }
    if (holds_any({"\\"})) {
        return "; write a path with / or in single quotes";
    }
    return "";
}

void refuse_deep_toml_keys(std::string_view source, std::string_view source_name) {
    std::size_t line = 1;
    int dots = 0;
    bool remark = false;
    for (const char letter : source) {
        remark = letter != '\n' && (remark || (letter == '#' && dots == 0));
        line += letter == '\n' ? 1 : 0;
        if (letter == '\n' || letter == ',' || letter == '=') {
            dots = 0;
        } else if (letter == '.' && !remark && ++dots > deepest_toml_key) {
            throw InputError(
                fmt::format("{}:{}: keys nest deeper than the limit of {}", source_name, line, deepest_toml_key));
        }
    }
}

}  // namespace lcdqa::common
