#pragma once

#include <optional>

#include "inspection/vision/golden/reference.hpp"
#include "inspection/vision/locate/glass.hpp"

namespace lcdqa::inspection::vision {

/// Lays the golden unit's segment outlines on the edges of this unit's. Empty when what responds is not this glass.
std::optional<Glass> locate_segments(const FramePair& frames, const CoarseView& look, const modules::Geometry& geometry,
                                     std::span<const SegmentShape> shapes, std::optional<common::Millimetres> pitch);

}  // namespace lcdqa::inspection::vision
