#pragma once

#include <optional>

#include "inspection/vision/locate/glass.hpp"

namespace lcdqa::inspection::vision {

/// Empty when what responds is not this glass.
std::optional<Glass> locate_dots(const FramePair& frames, const CoarseView& look, const modules::Geometry& geometry);

}  // namespace lcdqa::inspection::vision
