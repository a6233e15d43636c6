#include "inspection/vision/elements/elements.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "common/message/say.hpp"
#include "inspection/vision/elements/frame_match.hpp"
#include "inspection/vision/elements/glyph_check.hpp"
#include "inspection/vision/elements/likely_cause.hpp"
#include "inspection/vision/elements/shorts.hpp"
#include "inspection/vision/elements/swings.hpp"

namespace lcdqa::inspection {
namespace elements {
namespace {

using modules::Check;

/// More wrong characters than this are reported as one defect, because they probably have one cause: another ROM, or a
/// bad data line.
constexpr std::size_t max_glyphs_named = 8;

common::Message elements_counted(std::size_t count, modules::Layout layout) {
    if (layout == modules::Layout::segment) {
        return count == 1 ? say<"1 segment", "1 个笔段">() : say<"{} segments", "{} 个笔段">(count);
    }
    return count == 1 ? say<"1 dot", "1 个点">() : say<"{} dots", "{} 个点">(count);
}

common::Message swing_limit(common::Percent minimum) {
    return say<"swing ≥ {} %", "亮度变化 ≥ {} %">(minimum);
}

common::Message malfunction_of(Check check) {
    switch (check) {
        case Check::cgram: return say<"user-defined characters are wrong", "自定义字符显示错误">();
        case Check::display_off: return say<"the display does not switch off", "显示无法关闭">();
        case Check::cursor: return say<"the cursor is wrong", "光标显示错误">();
        case Check::start_line:
            return say<"the start line does not move the picture as it should", "起始行未能正确移动画面">();
        case Check::four_bit: return say<"the 4-bit interface does not work", "4 位接口不工作">();
        default: return say<"the picture is not the one that was sent", "显示的画面与发送的不一致">();
    }
}

/// Looks for the most obvious defects first. Each element is reported once, for the first defect that is found in it.
class Diagnosis {
public:
    Diagnosis(const ElementReadings& readings, const modules::Module& module, const SwingLimits& limits)
        : readings_(readings),
          module_(module),
          geometry_(module.geometry),
          limits_(limits),
          swings_(measure_swings(readings, module)),
          reported_(swings_.present.size()) {
        findings_.faulty = modules::Bitmap(geometry_.rows, geometry_.columns);
        for (const FrameLevels& frame : readings.frames) {
            if (frame.check != Check::blink) {
                steps_.try_emplace(frame.check, Step{.name = common::name_of(frame.check), .outcome = Outcome::pass});
            }
            std::vector<float>& drive = findings_.drive.emplace_back(frame.light.size());
            for (std::size_t element = 0; element < swings_.share.size(); ++element) {
                drive[element] = swings_.present[element] ? swings_.drive(element, frame.light[element]) : 0;
            }
        }
    }

    ElementFindings run() && {
        if (swings_.showing == Showing::normal) {
            report_dead_elements();
            matched_ = match_frames(readings_, module_, swings_, unreported());
            report_swapped_halves();
            report_slow_response();
            report_shorts();
            report_weak_elements();
            report_functions(report_glyphs());
        } else {
            report_no_picture();
        }
        for (auto& [check, step] : steps_) {
            findings_.steps.push_back(std::move(step));
        }
        return std::move(findings_);
    }

private:
    void report_no_picture() {
        findings_.picture_usable = false;
        for (auto& [check, step] : steps_) {
            skip(check, say<"there is no picture to judge it by", "没有可供判定的画面">());
        }
        if (swings_.showing == Showing::nothing) {
            add({.kind = DefectKind::no_display,
                 .detail = say<"nothing changes between all-off and all-on", "全灭与全显之间没有变化">()},
                swings_.on_frame);
        } else {
            const common::Message glass = module_.optical.polarity == modules::Polarity::positive
                                              ? say<"positive glass", "正显">()
                                              : say<"negative glass", "负显">();
            add({.kind = DefectKind::wrong_type,
                 .detail = say<"the picture is reversed: {} has {}", "画面反显：{} 应为{}">(module_.name, glass)},
                swings_.on_frame);
        }
    }

    void report_dead_elements() {
        const auto dead = [this](std::size_t element) { return swing_of(element) < limits_.missing_below; };
        const auto lit = [this](std::size_t element) {
            return findings_.drive[swings_.off_frame][element] + findings_.drive[swings_.on_frame][element] > 1;
        };
        const common::Message limit = swing_limit(limits_.missing_below);
        report_by_cause([&](std::size_t element) { return dead(element) && !lit(element); },
                        {.kind = DefectKind::missing, .detail = say<"never on", "始终不显示">(), .limit = limit},
                        swings_.on_frame);
        report_by_cause(dead, {.kind = DefectKind::stuck_on, .detail = say<"always on", "常显">(), .limit = limit},
                        swings_.off_frame);
    }

    void report_weak_elements() {
        const common::Percent uncertainty(100 * swings_.uncertainty);
        for (const Outcome outcome : {Outcome::fail, Outcome::review}) {
            const common::Percent below = limits_.weak_below + uncertainty * (outcome == Outcome::fail ? -1 : 1);
            report_by_cause([&](std::size_t element) { return swing_of(element) < below; },
                            {.kind = DefectKind::weak, .outcome = outcome, .limit = swing_limit(limits_.weak_below)},
                            swings_.on_frame);
        }
    }

    void report_by_cause(const std::function<bool(std::size_t)>& has_defect, const Defect& model, std::size_t frame) {
        const std::vector<bool> considered = unreported();
        std::vector<bool> defective(considered.size());
        for (std::size_t element = 0; element < defective.size(); ++element) {
            defective[element] = considered[element] && has_defect(element);
        }
        for (const Group& group : group_by_cause(defective, considered, module_)) {
            Defect defect = model;
            if (defect.kind == DefectKind::weak) {
                const std::size_t weakest =
                    std::ranges::min(group.elements, {}, [this](std::size_t element) { return swing_of(element); });
                defect.detail = say<"weak, swing {:.0f} ± {:.0f} %", "显示淡，亮度变化 {} ± {} %">(
                    swing_of(weakest), 100 * swings_.uncertainty);
            }
            add_group(group, std::move(defect), frame);
        }
    }

    void report_swapped_halves() {
        if (matched_.swapped_in) {
            add({.kind = DefectKind::swapped_halves,
                 .detail = say<"the left and right halves show each other's picture: CS1 and CS2 are crossed",
                               "左右半屏的画面互换：CS1 与 CS2 接反">()},
                *matched_.swapped_in);
        }
    }

    void report_slow_response() {
        const auto slowest = std::ranges::max_element(matched_.frames, {}, &FrameMatch::lag);
        if (!slowest->readable()) {
            const std::size_t frame = slowest - matched_.frames.begin();
            findings_.defects.push_back(
                {.kind = DefectKind::response,
                 .detail =
                     say<"after the settling time, {} still shows {:.0f} % of the pattern before it",
                         "稳定时间过后，{} 仍残留前一画面的 {} %">(readings_.frames[frame].name, 100 * slowest->lag)});
            findings_.seen_in.push_back(frame);
        }
    }

    void report_shorts() {
        const Indices frames = frames_to_judge([](const FrameLevels& frame) {
            return frame.check == Check::elements && std::holds_alternative<modules::Bitmap>(frame.shows);
        });
        std::vector<const FrameMatch*> matches;
        for (const std::size_t frame : frames) {
            matches.push_back(&matched_.frames[frame]);
        }
        const auto worst_frame = [&](const Indices& elements) {
            return std::ranges::max(frames, {}, [&](std::size_t frame) {
                return std::ranges::count_if(elements,
                                             [&](std::size_t e) { return matched_.frames[frame].deviates(e); });
            });
        };
        for (Group& group : find_shorted_electrodes(matches, geometry_)) {
            std::erase_if(group.elements, [this](std::size_t e) { return reported_[e] || !swings_.present[e]; });
            add_group(group, {.kind = DefectKind::shorted, .detail = say<"shorted", "短路">()},
                      worst_frame(group.elements));
        }

        // A local short affects few elements. When more than 8 are wrong, and also more than one in 50, the picture as
        // a whole is reported as wrong. The unit fails in both cases.
        constexpr std::size_t max_locally_shorted = 8;
        constexpr std::size_t elements_per_locally_shorted = 50;
        Group rest;
        for (std::size_t element = 0; element < reported_.size(); ++element) {
            const auto deviates = [element](const FrameMatch* frame) { return frame->deviates(element); };
            if (!reported_[element] && std::ranges::any_of(matches, deviates)) {
                rest.elements.push_back(element);
            }
        }
        if (rest.elements.size() > std::max(max_locally_shorted, reported_.size() / elements_per_locally_shorted)) {
            report_malfunction(rest.elements, worst_frame(rest.elements));
            mark_reported(rest.elements);
        } else if (!rest.elements.empty()) {
            add_group(rest,
                      {.kind = DefectKind::shorted,
                       .detail = say<"following another's drive", "随其他点或笔段的驱动而变化">()},
                      worst_frame(rest.elements));
        }
    }

    WrongGlyphs report_glyphs() {
        WrongGlyphs wrong;
        for (const std::size_t frame : frames_to_judge([](const FrameLevels& f) { return tests_rom(f); })) {
            find_wrong_glyphs(std::get<modules::RomText>(readings_.frames[frame].shows), frame, matched_.frames[frame],
                              reported_, geometry_, wrong);
        }
        const auto named = [](RomCode rom) {
            return say<"0x{:02X} of font page {}", "0x{}（字库第 {} 页）">(rom.code, rom.page);
        };
        if (wrong.size() > max_glyphs_named) {
            const auto& [rom, first] = *wrong.begin();
            const std::optional<int> bit = wrong_data_bit(wrong, matched_.frames, readings_.glyphs, geometry_);
            add({.kind = DefectKind::wrong_glyph,
                 .elements = elements_at(first.dots, geometry_),
                 .cause = bit ? Cause::data_line : Cause::unknown,
                 .detail = say<"{} characters differ from the golden unit's, from {}: {}",
                               "{} 个字符与标准样品不同，从 {} 开始：{}">(
                     wrong.size(), named(rom),
                     bit ? say<"bit {} of their codes is wrong", "字符码的第 {} 位错误">(*bit)
                         : say<"the ROM may be another variant", "字库可能是其他版本">())},
                first.frame);
            return wrong;
        }
        for (const auto& [rom, seen] : wrong) {
            add({.kind = DefectKind::wrong_glyph,
                 .elements = elements_at(seen.dots, geometry_),
                 .detail = say<"character {} differs from the golden unit's in {}", "字符 {} 有 {}与标准样品不同">(
                     named(rom), elements_counted(seen.dots.size(), geometry_.layout))},
                seen.frame);
        }
        return wrong;
    }

    void report_functions(const WrongGlyphs& known) {
        const auto tests_function = [](const FrameLevels& frame) {
            return frame.check != Check::elements && frame.check != Check::blink && !tests_rom(frame);
        };
        for (const std::size_t frame : frames_to_judge(tests_function)) {
            Indices wrong;
            if (const auto* text = std::get_if<modules::RomText>(&readings_.frames[frame].shows)) {
                WrongGlyphs glyphs;
                find_wrong_glyphs(*text, frame, matched_.frames[frame], reported_, geometry_, glyphs);
                std::erase_if(glyphs, [&known](const auto& entry) { return known.contains(entry.first); });
                for (const auto& [rom, seen] : glyphs) {
                    std::ranges::copy(seen.dots, std::back_inserter(wrong));
                }
            } else {
                wrong.resize(reported_.size());
                std::iota(wrong.begin(), wrong.end(), 0);
                std::erase_if(wrong,
                              [&](std::size_t e) { return reported_[e] || !matched_.frames[frame].opposite(e); });
            }
            if (!wrong.empty() && steps_.at(readings_.frames[frame].check).outcome != Outcome::fail) {
                report_malfunction(wrong, frame);
            }
        }
    }

    void report_malfunction(const Indices& wrong, std::size_t frame) {
        const FrameLevels& levels = readings_.frames[frame];
        add({.kind = DefectKind::malfunction,
             .elements = elements_at(wrong, geometry_),
             .detail = say<"{}: {} wrong in {}", "{0}：画面 {2} 中有 {1}错误">(
                 malfunction_of(levels.check), elements_counted(wrong.size(), geometry_.layout), levels.name)},
            frame);
    }

    static bool tests_rom(const FrameLevels& frame) {
        return (frame.check == Check::rom || frame.check == Check::elements) &&
               std::holds_alternative<modules::RomText>(frame.shows);
    }

    /// Returns the chosen frames that can be judged. The steps of the other chosen frames are marked as not run.
    Indices frames_to_judge(const std::function<bool(const FrameLevels&)>& chosen) {
        Indices frames;
        for (std::size_t index = 0; index < readings_.frames.size(); ++index) {
            const FrameLevels& frame = readings_.frames[index];
            if (!chosen(frame)) {
                continue;
            }
            const auto unknown = [](std::int8_t state) { return state == FrameMatch::unknown; };
            if (!matched_.frames[index].readable()) {
                skip(frame.check, say<"the crystal had not settled", "液晶尚未稳定">());
            } else if (std::holds_alternative<modules::RomText>(frame.shows) &&
                       std::ranges::all_of(matched_.frames[index].wanted, unknown)) {
                skip(frame.check,
                     say<"these characters have not been taught from a golden unit", "尚未从标准样品学习这些字符">());
            } else {
                frames.push_back(index);
            }
        }
        return frames;
    }

    void skip(Check check, common::Message why) {
        if (Step& step = steps_.at(check); step.outcome == Outcome::pass) {
            step.outcome = Outcome::not_run;
            step.note = std::move(why);
        }
    }

    void add_group(const Group& group, Defect defect, std::size_t frame) {
        if (group.elements.empty()) {
            return;
        }
        defect.elements = elements_at(group.elements, geometry_);
        defect.cause = group.cause;
        const modules::Element first = defect.elements.front();
        const common::Message count = elements_counted(group.elements.size(), geometry_.layout);
        if (!group.where.empty()) {
            defect.detail = say<"{} on {} {}", "{1} 上的 {0}{2}">(count, group.where, defect.detail);
        } else if (group.elements.size() > 1) {
            defect.detail =
                say<"{} from [{}, {}] {}", "从 [{1}, {2}] 起的 {0}{3}">(count, first.row, first.column, defect.detail);
        } else {
            defect.detail =
                say<"{} at [{}, {}] {}", "[{1}, {2}] 处的 {0}{3}">(count, first.row, first.column, defect.detail);
        }
        add(std::move(defect), frame);
        mark_reported(group.elements);
        for (const std::size_t element : group.elements) {
            findings_.faulty.set(element_at(element, geometry_), true);
        }
    }

    void add(Defect defect, std::size_t frame) {
        const auto step = steps_.find(readings_.frames[frame].check);
        if (step != steps_.end() && step->second.outcome != Outcome::fail) {
            step->second.outcome = defect.outcome;
            step->second.note = defect.detail;
        }
        findings_.defects.push_back(std::move(defect));
        findings_.seen_in.push_back(frame);
    }

    void mark_reported(const Indices& elements) {
        for (const std::size_t element : elements) {
            reported_[element] = true;
        }
    }

    std::vector<bool> unreported() const {
        std::vector<bool> elements(reported_.size());
        for (std::size_t element = 0; element < elements.size(); ++element) {
            elements[element] = swings_.present[element] && !reported_[element];
        }
        return elements;
    }

    common::Percent swing_of(std::size_t element) const { return common::Percent(100 * swings_.share[element]); }

    const ElementReadings& readings_;
    const modules::Module& module_;
    const modules::Geometry& geometry_;
    SwingLimits limits_;
    Swings swings_;
    MatchedFrames matched_;
    std::vector<bool> reported_;
    std::map<Check, Step> steps_;
    ElementFindings findings_;
};

}  // namespace
}  // namespace elements

ElementFindings find_element_defects(const ElementReadings& readings, const modules::Module& module,
                                     const SwingLimits& limits) {
    return elements::Diagnosis(readings, module, limits).run();
}

GlyphRows glyph_at(std::span<const float> drive, const modules::Geometry& geometry, modules::Cell cell) {
    GlyphRows glyph{};
    const elements::Indices dots = elements::cell_elements(cell, geometry);
    for (std::size_t dot = 0; dot < dots.size(); ++dot) {
        std::uint8_t& row = glyph[dot / modules::character_columns];
        row = static_cast<std::uint8_t>(2 * row + (drive[dots[dot]] > elements::on_threshold ? 1 : 0));
    }
    return glyph;
}

}  // namespace lcdqa::inspection
