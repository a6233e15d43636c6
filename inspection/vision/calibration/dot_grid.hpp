#pragma once

#include <vector>

#include "inspection/result.hpp"
#include "inspection/vision/calibration/frame_average.hpp"

namespace lcdqa::inspection::calibration {

/// One dot of the target, with its place in the grid counted from a dot near the middle of the image.
struct GridDot {
    PixelPoint centre;
    int column = 0;
    int row = 0;
};

/// The dark, round dots that lie on one square grid, at any angle. Smudged, cut and stray ones are left out.
std::vector<GridDot> find_dot_grid(const FrameAverage& frames);

}  // namespace lcdqa::inspection::calibration
