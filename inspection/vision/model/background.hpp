#pragma once

#include <functional>
#include <span>
#include <vector>

#include "inspection/vision/core/smooth_field.hpp"
#include "inspection/vision/locate/viewing_area.hpp"
#include "inspection/vision/model/soft_patches.hpp"

namespace lcdqa::inspection::vision {

/// The light of the glass with no elements and no marks in it.
struct Background {
    /// Follows the lamp, the bezel's shade and mura. It does not follow a spot or a line, however large.
    SmoothField light;
    std::vector<SoftPatch> mura;
};

struct BackgroundSource {
    /// The mean light of a square of pixels, with the elements blended out.
    std::function<float(cv::Point corner, int side)> block;
    /// Of the elements that the blend does not remove, because they do not respond as the others do.
    std::vector<Outline> left_out;
    /// Changes are measured as shares of the background plus this. Negative glass is nearly black, so there it is
    /// what a driven element lets through.
    float pedestal = 0;
    float mura_sign = -1;  ///< Mura is dark on positive glass, and leaks light on negative glass.
};

Background find_background(const BackgroundSource& source, const Glass& glass, const Window& window,
                           const ViewingArea& area);

}  // namespace lcdqa::inspection::vision
