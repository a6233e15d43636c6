#include "inspection/vision/model/driven_mura.hpp"

#include <algorithm>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// Elements that have lost more than this share of their swing are faulty, whatever their neighbours have.
constexpr float deepest_driven_mura = 0.6F;

/// Divides the drives by the lamp's wide shape, and returns the deviation of what is left.
float level_drives(std::vector<std::vector<FieldSample>>& drives, common::Millimetres pitch) {
    // The shape takes in several digits, so that a patch on a lone icon does not set its own level.
    constexpr common::Millimetres lamp_detail{6};
    constexpr int lamp_degree = 2;
    constexpr std::size_t stride = 5;
    std::vector<FieldSample> some;
    cv::Rect area;
    for (const std::vector<FieldSample>& segment : drives) {
        for (std::size_t i = 0; i < segment.size(); i += stride) {
            some.push_back(segment[i]);
            area |= cv::Rect(segment[i].pixel, cv::Size(1, 1));
        }
    }
    if (some.empty()) {
        return 0;
    }
    const SmoothField lamp(some, area, lamp_degree, lamp_detail / pitch);
    std::vector<float> levels;
    for (std::vector<FieldSample>& segment : drives) {
        for (FieldSample& sample : segment) {
            levels.push_back(sample.value /= std::max(lamp.at(sample.pixel), 1e-6F));
        }
    }
    return spread_about(levels, 1.0F);
}

}  // namespace

DrivenMura mura_on_dots(const cv::Mat& drives, std::span<const cv::Point2d> centres) {
    // A block of weak dots ends within one dot. Mura fades over two or more.
    constexpr float steepest = 0.62F;
    constexpr std::size_t fewest_dots = 4;
    // Crosstalk shades whole rows and columns. A patch is at most this many times as long as it is wide.
    constexpr int most_aspect = 3;
    DrivenMura mura{.levels = std::vector<float>(centres.size(), 1)};
    cv::Mat smooth;
    cv::medianBlur(drives, smooth, 3);
    const double dot_area = cv::norm(centres[1] - centres[0]) * cv::norm(centres[smooth.cols] - centres[0]);
    for (const MapPatch& patch : find_patches(smooth, cv::Mat(smooth.size(), CV_8U, cv::Scalar(255)))) {
        const cv::Size box = cv::boundingRect(patch.body).size();
        if (patch.depth > 0 || -patch.depth > deepest_driven_mura || patch.steepness > steepest ||
            patch.body.size() < fewest_dots ||
            std::max(box.width, box.height) > most_aspect * std::min(box.width, box.height)) {
            continue;
        }
        cv::Point2d centre;
        for (const cv::Point dot : patch.body) {
            centre += centres[dot.y * smooth.cols + dot.x] / static_cast<double>(patch.body.size());
        }
        mura.patches.push_back(soft_patch(patch, centre, dot_area));
        mura.patches.back().only_when_driven = true;
        for (const cv::Point dot : patch.cells) {
            mura.levels[dot.y * smooth.cols + dot.x] = smooth.at<float>(dot);
        }
    }
    return mura;
}

DrivenMura mura_on_segments(std::vector<std::vector<FieldSample>> drives, common::Millimetres pitch) {
    // A weak segment is equally weak all over. Under mura, its level varies by at least this share of the depth.
    constexpr float least_variation = 0.15F;
    // The rest of the patch is hidden on dark glass, so its size is this unsure.
    constexpr double size_error = 0.25;
    // Smoothing makes a patch shallower, by between nothing and twice this share.
    constexpr double depth_lost = 0.125;
    const float ripple = level_drives(drives, pitch);
    DrivenMura mura{.levels = std::vector<float>(drives.size(), 1)};
    for (std::size_t element = 0; element < drives.size(); ++element) {
        if (drives[element].empty()) {
            continue;
        }
        const auto [dimmest, brightest] = std::ranges::minmax(drives[element], {}, &FieldSample::value);
        const float depth = 1 - dimmest.value;
        if (depth < faintest_patch(ripple) || depth > deepest_driven_mura ||
            brightest.value - dimmest.value < least_variation * depth) {
            continue;
        }
        std::vector<cv::Point2f> body;
        std::vector<float> levels;
        for (const FieldSample& sample : drives[element]) {
            levels.push_back(std::min(sample.value, 1.0F));
            if (sample.value < 1 - depth / 2) {
                body.emplace_back(sample.pixel);
            }
        }
        mura.levels[element] = median(levels);
        cv::Point2f centre;
        float radius = 0;
        cv::minEnclosingCircle(body, centre, radius);
        const SoftPatch patch{
            .centre = centre,
            .diameter = 2.0 * radius,
            .diameter_uncertainty = 2 * size_error * radius,
            .depth = -depth * (1 + depth_lost),
            .depth_uncertainty = std::hypot(patch_depth_uncertainty(-depth, ripple), depth_lost * depth),
            .only_when_driven = true};
        // One patch may lie on several segments. It is reported where it is deepest.
        const auto same = std::ranges::find_if(mura.patches, [&patch](const SoftPatch& other) {
            return cv::norm(other.centre - patch.centre) < std::max(other.diameter, patch.diameter);
        });
        if (same == mura.patches.end()) {
            mura.patches.push_back(patch);
        } else if (patch.depth < same->depth) {
            *same = patch;
        }
    }
    return mura;
}

}  // namespace lcdqa::inspection::vision
