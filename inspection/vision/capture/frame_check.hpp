#pragma once

#include <optional>

#include "common/image/image.hpp"
#include "inspection/result.hpp"

namespace lcdqa::inspection {

/// How well one frame is exposed. Levels are shares of full scale, as stored.
struct Exposure {
    double bright = 0;  ///< The level that one pixel in 200 exceeds.
    double mean = 0;
    double saturated = 0;  ///< The share of pixels at full scale.

    bool clipped() const;
};

/// Part of an image, in pixels, and one of its channels or else the brightest at each pixel.
struct ExposureZone {
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
    std::optional<int> channel;
};

/// Looks at some 60,000 pixels, whatever the size of the image.
Exposure measure_exposure(const common::Image& image);
Exposure measure_exposure(const common::Image& image, const ExposureZone& zone);

/// `camera_dark` or `camera_saturated`, for the frame in which the unit is brightest.
std::optional<Fault> exposure_fault(const Exposure& exposure, double gamma = 1);
/// Where a dark image of 16 bits looks like one of fewer, the fault that says so.
std::optional<Fault> bit_depth_fault(const common::Image& image);

/// The blur of the sharpest edges, as a Gaussian's standard deviation in pixels: under 1 is sharp, and over 3 is too
/// soft to measure with. Empty when the image has no edge. Takes a few milliseconds.
std::optional<double> measure_blur(const common::Image& image, double gamma = 1);

/// Noise makes no two live images alike, so equal fingerprints mean one image given twice.
std::size_t fingerprint(const common::Image& image);
/// The camera gave one image for two different patterns.
Fault frozen_camera();

}  // namespace lcdqa::inspection
