#include "common/text/written_number.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "common/text/text.hpp"

namespace lcdqa::common {
namespace {

constexpr std::size_t longest_written_number = 400;
constexpr char any_group_mark = '\'';

std::string with_ascii_signs(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, char>, 6> spellings = {{{"\u2212", '-'},
                                                                             {" ", any_group_mark},
                                                                             {"\u00A0", any_group_mark},
                                                                             {"\u2009", any_group_mark},
                                                                             {"\u202F", any_group_mark},
                                                                             {"\u2019", any_group_mark}}};
    std::string plain;
    while (!text.empty()) {
        // Chinese input methods type the full-width forms of "+,-./0123456789", which lie in the same order.
        if (const std::string_view letter = text.substr(0, 3); letter >= "＋" && letter <= "９") {
            plain += static_cast<char>('+' + (letter[2] - "＋"[2]));
            text.remove_prefix(letter.size());
            continue;
        }
        const auto* spelling =
            std::ranges::find_if(spellings, [text](const auto& entry) { return text.starts_with(entry.first); });
        plain += spelling == spellings.end() ? text.front() : spelling->second;
        text.remove_prefix(spelling == spellings.end() ? 1 : spelling->first.size());
    }
    return plain;
}

std::optional<double> read_with_marks(std::string text, char decimal, char group) {
    std::ranges::replace(text, group, any_group_mark);
    std::ranges::replace(text, decimal, '.');
    if (text.find(any_group_mark) == std::string::npos) {
        return parse_number(text);
    }
    const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
    const std::size_t end = std::min(text.find('.'), text.size());
    const std::vector<std::string> groups = split(text.substr(start, end - start), any_group_mark);
    const std::string digits = join(groups, "");
    const bool grouped =
        !groups.front().empty() && groups.front().size() <= 3 && !digits.starts_with('0') &&
        digits.find_first_not_of("0123456789") == std::string::npos &&
        std::all_of(groups.begin() + 1, groups.end(), [](const auto& part) { return part.size() == 3; });
    return grouped ? parse_number(text.substr(0, start) + digits + text.substr(end)) : std::nullopt;
}

}  // namespace

WrittenNumber read_written_number(std::string_view text) {
    if (text.size() > longest_written_number) {
        return {};
    }
    // Most cells are plain, and a mark can only group thousands before three digits.
    if (const std::optional<double> value = parse_number(text)) {
        const std::size_t point = trimmed(text).find('.');
        if (point == std::string_view::npos || trimmed(text).size() - point != 4) {
            return {value, point == std::string_view::npos ? value : std::nullopt};
        }
    }
    const std::string plain = with_ascii_signs(trimmed(text));
    return {read_with_marks(plain, '.', ','), read_with_marks(plain, ',', '.')};
}

}  // namespace lcdqa::common
