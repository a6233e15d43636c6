#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "common/image/image.hpp"
#include "inspection/result.hpp"
#include "modules/module.hpp"

namespace lcdqa::inspection {

/// A closed polygon in a captured image.
using PixelOutline = std::vector<PixelPoint>;

/// What the pictures of a unit are drawn from. The images are as captured, and all of one size.
struct EvidenceScene {
    common::Image all_off;
    common::Image all_on;
    double gamma = 1;
    common::Millimetres pixel_pitch;
    modules::Polarity polarity = modules::Polarity::positive;
    PixelOutline viewing_area;  ///< Pictures are cut to it, with a margin. Left empty, they show the whole image.
    /// The parts of an element; none for one that is not on the glass.
    std::function<std::vector<PixelOutline>(modules::Element)> outlines;
    /// For each defect, the frame that shows it best. Where there is none, all-off or all-on is chosen by its kind.
    std::vector<common::Image> seen_in;
};

/// The most crops that one unit gets. Failures come first, then reviews, then the largest allowed marks.
inline constexpr int max_crops = 24;

/// Gives each defect that has a place its magnified PNG, with a scale bar.
void add_crops(std::span<Defect> defects, const EvidenceScene& scene);

/// The unit at full size, with every defect that has a place outlined and numbered from 1 in the order of `defects`.
common::Image annotated_image(std::span<const Defect> defects, const EvidenceScene& scene);
/// The same as a JPEG small enough to store, named "overview".
Picture overview_picture(std::span<const Defect> defects, const EvidenceScene& scene);

/// A small JPEG of one frame.
Picture pattern_picture(std::string name, const common::Image& frame, const EvidenceScene& scene);

}  // namespace lcdqa::inspection
