#pragma once

#include <vector>

#include "inspection/criteria/criteria.hpp"
#include "inspection/vision/model/unit_model.hpp"

namespace lcdqa::inspection::vision {

struct FoundMarks {
    std::vector<Mark> marks;  ///< From the top of the image down.
    Resolution resolution;
};

/// Every spot and line in the viewing area, sized. `criteria` says how faint a mark must be looked for.
FoundMarks find_marks(const FramePair& frames, const Glass& glass, const ViewingArea& area, const UnitModel& unit,
                      const Criteria& criteria);

}  // namespace lcdqa::inspection::vision
