#pragma once

#include "inspection/vision/locate/glass.hpp"

namespace lcdqa::inspection::vision {

/// Turns each outline so that, walking along it, the filled side (by the even-odd rule) is where turned() points.
void orient_outlines(std::vector<Outline>& outlines);

/// The exact share of each pixel of `area` that oriented outlines fill, as CV_32F. They must lie inside it.
cv::Mat filled_share(std::span<const Outline> outlines, cv::Rect area);

/// `outlines` has an entry for every element: oriented, in pixels, and inside the image.
std::unique_ptr<Footprints> segment_footprints(std::vector<std::vector<Outline>> outlines, const BlurField& blur,
                                               cv::Rect image);

}  // namespace lcdqa::inspection::vision
