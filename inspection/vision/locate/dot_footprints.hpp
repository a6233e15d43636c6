#pragma once

#include <array>

#include "inspection/vision/locate/glass.hpp"

namespace lcdqa::inspection::vision {

/// The dots along one direction, in millimetres. Indices past either end carry the pattern on.
struct DotAxis {
    int count = 0;
    int per_cell = 0;
    double origin = 0;
    double pitch = 0;
    double cell_pitch = 0;
    double size = 0;

    /// The fewest dots after which the pattern repeats, and their length.
    int period() const { return per_cell == count ? 1 : per_cell; }
    double period_length() const { return per_cell == count ? pitch : cell_pitch; }
    double extent() const { return centre(count - 1) - centre(0) + size; }

    double centre(int index) const;
    int nearest(double place) const;
    /// Whether only the usual narrow gap parts this dot from the next.
    bool adjoins_next(int index) const { return centre(index + 1) - centre(index) < 1.01 * pitch; }
};

/// Across, then down.
using DotAxes = std::array<DotAxis, 2>;
DotAxes dot_axes(const modules::Geometry& geometry);

std::unique_ptr<Footprints> dot_footprints(const DotAxes& axes, const PanelMap& map, const BlurField& blur,
                                           cv::Rect image);

}  // namespace lcdqa::inspection::vision
