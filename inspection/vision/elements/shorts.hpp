#pragma once

#include <vector>

#include "inspection/vision/elements/frame_match.hpp"
#include "inspection/vision/elements/likely_cause.hpp"

namespace lcdqa::inspection::elements {

/// Finds commons, and then segment lines, that look alike although they were driven differently. Shorted electrodes do
/// so whether the short averages the two drives or one drive wins. A group lists every element of its electrodes,
/// including those that are not on the glass.
std::vector<Group> find_shorted_electrodes(const std::vector<const FrameMatch*>& frames,
                                           const modules::Geometry& geometry);

}  // namespace lcdqa::inspection::elements
