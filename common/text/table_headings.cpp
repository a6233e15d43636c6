#include "common/text/table_headings.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <set>

#include "common/text/text.hpp"

namespace lcdqa::common {
namespace {

constexpr std::size_t longest_heading = 500;

/// "Parts" and "Part No." may both mean "part", and so may "零件 Part".
std::set<std::string> loose_keys(const std::string& key) {
    std::string ascii;
    std::string wide;
    for (const char byte : key) {
        (static_cast<unsigned char>(byte) < 0x80 ? ascii : wide) += byte;
    }
    // One letter beside a Chinese heading is a unit.
    constexpr std::size_t shortest_stem = 2;
    std::set<std::string> keys;
    for (const std::string& form : {ascii, wide}) {
        for (const std::string_view ending :
             {"", "s", "%", "no", "nos", "nr", "num", "number", "numbers", "id", "name", "号", "號", "编号", "編號"}) {
            if (form.size() >= ending.size() + shortest_stem && form.ends_with(ending)) {
                keys.insert(form.substr(0, form.size() - ending.size()));
            }
        }
    }
    return keys;
}

}  // namespace

std::string heading_key(std::string_view heading) {
    heading = trimmed(heading);
    std::string key = lower_case(heading);
    std::erase_if(key, [](unsigned char letter) {
        return letter < 0x80 && std::isalnum(letter) == 0 && letter != '+' && letter != '<' && letter != '>' &&
               letter != '%';
    });
    for (const std::string_view wide : {"\u00A0", "\u3000", "（", "）", "：", "／", "、"}) {
        for (std::size_t at = 0; (at = key.find(wide, at)) != std::string::npos;) {
            key.erase(at, wide.size());
        }
    }
    // Elsewhere it is a hyphen.
    return (heading.starts_with('-') ? "-" : "") + key + (heading.ends_with('-') ? "-" : "");
}

std::string_view before_bracket(std::string_view heading) {
    return heading.substr(0, std::min(heading.find_first_of("(["), heading.find("（")));
}

HeadingIndex::HeadingIndex(const std::vector<std::string>& headings) : headings_(headings) {
    for (std::size_t i = 0; i < headings.size(); ++i) {
        if (headings[i].empty() || headings[i].size() > longest_heading) {
            continue;
        }
        const std::string short_key = heading_key(before_bracket(headings[i]));
        columns_[{Match::whole, heading_key(headings[i])}].push_back(i);
        columns_[{Match::before_bracket, short_key}].push_back(i);
        for (const std::string& key : loose_keys(short_key)) {
            columns_[{Match::loose, key}].push_back(i);
        }
    }
}

std::vector<std::size_t> HeadingIndex::find(std::string_view spelling, Match match) const {
    const auto found = columns_.find({match, heading_key(spelling)});
    return found == columns_.end() || found->first.second.empty() ? std::vector<std::size_t>() : found->second;
}

std::vector<std::size_t> HeadingIndex::find_chosen(const std::string& heading) const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < headings_.size(); ++i) {
        if (headings_[i] == trimmed(heading) || heading == '#' + std::to_string(i + 1)) {
            found.push_back(i);
        }
    }
    for (const Match match : {Match::whole, Match::before_bracket}) {
        found = found.empty() && !heading.starts_with('#') ? find(heading, match) : found;
    }
    if (const std::size_t dots = heading.find(".."); found.empty() && dots != std::string::npos) {
        const std::vector<std::size_t> first = find_chosen(heading.substr(0, dots));
        const std::vector<std::size_t> last = find_chosen(heading.substr(dots + 2));
        if (!first.empty() && !last.empty() && first.front() <= last.back()) {
            found.resize(last.back() - first.front() + 1);
            std::iota(found.begin(), found.end(), first.front());
        }
    }
    return found;
}

std::vector<std::size_t> HeadingIndex::find(const TableColumn& column) const {
    std::vector<std::size_t> found;
    if (!column.chosen.empty()) {
        for (const std::string& heading : column.chosen) {
            const std::vector<std::size_t> more = find_chosen(heading);
            if (more.empty()) {
                return {};
            }
            std::ranges::copy_if(more, std::back_inserter(found),
                                 [&found](std::size_t at) { return std::ranges::count(found, at) == 0; });
        }
        return found;
    }
    std::vector<std::string> spellings{column.name};
    spellings.insert(spellings.end(), column.aliases.begin(), column.aliases.end());
    // A name that is listed among the fallbacks is only that.
    if (std::ranges::count(column.fallbacks, column.name) > 0) {
        spellings.erase(spellings.begin());
    }
    for (const std::string& spelling : spellings) {
        for (const Match match : {Match::whole, Match::before_bracket}) {
            if (found = find(spelling, match); !found.empty()) {
                return found;
            }
        }
    }
    spellings.insert(spellings.end(), column.fallbacks.begin(), column.fallbacks.end());
    for (const std::string& spelling : spellings) {
        for (const Match match : {Match::before_bracket, Match::loose}) {
            if (found = find(spelling, match); found.size() == 1 || (found.size() > 1 && column.required)) {
                return found;
            }
        }
    }
    return {};
}

std::vector<std::size_t> columns_named(const std::vector<std::string>& headings, const TableColumn& column) {
    return HeadingIndex(headings).find(column);
}

}  // namespace lcdqa::common
