#pragma once

#include <vector>

#include "inspection/vision/elements/frame_match.hpp"
#include "inspection/vision/elements/likely_cause.hpp"

namespace lcdqa::inspection::elements {

/// Commons, then segment lines, that look alike where they were driven apart. That holds whether the bridge averages
/// the two drives or lets either win. A group lists every element of its lines, present or not.
std::vector<Group> find_shorted_lines(const std::vector<const FrameMatch*>& frames, const modules::Geometry& geometry);

}  // namespace lcdqa::inspection::elements
