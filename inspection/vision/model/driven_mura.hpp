#pragma once

#include <span>
#include <vector>

#include "common/units.hpp"
#include "inspection/vision/core/smooth_field.hpp"
#include "inspection/vision/model/soft_patches.hpp"

/// Soft patches in which the elements are driven less, or on negative glass are lit less.
namespace lcdqa::inspection::vision {

struct DrivenMura {
    std::vector<SoftPatch> patches;
    std::vector<float> levels;  ///< The share of each element's drive that the patches leave.
};

/// `drives` is CV_32F, with each dot's swing as a share of the usual one. `centres` are theirs, row by row.
DrivenMura mura_on_dots(const cv::Mat& drives, std::span<const cv::Point2d> centres);

/// `drives` has the smoothed light at places all over each segment. Only the part of a patch that lies on a segment
/// can be seen.
DrivenMura mura_on_segments(std::vector<std::vector<FieldSample>> drives, common::Millimetres pitch);

}  // namespace lcdqa::inspection::vision
