#include "common/text/workbook/number_format.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <vector>

#include <fmt/core.h>

#include "common/text/text.hpp"

namespace lcdqa::common {
namespace {

/// Excel keeps 15 significant digits.
constexpr double first_inexact_whole = 1e15;
constexpr double last_excel_day = 2'958'465;

struct FormatToken {
    /// A placeholder's letter in lower case; or 'G' for General, 'A' for AM/PM, 'H', 'M' or 'S' for elapsed time,
    /// 'E' for an exponent, and 0 for literal text.
    char kind = 0;
    std::string text;
};

struct FormatSection {
    std::vector<FormatToken> tokens;
    std::string condition;  ///< Such as "<=9999".

    bool has(std::string_view kinds) const {
        return std::ranges::any_of(
            tokens, [kinds](const FormatToken& token) { return kinds.find(token.kind) != std::string_view::npos; });
    }
};

void add_bracket(std::string_view inside, FormatSection& section) {
    const std::string lower = lower_case(inside);
    if (inside.starts_with('$')) {
        section.tokens.push_back({0, std::string(inside.substr(1, inside.find('-') - 1))});
    } else if (inside.find_first_of("<>=") == 0) {
        section.condition = inside;
    } else if (lower.find_first_of("hms") == 0 && lower.find_first_not_of(lower[0]) == std::string::npos) {
        section.tokens.push_back({static_cast<char>(lower[0] - 'a' + 'A'), lower});
    }
}

/// Returns how many bytes of `code` the token takes. `lower` is `code` in lower case.
std::size_t add_format_token(std::string_view code, std::string_view lower, FormatSection& section) {
    const auto add = [&](char kind, std::size_t length) {
        section.tokens.push_back({kind, std::string(code.substr(0, length))});
        return length;
    };
    const char first = lower.front();
    if (first == '"' || first == '[') {
        const std::size_t end = std::min(code.find(first == '"' ? '"' : ']', 1), code.size());
        if (first == '"') {
            section.tokens.push_back({0, std::string(code.substr(1, end - 1))});
        } else {
            add_bracket(code.substr(1, end - 1), section);
        }
        return end + 1;
    }
    if (first == '\\' || first == '_' || first == '*') {
        std::size_t end = 2;
        while (end < code.size() && (static_cast<unsigned char>(code[end]) & 0xC0U) == 0x80) {
            ++end;
        }
        // The other two only pad the cell.
        section.tokens.push_back({0, std::string(first == '\\' ? code.substr(1, end - 1) : "")});
        return end;
    }
    for (const auto& [word, kind] : {std::pair<std::string_view, char>{"general", 'G'},
                                     {"g/通用格式", 'G'},
                                     {"am/pm", 'A'},
                                     {"e+", 'E'},
                                     {"e-", 'E'}}) {
        if (lower.starts_with(word)) {
            return add(kind, word.size());
        }
    }
    if (std::string_view("ymdhs").find(first) != std::string_view::npos) {
        return add(first, std::min(lower.find_first_not_of(first), lower.size()));
    }
    return add(std::string_view("0#?.,%@/").find(first) != std::string_view::npos ? first : '\0', 1);
}

std::vector<FormatSection> format_sections(std::string_view code) {
    const std::string lower = lower_case(code);
    std::vector<FormatSection> sections(1);
    for (std::size_t at = 0; at < code.size();) {
        if (code[at] == ';') {
            sections.emplace_back();
            ++at;
        } else {
            at += add_format_token(code.substr(at), std::string_view(lower).substr(at), sections.back());
        }
    }
    return sections;
}

bool meets_condition(double value, std::string_view condition) {
    const std::string_view signs = condition.substr(0, condition.find_first_not_of("<>="));
    const double bound = parse_number(condition.substr(signs.size())).value_or(0);
    return signs.find(value < bound ? '<' : value > bound ? '>' : '=') != std::string_view::npos;
}

std::string general_text(double value) {
    return fmt::format("{:.15G}", value);
}

std::string date_text(double days, const FormatSection& section, DateSystem dates) {
    using namespace std::chrono;
    constexpr std::array<std::string_view, 12> month_names{"January",   "February", "March",    "April",
                                                           "May",       "June",     "July",     "August",
                                                           "September", "October",  "November", "December"};
    constexpr std::array<std::string_view, 7> day_names{"Sunday",   "Monday", "Tuesday", "Wednesday",
                                                        "Thursday", "Friday", "Saturday"};
    const long long all_ms = std::llround(days * 86'400'000) + (section.has("0") ? 0 : 500);
    const long long all_s = all_ms / 1000;
    const long long number = all_s / 86'400;
    // Excel counts a 29 February 1900, which never was.
    const sys_days start = dates == DateSystem::from_1904 ? 1904y / 1 / 1 : 1899y / 12 / (number > 60 ? 30 : 31);
    const year_month_day date(start + std::chrono::days(number));
    const long long hour = all_s / 3600 % 24;
    const std::vector<FormatToken>& tokens = section.tokens;
    const auto is_field = [](const FormatToken& token) { return token.kind >= 'A'; };
    std::string text;
    char previous_field = 0;
    int second_decimals = 0;
    for (auto token = tokens.begin(); token != tokens.end(); ++token) {
        const std::size_t length = token->text.size();
        const auto padded = [length](long long part) { return fmt::format("{:0{}}", part, length > 1 ? 2 : 1); };
        const auto named = [length](std::string_view name) { return name.substr(0, length == 3 ? 3 : name.size()); };
        switch (token->kind) {
            case 'y': text += std::to_string(static_cast<int>(date.year())).substr(length > 2 ? 0 : 2); break;
            case 'd':
                text += length > 2 ? std::string(named(day_names[weekday(date).c_encoding()]))
                                   : padded(static_cast<unsigned>(date.day()));
                break;
            case 'm': {
                const auto next = std::find_if(token + 1, tokens.end(), is_field);
                const unsigned month = static_cast<unsigned>(date.month());
                const bool minutes =
                    previous_field == 'h' || previous_field == 'H' || (next != tokens.end() && next->kind == 's');
                text +=
                    length > 2 ? std::string(named(month_names[month - 1])) : padded(minutes ? all_s / 60 % 60 : month);
                break;
            }
            case 'h': text += padded(section.has("A") ? (hour + 11) % 12 + 1 : hour); break;
            case 's': text += padded(all_s % 60); break;
            case 'H': text += padded(all_s / 3600); break;
            case 'M': text += padded(all_s / 60); break;
            case 'S': text += padded(all_s); break;
            case 'A': text += hour < 12 ? "AM" : "PM"; break;
            case '0': text += fmt::format("{:03}0", all_ms % 1000)[std::min(second_decimals++, 3)]; break;
            case '@': break;
            default: text += token->text;
        }
        previous_field = is_field(*token) ? token->kind : previous_field;
    }
    return text;
}

/// Fills the placeholders before the point from the right, and those after it from the left.
std::string digits_text(double size, const FormatSection& section) {
    const std::vector<FormatToken>& tokens = section.tokens;
    const auto is_digit = [](const FormatToken& token) {
        return token.kind == '0' || token.kind == '#' || token.kind == '?';
    };
    const auto exponent = std::ranges::find(tokens, 'E', &FormatToken::kind);
    const auto point = std::ranges::find(tokens.begin(), exponent, '.', &FormatToken::kind);
    const auto decimals = std::count_if(point, exponent, is_digit);
    if (exponent != tokens.end()) {
        return fmt::format("{:.{}E}", size, decimals);
    }
    // Excel rounds a half upwards, as the number is written and not as it is held in binary.
    constexpr double above_binary_error = 1 + 4e-16;
    const std::vector<std::string> parts = split(fmt::format("{:.{}f}", size * above_binary_error, decimals), '.');
    std::string whole = parts[0] == "0" ? "" : parts[0];
    const auto first_digit = std::find_if(tokens.begin(), point, is_digit);
    std::string text = first_digit == point && section.has("0#?") ? whole : "";
    for (auto token = point; token-- != tokens.begin();) {
        if (!is_digit(*token)) {
            text.insert(0, token->kind == ',' ? "" : token->kind == 'G' ? general_text(size) : token->text);
        } else if (whole.empty()) {
            text.insert(0, token->kind == '0' ? "0" : "");
        } else {
            const std::size_t kept = token == first_digit ? 0 : whole.size() - 1;
            text.insert(0, whole.substr(kept));
            whole.resize(kept);
        }
    }
    std::size_t place = 0;
    for (auto token = point; token != tokens.end(); ++token) {
        if (!is_digit(*token)) {
            text += token->kind == ',' ? "" : token->text;
            continue;
        }
        if (token->kind == '0' || parts[1].find_first_not_of('0', place) != std::string::npos) {
            text += parts[1][place];
        }
        ++place;
    }
    return text;
}

}  // namespace

std::string_view built_in_number_format(long long id) {
    struct Range {
        int first, last;
        std::string_view code;
    };
    constexpr std::string_view date = "yyyy-mm-dd";
    static constexpr Range table[] = {{1, 1, "0"},
                                      {2, 2, "0.00"},
                                      {3, 3, "0"},
                                      {4, 4, "0.00"},
                                      {9, 9, "0%"},
                                      {10, 10, "0.00%"},
                                      {11, 11, "0.00E+00"},
                                      {14, 14, date},
                                      {15, 15, "d-mmm-yy"},
                                      {16, 16, "d-mmm"},
                                      {17, 17, "mmm-yy"},
                                      {18, 18, "h:mm AM/PM"},
                                      {19, 19, "h:mm:ss AM/PM"},
                                      {20, 20, "h:mm"},
                                      {21, 21, "h:mm:ss"},
                                      {22, 22, "yyyy-mm-dd hh:mm"},
                                      {27, 31, date},
                                      {32, 35, "h:mm:ss"},
                                      {36, 36, date},
                                      {37, 38, "0"},
                                      {39, 40, "0.00"},
                                      {45, 45, "mm:ss"},
                                      {46, 46, "[h]:mm:ss"},
                                      {47, 47, "mm:ss.0"},
                                      {48, 48, "0.0E+0"},
                                      {50, 54, date},
                                      {55, 56, "h:mm:ss"},
                                      {57, 58, date}};
    const auto* found =
        std::ranges::find_if(table, [id](Range range) { return range.first <= id && id <= range.last; });
    return found == std::end(table) ? "" : found->code;
}

ShownNumber show_number(double value, std::string_view code, DateSystem dates) {
    if (code.empty() || std::abs(value) >= first_inexact_whole) {
        return {general_text(value), value};
    }
    const std::vector<FormatSection> sections = format_sections(code);
    std::size_t chosen = value < 0 && sections.size() > 1 ? 1 : value == 0 && sections.size() > 2 ? 2 : 0;
    const bool conditional = !sections.front().condition.empty();
    for (chosen = conditional ? 0 : chosen; chosen + 1 < sections.size(); ++chosen) {
        if (sections[chosen].condition.empty() || meets_condition(value, sections[chosen].condition)) {
            break;
        }
    }
    const FormatSection& section = sections[chosen];
    if (section.has("ymdhsHMS")) {
        return {value < 0 || value > last_excel_day ? "########" : date_text(value, section, dates)};
    }
    const double shown = section.has("%") ? value * 100 : value;
    // A fraction is given as a decimal, and a number that the format hides is given all the same.
    if (section.has("@") || (section.has("/") && section.has("?")) || !section.has("0#?G")) {
        return {general_text(shown), shown};
    }
    const bool signed_by_format = chosen == 1 && !conditional;
    const std::string text(
        (trimmed((value < 0 && !signed_by_format ? "-" : "") + digits_text(std::abs(shown), section))));
    return {text.empty() ? general_text(shown) : text, shown};
}

std::string show_text(std::string_view text, std::string_view code) {
    if (code.size() < 2 || code.find('@') == std::string_view::npos) {
        return std::string(text);
    }
    const FormatSection section = format_sections(code).back();
    if (std::ranges::count(section.tokens, '@', &FormatToken::kind) != 1) {
        return std::string(text);
    }
    std::string shown;
    for (const FormatToken& token : section.tokens) {
        shown += token.kind == '@' ? text : token.text;
    }
    return shown;
}

}  // namespace lcdqa::common
