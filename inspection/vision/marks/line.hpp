#pragma once

#include <optional>

#include "inspection/vision/marks/line_width.hpp"

namespace lcdqa::inspection::vision {

struct TracedLine {
    MarkShape shape;
    LineWidth width;
    Outline path;
    double reach = 0;  ///< How far to each side of the path its light goes.
};

/// Follows the longest way through the mark. Empty when that is too short to follow.
std::optional<TracedLine> trace_line(const MarkPatch& patch);

}  // namespace lcdqa::inspection::vision
