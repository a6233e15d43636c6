#pragma once

#include <optional>
#include <vector>

#include "common/image/image.hpp"
#include "inspection/vision/photograph/corners.hpp"
#include "inspection/vision/photograph/dot_layout.hpp"
#include "modules/module.hpp"
#include "modules/pattern.hpp"

namespace lcdqa::inspection {

struct PhotoReading {
    modules::Bitmap dots;
    modules::Polarity polarity = modules::Polarity::positive;
    Corners corners;                       ///< After the fit to the dots.
    std::vector<modules::Element> unsure;  ///< Nearly half way between on and off, or washed out by glare.
    std::vector<PixelPoint> centres;       ///< Of every dot, row by row.
    double pixels_per_dot = 0;
};

/// Reads which dots are driven from one photograph in any light. Each corner may be wrong by almost one dot. Without a
/// polarity, the one that explains the picture better is used. Throws InputError for corners that are out of order,
/// outside the photograph, or too close together to tell dots apart.
PhotoReading read_photograph(const common::Image& photo, const DotLayout& layout, const Corners& corners,
                             std::optional<modules::Polarity> polarity);

}  // namespace lcdqa::inspection
