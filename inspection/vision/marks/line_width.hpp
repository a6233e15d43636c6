#pragma once

#include "inspection/vision/marks/mark_patch.hpp"

namespace lcdqa::inspection::vision {

/// In pixels.
struct LineWidth {
    double value = 0;
    double min = 0;  ///< These two hold the true width about 95 times in 100.
    double max = 0;
    double opaque = 0;   ///< The width of an opaque line that would take the same light.
    double breadth = 0;  ///< From edge to edge, by its profile alone.
};

/// A line's light gives the width that it has if it is opaque. A faint line is wider, which shows as a profile that
/// is broader than the blur. `path` has its points one pixel apart. `opaque` is a first figure from the summed light.
LineWidth measure_line_width(const MarkPatch& patch, const Outline& path, PixelExtent opaque);

}  // namespace lcdqa::inspection::vision
