#pragma once

#include <vector>

#include <opencv2/core/mat.hpp>

/// Finding patches on a coarse map of the glass, on which 1 is the usual level.
namespace lcdqa::inspection::vision {

/// A patch with a soft edge, in pixels. Its size is taken at half its depth.
struct SoftPatch {
    cv::Point2d centre;
    double diameter = 0;
    double diameter_uncertainty = 0;
    double depth = 0;  ///< As a share of the usual level. It is negative for a dark patch.
    double depth_uncertainty = 0;
    bool only_when_driven = false;
};

/// The faintest patch that stands out of a map whose own levels have this deviation.
float faintest_patch(float ripple);
float patch_depth_uncertainty(float depth, float ripple);

struct MapPatch {
    std::vector<cv::Point> cells;  ///< All that stand out.
    std::vector<cv::Point> body;   ///< Those with more than half of the depth.
    cv::Point peak;
    float depth = 0;
    float depth_uncertainty = 0;
    /// The step from one cell to the next at the body's edge, as a share of the depth. It is near 1 for a sharp edge.
    float steepness = 0;
};

/// `levels` is CV_32F, and `valid` is CV_8U. The ripple of the map itself, such as a pattern of LEDs, is no patch.
std::vector<MapPatch> find_patches(const cv::Mat& levels, const cv::Mat& valid);

/// `cell_area` is in pixels.
SoftPatch soft_patch(const MapPatch& patch, cv::Point2d centre, double cell_area);

}  // namespace lcdqa::inspection::vision
