#include "inspection/criteria/criteria.hpp"

#include <algorithm>
#include <cmath>

#include "common/message/say.hpp"
#include "inspection/criteria/crowding.hpp"
#include "inspection/criteria/mark_rows.hpp"
#include "inspection/criteria/mark_rules.hpp"

namespace lcdqa::inspection {
namespace {

using common::Message;

// Of the distance between two marks' centres: a pixel or so at each end.
constexpr common::Millimetres mark_spacing_uncertainty{0.05};

bool may_be_ignored(MarkRows::Set rows) {
    return rows[MarkRows::ignored_spot] || rows[MarkRows::ignored_line];
}

bool may_count(MarkRows::Set rows) {
    return rows.reset(MarkRows::ignored_spot).reset(MarkRows::ignored_line).any();
}

/// Assigns marks to rows in the way that is best for the unit, within their uncertainties. Each row has its own
/// allowance, so a larger size can be the better one. It is therefore a matching problem: the ends of the intervals
/// alone do not give the verdict.
class BestCaseAssignment {
public:
    explicit BestCaseAssignment(const MarkRows& rows) : rows_(rows), placed_(rows.size()) {}

    void add(MarkRows::Set choices) {
        MarkRows::Set tried = overfull_;
        if (!place(choices, tried)) {
            overfull_ = tried;
        }
    }

    /// Whether a mark is one of a group that is over its allowances whatever the true sizes are.
    bool has_no_room(MarkRows::Set choices) const { return (choices & ~overfull_).none(); }

private:
    bool place(MarkRows::Set choices, MarkRows::Set& tried) {
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            if (!choices[row] || tried[row]) {
                continue;
            }
            tried.set(row);
            if (std::ssize(placed_[row]) < rows_[row].allowed) {
                placed_[row].push_back(choices);
                return true;
            }
            for (MarkRows::Set& other : placed_[row]) {
                if ((other & ~tried).any() && place(other, tried)) {
                    other = choices;
                    return true;
                }
            }
        }
        return false;
    }

    const MarkRows& rows_;
    std::vector<std::vector<MarkRows::Set>> placed_;
    MarkRows::Set overfull_;
};

void require_finite(const Mark& mark) {
    const SizeRange widths = mark.possible_widths();
    const Depth depth = mark.depth.value_or(Depth());
    for (const double figure :
         {mark.position.x.value, mark.position.y.value, mark.diameter.value.value, mark.diameter.uncertainty.value,
          mark.length.value.value, mark.length.uncertainty.value, mark.width.value.value, widths.min.value,
          widths.max.value, depth.value.value, depth.uncertainty.value}) {
        if (!std::isfinite(figure)) {
            throw common::StationFault(common::FaultKind::internal,
                                       say<"a mark could not be measured", "无法测量某处缺陷">(),
                                       say<"test the unit again; if it recurs, save a capture and report it",
                                           "请重新测试该产品；如再次出现，请保存采集的图像并上报">());
        }
    }
}

Message size_of(const Mark& mark, bool line) {
    if (!line) {
        return fmt::format("D {:.3f} ± {:.3f} mm", mark.diameter.value.value, mark.diameter.uncertainty.value);
    }
    const std::string length =
        fmt::format("L {:.2f} ± {:.2f} mm", mark.length.value.value, mark.length.uncertainty.value);
    if (const std::optional<SizeRange>& range = mark.width_range) {
        return fmt::format("{}, W {:.3f} mm ({:.3f} – {:.3f})", length, mark.width.value.value, range->min.value,
                           range->max.value);
    }
    return fmt::format("{}, W {:.3f} ± {:.3f} mm", length, mark.width.value.value, mark.width.uncertainty.value);
}

Message shape_and_size(const Mark& mark, bool line) {
    const bool dark = mark.polarity == MarkPolarity::dark;
    const Message shape = line ? (dark ? say<"dark line", "黑线">() : say<"bright line", "白线">())
                               : (dark ? say<"dark spot", "黑点">() : say<"bright spot", "白点">());
    return common::with_commas(
        {mark.driven_only ? say<"{} when driven", "显示时可见的{}">(shape) : shape, size_of(mark, line)});
}

void add_remark(Defect& defect, const Message& remark) {
    defect.detail = common::with_semicolons({defect.detail, remark});
}

Defect allowed_mark(const Mark& mark, const MarkRows& rows, const Criteria& criteria) {
    const MarkRows::Row& row = rows[rows.measured(mark)];
    const bool line = is_line(mark, criteria);
    return {.kind = line ? DefectKind::line : DefectKind::spot,
            .item = mark.driven_only ? criteria.items.display_spots : row.item,
            .defect_class = criteria.mark_class,
            .outcome = Outcome::pass,
            .mark = mark,
            .detail = shape_and_size(mark, line),
            .limit = row.rule};
}

void apply_allowances(std::span<Defect> defects, std::span<const MarkRows::Set> choices, const MarkRows& rows) {
    BestCaseAssignment assignment(rows);
    std::vector<int> at_worst(rows.size());
    for (const MarkRows::Set mark : choices) {
        if (!may_be_ignored(mark)) {
            assignment.add(mark);
        }
        for (std::size_t row = 0; row < rows.size(); ++row) {
            at_worst[row] += mark[row] ? 1 : 0;
        }
    }
    for (std::size_t index = 0; index < defects.size(); ++index) {
        Defect& defect = defects[index];
        const std::size_t measured = rows.measured(*defect.mark);
        if (assignment.has_no_room(choices[index])) {
            defect.outcome = Outcome::fail;
            if (rows[measured].allowed > 0) {
                add_remark(defect, say<"more of this size than are allowed", "该尺寸的数量超出允收数">());
            }
            continue;
        }
        for (std::size_t row = 0; row < rows.size() && choices[index].count() > 1; ++row) {
            if (choices[index][row] && at_worst[row] > rows[row].allowed) {
                defect.outcome = Outcome::review;
                add_remark(defect, rows[row].allowed > 0
                                       ? say<"may be one too many of its size", "该尺寸的数量可能超出允收数">()
                                       : say<"near the limit", "接近限值">());
                defect.limit = rows[row].rule;
                break;
            }
        }
    }
}

/// Gives `outcome`, a fail or a review, to the marks that are crowded at best or at worst.
void apply_crowding(std::span<Defect> defects, std::span<const MarkRows::Set> choices, const Criteria& criteria,
                    Outcome outcome) {
    const bool at_best = outcome == Outcome::fail;
    std::vector<Defect*> counted;
    std::vector<modules::Point> centres;
    for (std::size_t index = 0; index < defects.size(); ++index) {
        if (at_best ? !may_be_ignored(choices[index]) : may_count(choices[index])) {
            counted.push_back(&defects[index]);
            centres.push_back(defects[index].mark->position);
        }
    }
    const common::Millimetres distance = criteria.crowding_distance + mark_spacing_uncertainty * (at_best ? -1 : 1);
    const std::vector<bool> crowded = crowded_points(centres, distance, criteria.crowding_allowed + 1);
    for (std::size_t index = 0; index < counted.size(); ++index) {
        Defect& defect = *counted[index];
        if (crowded[index] && defect.outcome != Outcome::fail && defect.outcome != outcome) {
            defect.outcome = outcome;
            defect.item = criteria.items.crowding;
            add_remark(defect, at_best ? say<"crowded by other marks", "与其他缺陷过于密集">()
                                       : say<"may be crowded by other marks", "可能与其他缺陷过于密集">());
            defect.limit =
                say<"within {} mm: {}", "{} mm 范围内：{}">(criteria.crowding_distance, criteria.crowding_allowed);
        }
    }
}

}  // namespace

std::vector<Defect> judge_marks(std::span<const Mark> marks, const Criteria& criteria, modules::SizeClass size) {
    const MarkRows rows(criteria, size);
    std::vector<Defect> defects;
    std::vector<MarkRows::Set> choices;
    for (const Mark& mark : marks) {
        require_finite(mark);
        defects.push_back(allowed_mark(mark, rows, criteria));
        choices.push_back(rows.possible(mark));
    }
    apply_allowances(defects, choices, rows);
    apply_crowding(defects, choices, criteria, Outcome::fail);
    apply_crowding(defects, choices, criteria, Outcome::review);
    return defects;
}

Defect judge_mura(const Mark& patch, const Criteria& criteria) {
    require_finite(patch);
    const MuraLimits& limits = criteria.mura;
    const Depth depth = patch.depth.value();
    const auto fails_at = [&](double side) {
        return depth.value + depth.uncertainty * side >= limits.fails_from &&
               patch.diameter.value + patch.diameter.uncertainty * side >= limits.min_diameter;
    };
    const Message shade =
        patch.polarity == MarkPolarity::dark ? say<"dark patch", "暗斑">() : say<"bright patch", "亮斑">();
    Defect defect{
        .kind = DefectKind::mura,
        .item = criteria.items.mura,
        .defect_class = limits.defect_class,
        .outcome = fails_at(-1)  ? Outcome::fail
                   : fails_at(1) ? Outcome::review
                                 : Outcome::pass,
        .mark = patch,
        .detail = say<"{}, D {:.1f} ± {:.1f} mm, {:.0f} ± {:.0f} % deep", "{}，D {} ± {} mm，深度 {} ± {} %">(
            shade, patch.diameter.value, patch.diameter.uncertainty, depth.value, depth.uncertainty),
        .limit = say<"D ≥ {} mm: depth < {} %", "D ≥ {} mm：深度 < {} %">(limits.min_diameter, limits.fails_from)};
    if (defect.outcome == Outcome::review) {
        add_remark(defect, say<"near the limit", "接近限值">());
    }
    // Pictures frame a mark by its length.
    if (patch.length.value.value <= 0) {
        defect.mark->length = defect.mark->width = patch.diameter;
    }
    return defect;
}

Defect as_dust(const Mark& mark, int look, const Criteria& criteria) {
    require_finite(mark);
    const bool line = is_line(mark, criteria);
    return {.kind = DefectKind::dust,
            .item = line ? criteria.items.lines : criteria.items.spots,
            .defect_class = criteria.mark_class,
            .outcome = Outcome::pass,
            .mark = mark,
            .detail = common::with_semicolons(
                {shape_and_size(mark, line),
                 say<"seen in look {}, but not in every look", "第 {} 次检查时可见，但并非每次都在">(look)}),
            .look = look};
}

std::vector<Defect> check_resolution(const Resolution& resolution, const Criteria& criteria) {
    std::vector<Defect> defects;
    const auto check = [&](int item, const Message& marks, std::string_view symbol, common::Millimetres seen,
                           common::Millimetres counts_over) {
        if (seen.value <= counts_over.value) {
            return;
        }
        defects.push_back(
            {.kind = DefectKind::unresolved,
             .item = item,
             .defect_class = criteria.mark_class,
             .outcome = Outcome::review,
             .detail = say<"{} under {:.3f} mm may go unseen in these images, at {:.3f} mm a pixel: look by eye, or "
                           "use a finer or sharper camera",
                           "图像为每像素 {2} mm，可能漏检小于 {1} mm 的{0}：请目检，或换用分辨率更高、更清晰的相机">(
                 marks, seen, resolution.pixel_pitch),
             .limit = say<"{} > {} mm counts", "{} > {} mm 即计入">(symbol, counts_over)});
    };
    check(criteria.items.spots, say<"spots", "点状缺陷">(), "D", resolution.smallest_spot, criteria.ignored_diameter);
    check(criteria.items.lines, say<"lines", "线状缺陷">(), "W", resolution.thinnest_line, criteria.ignored_width);
    return defects;
}

}  // namespace lcdqa::inspection
