#include "inspection/vision/marks/dust.hpp"

#include <algorithm>

#include "inspection/vision/core/frame_pair.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// A mark on the polariser lies above the elements, so it seems to move by about this when the unit is put back.
constexpr double parallax_mm = 0.15;
/// What is left at a place with less than this share of the length was lying under the dust, and is judged instead.
constexpr double least_share_of_length = 0.7;

/// Wiping can leave the pieces of a faint line found otherwise, so any overlap is taken to be the same mark.
bool same_place(const Mark& a, const Mark& b) {
    const double apart = cv::norm(in_millimetres(a.position) - in_millimetres(b.position));
    return a.polarity == b.polarity && a.depth.has_value() == b.depth.has_value() &&
           apart <= parallax_mm + std::max(a.length.value, b.length.value).value / 2;
}

}  // namespace

SortedMarks sort_out_dust(std::span<const std::vector<Mark>> looks) {
    SortedMarks sorted{.lasting = looks.front()};
    for (std::size_t look = 1; look < looks.size(); ++look) {
        const std::vector<Mark>& later = looks[look];
        std::vector<bool> accounted(later.size());
        std::vector<Mark> lasting;
        for (const Mark& mark : sorted.lasting) {
            std::vector<std::size_t> there;
            common::Millimetres length;
            for (std::size_t other = 0; other < later.size(); ++other) {
                if (same_place(mark, later[other])) {
                    there.push_back(other);
                    length = length + later[other].length.value + later[other].length.uncertainty;
                }
            }
            const bool stays =
                !there.empty() && length >= (mark.length.value - mark.length.uncertainty) * least_share_of_length;
            if (stays) {
                lasting.push_back(mark);
            } else {
                sorted.dust.push_back({mark, 1});
            }
            for (const std::size_t other : there) {
                // One that an earlier look saw by itself is listed by that.
                const auto covers = [&](const Mark& earlier) { return same_place(earlier, later[other]); };
                if (!stays && std::ranges::count_if(sorted.lasting, covers) == 1) {
                    lasting.push_back(later[other]);
                }
                accounted[other] = true;
            }
        }
        sorted.lasting = std::move(lasting);
        for (std::size_t other = 0; other < later.size(); ++other) {
            const auto listed = [&](const DustSeen& dust) { return same_place(dust.mark, later[other]); };
            if (!accounted[other] && std::ranges::none_of(sorted.dust, listed)) {
                sorted.dust.push_back({later[other], static_cast<int>(look) + 1});
            }
        }
    }
    return sorted;
}

}  // namespace lcdqa::inspection::vision
