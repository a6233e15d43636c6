#pragma once

#include <vector>

#include "inspection/criteria/criteria.hpp"
#include "inspection/vision/model/unit_view.hpp"

namespace lcdqa::inspection::vision {

struct FoundMarks {
    std::vector<Mark> marks;  ///< Spots and lines, and then mura, which has a depth.
    Resolution resolution;
};

/// Every spot, line and patch of mura in the viewing area, sized. `criteria` says how faint a mark must be looked for.
FoundMarks find_marks(const UnitView& view, const Criteria& criteria);

/// One defect for each mark: the spots and lines, and then the mura.
std::vector<Defect> judge_found_marks(std::span<const Mark> marks, const Criteria& criteria, modules::SizeClass size);

}  // namespace lcdqa::inspection::vision
