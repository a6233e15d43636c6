#include "reports/pages/wording.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

namespace lcdqa::reports {

Label label_of(inspection::Verdict verdict) {
    using enum inspection::Verdict;
    switch (verdict) {
        case pass: return {"PASS", "合格"};
        case fail: return {"FAIL", "不合格"};
        case review: return {"REVIEW", "待复判"};
        case error: break;
    }
    return {"ERROR", "测试异常"};
}

Label label_of(inspection::Outcome outcome) {
    using inspection::Outcome;
    using inspection::Verdict;
    switch (outcome) {
        case Outcome::pass: return label_of(Verdict::pass);
        case Outcome::fail: return label_of(Verdict::fail);
        case Outcome::review: return label_of(Verdict::review);
        case Outcome::error: return label_of(Verdict::error);
        case Outcome::recorded: return {"Recorded", "仅记录"};
        case Outcome::not_run: break;
    }
    return {"Not run", "未测"};
}

Label label_of(inspection::DefectClass defect_class) {
    return defect_class == inspection::DefectClass::major ? Label{"Major", "主要"} : Label{"Minor", "次要"};
}

Label label_of(inspection::DefectKind kind) {
    const common::Words words = common::words_of(kind);
    return {std::string(words.english), std::string(words.chinese)};
}

Label label_of_name(const std::string& name) {
    static const std::map<std::string, Label> known{
        {"supply voltage", {"Supply voltage", "工作电压"}},
        {"supply current", {"Supply current", "工作电流"}},
        {"lcd voltage", {"LCD voltage", "LCD 驱动电压"}},
        {"backlight voltage", {"Backlight voltage", "背光电压"}},
        {"backlight current", {"Backlight current", "背光电流"}},
        {"contrast ratio", {"Contrast ratio", "对比度"}},
        {"element evenness", {"Element evenness", "显示均匀度"}},
        {"supply current at least", {"Current at least supply", "最低电压下电流"}},
        {"supply current at greatest", {"Current at greatest supply", "最高电压下电流"}},
        {"rise time", {"Rise time", "上升时间"}},
        {"fall time", {"Fall time", "下降时间"}},
        {"backlight uniformity", {"Backlight uniformity", "背光均匀度"}},
        {"backlight flicker", {"Backlight flicker", "背光闪烁"}},
        {"backlight colour shift", {"Backlight colour shift", "背光色偏"}},
        {"power", {"Power-up", "上电"}},
        {"initialise", {"Initialisation", "初始化"}},
        {"ram", {"Display RAM", "显示存储器"}},
        {"electrical", {"Electrical readings", "电性测量"}},
        {"stuck keys", {"No key stuck", "按键无粘连"}},
        {"key presses", {"Key presses", "按键功能"}},
        {"patterns", {"Patterns shown", "画面显示"}},
        {"supply margin", {"Supply margin", "电压裕量"}},
        {"grading", {"Camera grading", "图像判定"}},
        {"visual", {"Patterns by eye", "画面目检"}},
        {"panel", {"Display found", "显示区识别"}},
        {"elements", {"Dots and segments", "点阵与笔段"}},
        {"marks", {"Spots and lines", "点线缺陷"}},
        {"rom", {"Character ROM", "字库"}},
        {"cgram", {"User characters", "自定义字符"}},
        {"display off", {"Display off", "关显示"}},
        {"cursor", {"Cursor", "光标"}},
        {"blink", {"Blink", "闪烁显示"}},
        {"start line", {"Start line", "起始行"}},
        {"four bit", {"4-bit bus", "4 位总线"}},
        {"all on", {"All on", "全显"}},
        {"all off", {"All off", "全灭"}},
        {"checker", {"Checkerboard", "棋盘格"}},
        {"production", {"Production", "生产"}},
        {"reliability", {"Reliability", "可靠性"}},
        {"self check", {"Self-check", "自检"}},
        {"gauge study", {"Gauge study", "量具分析"}},
    };
    std::string words = name;
    std::ranges::replace_if(words, [](char letter) { return letter == '_' || letter == '-'; }, ' ');
    if (const auto found = known.find(words); found != known.end()) {
        return found->second;
    }
    if (!words.empty() && words[0] >= 'a' && words[0] <= 'z') {
        words[0] = static_cast<char>(words[0] - 'a' + 'A');
    }
    return {words, ""};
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
