#pragma once

#include <optional>
#include <vector>

#include "inspection/vision/locate/glass.hpp"

/// Sizing one mark, in the pixels of a small patch around it.
namespace lcdqa::inspection::vision {

struct MarkPatch {
    cv::Mat values;                 ///< CV_32F: the residual, with the mark positive and any other mark zeroed.
    cv::Mat smooth;                 ///< The same, smoothed.
    cv::Mat shows;                  ///< CV_32F: how much of a mark would show in each pixel.
    std::vector<cv::Point> pixels;  ///< Those that stood out.
    Blur blur;
    double noise = 0;      ///< Of one pixel.
    double strongest = 1;  ///< The most that a mark of this sort can differ from its surroundings.
};

/// A size and its uncertainty, as in Extent.
struct PixelExtent {
    double value = 0;
    double uncertainty = 0;
};

struct MarkShape {
    cv::Point2d centre;
    PixelExtent length;
    PixelExtent width;
    PixelExtent diameter;
    double light = 0;  ///< Taken or let through, in whole pixels.
};

/// The ellipse with the same moments as the mark, with its blur left in.
struct MarkMoments {
    cv::Point2d centre;
    cv::Point2d along;
    double long_variance = 0;
    double short_variance = 0;
    double light = 0;
};
MarkMoments moments_of(const MarkPatch& patch);

/// Fits a blurred ellipse of any strength, so that a faint spot is not taken for a small one.
MarkShape measure_spot(const MarkPatch& patch);

struct TracedLine {
    MarkShape shape;  ///< The width is that of an opaque line that would take the same light.
    Outline path;
    double breadth = 0;  ///< From edge to edge, whatever its strength.
    double reach = 0;    ///< How far to each side of the path its light goes.
};
/// Follows the longest way through the mark. Empty when that is too short to follow.
std::optional<TracedLine> trace_line(const MarkPatch& patch);

}  // namespace lcdqa::inspection::vision
