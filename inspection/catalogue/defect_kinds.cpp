#include "inspection/catalogue/defect_kinds.hpp"

#include <algorithm>
#include <array>

#include "inspection/catalogue/catalogue.hpp"

namespace lcdqa::inspection {
namespace {

constexpr auto defect_entries = [] {
    using enum DefectKind;
    using Items = ItemNumbers;
    return std::to_array<DefectEntry>({
        {{spot, "spot", {"Spot", "点状缺陷"}}, &Items::spots, Heading::displaying_pattern},
        {{line, "line", {"Line", "线状缺陷"}}, &Items::lines, Heading::displaying_pattern},
        {{mura, "mura", {"Mura", "显示不均"}}, &Items::mura, Heading::displaying_pattern},
        {{dust, "dust", {"Dust, wiped off", "可擦除灰尘"}}, &Items::spots, Heading::displaying_pattern, Blame::nobody},
        {{missing, "missing", {"Missing dot or segment", "缺点或缺划"}},
         &Items::electrical,
         Heading::displaying_pattern},
        {{stuck_on, "stuck-on", {"Dot or segment stuck on", "多点或多划"}},
         &Items::electrical,
         Heading::displaying_pattern},
        {{weak, "weak", {"Weak dot or segment", "点或笔段偏淡"}}, &Items::electrical, Heading::displaying_pattern},
        {{shorted, "short", {"Shorted dots or segments", "点或笔段短路"}},
         &Items::electrical,
         Heading::displaying_pattern},
        {{no_display, "no-display", {"No display", "无显示"}}, &Items::electrical, Heading::function},
        {{malfunction, "malfunction", {"Malfunction", "功能异常"}}, &Items::electrical, Heading::function},
        {{wrong_type, "wrong-type", {"Wrong type", "型号不符"}}, &Items::electrical, Heading::function},
        {{swapped_halves, "swapped-halves", {"Swapped halves", "左右半屏互换"}}, &Items::electrical, Heading::function},
        {{wrong_glyph, "wrong-glyph", {"Wrong character", "字符错误"}}, &Items::electrical, Heading::function},
        {{ram, "ram", {"RAM error", "存储器错误"}}, &Items::electrical, Heading::function},
        {{key, "key", {"Faulty key", "按键不良"}}, &Items::electrical, Heading::function},
        {{supply_short, "supply-short", {"Supply short", "电源短路"}}, &Items::electrical, Heading::driver_condition},
        {{current, "current", {"Current", "电流异常"}}, &Items::electrical, Heading::driver_condition},
        {{voltage, "voltage", {"Voltage", "电压异常"}}, &Items::electrical, Heading::driver_condition},
        {{contrast, "contrast", {"Contrast", "对比度不良"}}, &Items::electrical, Heading::display_mode},
        {{response, "response", {"Response time", "响应慢"}}, &Items::electrical, Heading::display_mode},
        {{backlight, "backlight", {"Backlight", "背光不良"}}, &Items::backlight, Heading::backlight},
        {{visual, "visual", {"Seen by eye", "目检不良"}}, &Items::electrical, Heading::displaying_pattern},
        {{unresolved, "unresolved", {"Could not be judged", "无法判定"}},
         &Items::electrical,
         Heading::displaying_pattern},
        {{unlisted, "unlisted", {"Other defect", "其他缺陷"}}, &Items::electrical, Heading::function},
    });
}();

static_assert(defect_entries.size() == static_cast<std::size_t>(DefectKind::unlisted) + 1, "a kind has no entry");
static_assert(std::ranges::is_sorted(defect_entries, std::less_equal(), [](const auto& e) { return e.named.value; }),
              "the entries must be in the order of the enum");

}  // namespace

std::span<const common::Named<DefectKind>> names(DefectKind) {
    static constexpr auto table = [] {
        std::array<common::Named<DefectKind>, defect_entries.size()> named{};
        std::ranges::transform(defect_entries, named.begin(), &DefectEntry::named);
        return named;
    }();
    return table;
}

const DefectEntry& entry_of(DefectKind kind) {
    return defect_entries.at(static_cast<std::size_t>(kind));
}

}  // namespace lcdqa::inspection
