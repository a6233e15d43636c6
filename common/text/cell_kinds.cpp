#include "common/text/cell_kinds.hpp"

#include <algorithm>
#include <set>

#include "common/text/table_headings.hpp"
#include "common/text/text.hpp"
#include "common/text/written_number.hpp"

namespace lcdqa::common {
namespace {

constexpr std::size_t longest_label = 80;
constexpr std::string_view digit_letters = "0123456789";

using WordSet = std::set<std::string, std::less<>>;

WordSet word_set(std::string_view list) {
    const std::vector<std::string> words = split(list, '|');
    return {words.begin(), words.end()};
}

SummaryWord summary_key(std::string_view key) {
    static const WordSet certain = word_set(
        "average|averages|avg|mean|means|median|total|totals|subtotal|sum|summary|stdev|stddev|stdevs|stdevp|"
        "stddeviation|"
        "standarddeviation|standarddev|variance|minimum|maximum|range|ranges|xbar|rbar|sbar|xbarbar|xdoublebar|x̄|r̄|x̿|"
        "statistics|mittelwert|summe|moyenne|promedio|"
        "平均|平均值|平均数|平均數|均值|合计|合計|总计|總計|小计|小計|共计|共計|总数|總數|总和|總和|求和|汇总|匯總|"
        "标准差|"
        "標準差|标准偏差|標準偏差|方差|极差|極差|全距|最大值|最小值|中位数|中位數|上限|下限");
    static const WordSet possible = word_set(
        "min|max|sd|std|ave|var|sigma|σ|count|n|r|s|cv|ra|rb|rc|rp|xa|xb|xc|cp|cpk|cpu|cpl|cpm|pp|ppk|ucl|lcl|cl|uclr|"
        "lclr|"
        "uclx|lclx|usl|lsl|target|nominal|tolerance|spec|limit|speclimit|specificationlimit|controllimit|yield|"
        "passrate|"
        "最大|最小|数量|數量|个数|计数|样本数|目标|目标值|标准值|公差|规格|规格值|良率|合格率|不良率|范围");
    static const WordSet limits =
        word_set("tol|+tol|-tol|dev|deviation|上公差|下公差|上偏差|下偏差|正公差|负公差|名义值");
    if (certain.contains(key)) {
        return SummaryWord::certain;
    }
    return possible.contains(key) || limits.contains(key) ? SummaryWord::possible : SummaryWord::none;
}

/// "Grand total", "Part average", "Average range" or 零件平均值.
SummaryWord summary_phrase(std::string_view key) {
    static const WordSet qualifiers = word_set(
        "grand|overall|part|parts|lot|batch|sample|subgroup|process|operator|appraiser|column|group|upper|lower|avg|"
        "average|"
        "mean|total|value|qty|quantity|units|pcs|serials|count|of|all|a|b|c|总|總|零件|样本|规格|控制|批|数量|评价人");
    SummaryWord found = summary_key(key);
    for (const std::string& word : qualifiers) {
        if (found == SummaryWord::none && key.size() > word.size() + 2) {
            if (key.starts_with(word)) {
                found = summary_key(key.substr(word.size()));
            }
            if (found == SummaryWord::none && key.ends_with(word)) {
                found = summary_key(key.substr(0, key.size() - word.size()));
            }
        }
    }
    return found;
}

/// "Day shift avg" or 白班平均. Free text may end so too, which makes it no more than possible.
bool ends_like_summary(std::string_view text) {
    const std::size_t space = text.rfind(' ');
    if (space != std::string_view::npos) {
        return summary_key(heading_key(text.substr(space))) == SummaryWord::certain ||
               summary_key(heading_key(text.substr(0, text.find(' ')))) == SummaryWord::certain;
    }
    for (std::size_t at = 1; at < text.size(); ++at) {
        if (static_cast<unsigned char>(text[at]) >= 0xE0 && summary_key(text.substr(at)) == SummaryWord::certain) {
            return true;
        }
    }
    return false;
}

std::size_t find_colon(std::string_view text) {
    return std::min(text.find_first_of(":="), text.find("："));
}

}  // namespace

bool has_digit(std::string_view text) {
    return std::ranges::any_of(text, [](char letter) { return letter >= '0' && letter <= '9'; });
}

std::optional<double> likely_number(const TableRow& row, std::size_t column) {
    const std::string_view cell = row.cell(column);
    if (const std::optional<double> stored = row.stored_number(column)) {
        return stored;
    }
    if (cell.empty() || (cell.front() >= 'A' && cell.front() <= 'z')) {
        return std::nullopt;
    }
    if (const std::optional<double> plain = parse_number(cell)) {
        return plain;
    }
    const auto [point, comma] = read_written_number(cell);
    return comma ? comma : point;
}

bool holds_number(const TableRow& row, std::size_t column) {
    return likely_number(row, column).has_value();
}

bool holds_any_number(const TableRow& row) {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
        if (holds_number(row, column)) {
            return true;
        }
    }
    return false;
}

std::string digit_shape(std::string_view text) {
    std::string shape;
    for (const char letter : lower_case(text)) {
        const bool digit = letter >= '0' && letter <= '9';
        if (!digit || !shape.ends_with('9')) {
            shape += digit ? '9' : letter;
        }
    }
    return shape;
}

bool is_listed(std::string_view word, std::string_view list) {
    for (std::size_t at = 0; !word.empty() && (at = list.find(word, at)) != std::string_view::npos; ++at) {
        const std::size_t end = at + word.size();
        if ((at == 0 || list[at - 1] == '|') && (end == list.size() || list[end] == '|')) {
            return word.find('|') == std::string_view::npos;
        }
    }
    return false;
}

bool is_missing_mark(std::string_view text) {
    return !has_digit(text) && is_listed(lower_case(text), "na|n/a|n.a.|#n/a|nan|null|-|--|—|–|*|/");
}

bool is_spreadsheet_error(std::string_view text) {
    return text.starts_with("###") || text == uncalculated_mark ||
           is_listed(text, "#N/A|#REF!|#VALUE!|#NAME?|#NUM!|#NULL!|#DIV/0!|#SPILL!|#CALC!");
}

bool is_unit_symbol(std::string_view text) {
    const bool bracketed = (text.starts_with('(') && text.ends_with(')')) ||
                           (text.starts_with('[') && text.ends_with(']')) ||
                           (text.starts_with("（") && text.ends_with("）"));
    return bracketed ||
           is_listed(lower_case(text),
                     "mm|cm|m|um|µm|μm|nm|in|inch|mil|v|mv|a|ma|ua|µa|μa|w|mw|ohm|Ω|kΩ|s|ms|us|µs|sec|min|h|hz|"
                     "khz|g|mg|kg|n|kpa|mpa|bar|psi|ml|l|%|°|°c|℃|°f|deg|cd/m2|cd/m²|lux|pcs|ppm|-|unit|units|"
                     "单位|毫米|毫安|伏|个");
}

SummaryWord summary_word(std::string_view text) {
    if (text.empty() || text.size() > longest_label) {
        return SummaryWord::none;
    }
    if (!has_digit(text)) {
        const std::string_view words = trimmed(before_bracket(text.substr(0, find_colon(text))));
        const SummaryWord word = summary_phrase(heading_key(words));
        return word == SummaryWord::none && ends_like_summary(words) ? SummaryWord::possible : word;
    }
    // With a number in it, a cell must not be mistaken for a serial such as SUM-001, MAX232 or R12.
    if (text.find_first_of(" :=(") == std::string_view::npos && static_cast<unsigned char>(text.front()) < 0x80) {
        return SummaryWord::none;
    }
    const std::string_view start = before_bracket(text.substr(0, text.find_first_of(digit_letters)));
    const std::string key = heading_key(start.substr(0, find_colon(start)));
    const SummaryWord first = key == "共" ? SummaryWord::certain : summary_phrase(key);
    if (first == SummaryWord::certain ||
        (first == SummaryWord::possible && key.size() > 1 && find_colon(start) < start.size())) {
        return SummaryWord::certain;
    }
    // "Lot 7 total"
    const bool last =
        summary_phrase(heading_key(text.substr(text.find_last_of(digit_letters) + 1))) == SummaryWord::certain;
    return last ? SummaryWord::certain : SummaryWord::none;
}

bool is_remark(std::string_view text) {
    if (text.starts_with("# ") || text.starts_with("```")) {
        return true;
    }
    const std::size_t colon = find_colon(text);
    if (colon == std::string_view::npos && has_digit(text)) {
        return false;
    }
    const std::string key = heading_key(text.substr(0, std::min(colon, longest_label)));
    return is_listed(key,
                     "note|notes|remark|remarks|comment|comments|signature|preparedby|checkedby|approvedby|inspectedby|"
                     "reviewedby|packedby|end|endofreport|endoflist|备注|備註|说明|制表|制表人|审核|審核|批准|签名|"
                     "以下空白") ||
           (colon != std::string_view::npos &&
            is_listed(key, "date|source|inspector|checked|approved|printed|注|日期|检验|检验员|檢驗員|确认"));
}

bool is_packing_caption(std::string_view text) {
    const auto sets_off = [](unsigned char byte) { return byte == ' ' || byte >= 0x80; };
    if (text.size() > longest_label || !has_digit(text) || std::ranges::none_of(text, sets_off)) {
        return false;
    }
    std::string words = heading_key(before_bracket(text));
    std::erase_if(words, [](char letter) { return letter >= '0' && letter <= '9'; });
    return is_listed(words,
                     "tray|box|carton|pallet|case|bag|page|pageof|boxof|boxno|cartonno|pcs|pc|pieces|units|ea|qty|"
                     "第箱|第盘|第页|箱|箱号|托盘|台|片|个|件");
}

std::optional<bool> read_pass_or_fail(std::string_view text) {
    const std::string word = lower_case(text);
    if (is_listed(word, "ok|pass|passed|p|good|go|accept|accepted|conforming|✓|✔|√|合格|良品|良|通过|通過")) {
        return true;
    }
    if (is_listed(word,
                  "ng|n.g.|nok|not ok|fail|failed|f|bad|no go|no-go|nogo|reject|rejected|defective|nonconforming|"
                  "✗|✘|×|不合格|不良|不良品|不通过|失败")) {
        return false;
    }
    return std::nullopt;
}

std::optional<bool> read_yes_or_no(std::string_view text) {
    const std::string word = lower_case(text);
    if (is_listed(word, "true|t|yes|y|1|1.0|是")) {
        return true;
    }
    return is_listed(word, "false|f|no|n|0|0.0|否") ? std::optional(false) : std::nullopt;
}

}  // namespace lcdqa::common
