#pragma once

#include <optional>

#include "common/image/image.hpp"
#include "inspection/result.hpp"

namespace lcdqa::inspection {

/// How well one frame is exposed. Levels are shares of full scale, as stored, in the brightest channel.
struct Exposure {
    double bright = 0;  ///< The level that one pixel in 200 exceeds.
    double mean = 0;
    double saturated = 0;  ///< The share of pixels at full scale.
};

/// Looks at some 60,000 pixels, whatever the size of the image.
Exposure measure_exposure(const common::Image& image);

/// `camera_dark` or `camera_saturated`, for the frame in which the unit is brightest.
std::optional<Fault> exposure_fault(const Exposure& exposure, double gamma = 1);

/// The blur of the sharpest edges, as a Gaussian's standard deviation in pixels: under 1 is sharp, and over 3 is too
/// soft to measure with. Empty when the image has no edge. Takes a few milliseconds.
std::optional<double> measure_blur(const common::Image& image, double gamma = 1);

}  // namespace lcdqa::inspection
