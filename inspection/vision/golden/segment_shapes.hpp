#pragma once

#include <vector>

#include "inspection/vision/locate/glass.hpp"

namespace lcdqa::inspection::vision {

/// Learns each RAM bit's outlines from which frames light it. Throws InputError when the frames do not tell the bits
/// apart, the scale is unknown, or parts of the glass follow no one bit.
std::vector<SegmentShape> learn_segments(const FramePair& frames, const CoarseView& look, const Capture& capture,
                                         const modules::Module& module);

/// Where the viewing area lies in a golden unit's frames: on the bezel if that shows, else around the segments.
PanelMap golden_map(const FramePair& frames, const CoarseView& look, const modules::Module& module,
                    const Optics& optics);

}  // namespace lcdqa::inspection::vision
