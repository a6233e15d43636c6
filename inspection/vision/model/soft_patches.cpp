#include "inspection/vision/model/soft_patches.hpp"

#include <algorithm>
#include <numbers>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// The eye begins to see a patch at about this depth. It is half of the usual limit for mura.
constexpr float visible_depth = 0.1F;
/// A regular pattern of LEDs swings by two of its own deviations, so a patch must have more.
constexpr float patch_deviations = 3;
/// The pattern under a patch is not known, and is added to or taken from its depth.
constexpr float hidden_ripple_deviations = 1.5F;
/// The median flattens the top of a small patch, and the lamp's shape follows a large one, by this share of its depth.
constexpr float depth_error = 0.1F;

void measure_body(MapPatch& patch, const cv::Mat& change) {
    const cv::Rect whole({}, change.size());
    patch.peak = std::ranges::max(patch.cells, {}, [&](cv::Point cell) { return change.at<float>(cell); });
    // The deepest cell has noise on top, so the depth is that of the upper third of the cells around it.
    const cv::Mat top = change(cv::Rect(patch.peak - cv::Point(1, 1), cv::Size(3, 3)) & whole);
    patch.depth = quantile(std::vector(top.begin<float>(), top.end<float>()), 2.0 / 3);
    std::vector<float> steps;
    for (const cv::Point cell : patch.cells) {
        const float here = change.at<float>(cell);
        if (here < patch.depth / 2) {
            continue;
        }
        patch.body.push_back(cell);
        float lowest = here;
        for (const cv::Point way : {cv::Point(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
            lowest = std::min(lowest, whole.contains(cell + way) ? change.at<float>(cell + way) : here);
        }
        if (lowest < patch.depth / 2) {
            steps.push_back((here - lowest) / patch.depth);
        }
    }
    patch.steepness = steps.empty() ? 0 : median(steps);
}

}  // namespace

float faintest_patch(float ripple) {
    return std::max(visible_depth, patch_deviations * ripple);
}

float patch_depth_uncertainty(float depth, float ripple) {
    return std::hypot(hidden_ripple_deviations * ripple * (1 + depth), depth_error * depth);
}

std::vector<MapPatch> find_patches(const cv::Mat& levels, const cv::Mat& valid) {
    constexpr std::size_t enough_cells = 8000;
    std::vector<float> some{1};
    for (std::size_t i = 0; i < levels.total(); i += (levels.total() / enough_cells) | 1U) {
        if (valid.data[i] != 0) {
            some.push_back(levels.ptr<float>()[i]);
        }
    }
    const float ripple = spread_about(some, 1.0F);
    const float least = faintest_patch(ripple);
    std::vector<MapPatch> patches;
    for (const float sign : {-1.0F, 1.0F}) {
        const cv::Mat change = sign * (levels - 1);
        if (cv::countNonZero((change > least) & valid) == 0) {
            continue;
        }
        // A patch takes in all around it down to two thirds of the threshold.
        cv::Mat labels;
        std::vector<MapPatch> found(cv::connectedComponents((change > least * 2 / 3) & valid, labels));
        for (int y = 0; y < labels.rows; ++y) {
            for (int x = 0; x < labels.cols; ++x) {
                if (const int label = labels.at<int>(y, x); label > 0) {
                    found[label].cells.emplace_back(x, y);
                }
            }
        }
        for (MapPatch& patch : found) {
            if (patch.cells.empty()) {
                continue;
            }
            measure_body(patch, change);
            if (patch.depth > least) {
                patch.depth *= sign;
                patch.depth_uncertainty = patch_depth_uncertainty(patch.depth, ripple);
                patches.push_back(std::move(patch));
            }
        }
    }
    return patches;
}

SoftPatch soft_patch(const MapPatch& patch, cv::Point2d centre, double cell_area) {
    // An error in the depth moves the outline at half depth. It moves furthest on the softest edge.
    constexpr double least_steepness = 0.1;
    const double cell = std::sqrt(cell_area);
    const double moved =
        patch.depth_uncertainty / std::abs(patch.depth) / std::max<double>(patch.steepness, least_steepness);
    return {.centre = centre,
            .diameter = 2 * std::sqrt(static_cast<double>(patch.body.size()) * cell_area / std::numbers::pi),
            .diameter_uncertainty = cell * std::hypot(moved, 0.5),
            .depth = patch.depth,
            .depth_uncertainty = patch.depth_uncertainty};
}

}  // namespace lcdqa::inspection::vision
