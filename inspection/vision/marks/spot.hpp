#pragma once

#include "inspection/vision/marks/mark_patch.hpp"

namespace lcdqa::inspection::vision {

/// Fits a blurred ellipse of any strength, so that a faint spot is not taken for a small one.
MarkShape measure_spot(const MarkPatch& patch);

}  // namespace lcdqa::inspection::vision
