#include "inspection/vision/calibration/flat_field.hpp"

#include <algorithm>

#include <opencv2/imgproc.hpp>

#include "common/image/image_mat.hpp"
#include "common/message/say.hpp"
#include "inspection/vision/calibration/calibration.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::calibration {
namespace {

/// The mean of this many frames has about a third of one frame's noise, so it adds under 10 % to a unit's noise.
constexpr int frames_for_little_noise = 8;

/// The shading without dust or noise: a coarse grid in which each cell is the median of the cells around it.
cv::Mat coarse_shading(const cv::Mat& light) {
    // The cells are small enough to follow the shading of the lens, and larger than the shadow of a speck of dust.
    constexpr double cells_across = 48.0;
    // A median over this many cells each way removes shadows up to two cells wide. OpenCV allows no larger median for
    // floating-point images.
    constexpr int median_cells = 5;
    cv::Mat coarse;
    const double scale = cells_across / std::max(light.cols, light.rows);
    const cv::Size size(std::max(median_cells, cvRound(light.cols * scale)),
                        std::max(median_cells, cvRound(light.rows * scale)));
    cv::resize(light, coarse, size, 0, 0, cv::INTER_AREA);
    cv::medianBlur(coarse, coarse, median_cells);
    return coarse;
}

double typical_level(const cv::Mat& coarse) {
    return vision::median(std::vector<float>(coarse.begin<float>(), coarse.end<float>()));
}

struct Patches {
    int count = 0;
    cv::Point largest;
};

Patches patches_of(const cv::Mat& mask, int min_area) {
    cv::Mat labels;
    cv::Mat stats;
    cv::Mat centres;
    Patches patches;
    int largest_area = 0;
    const int count = cv::connectedComponentsWithStats(mask, labels, stats, centres);
    for (int label = 1; label < count; ++label) {
        const int area = stats.at<int>(label, cv::CC_STAT_AREA);
        patches.count += area >= min_area ? 1 : 0;
        if (area > largest_area) {
            largest_area = area;
            patches.largest = {cvRound(centres.at<double>(label, 0)), cvRound(centres.at<double>(label, 1))};
        }
    }
    return patches;
}

/// `detail` is the light as a share of the shading. Refuses what a flat cannot undo, and warns of the rest.
void judge_dust(const cv::Mat& detail, std::vector<std::string>& warnings) {
    // A mean over this many pixels each way cuts the noise to a fifth, so that faint shadows can be seen.
    constexpr int smoothing_px = 5;
    // Dust is faint or small. Detail that is this deep, over this share of the view, is an object under the camera.
    constexpr double pattern_depth = 0.15;
    constexpr double max_pattern_area_share = 0.03;
    // Where less than this share of the light arrives, the correction would multiply the noise by more than 2.5.
    constexpr double blocked_below = 0.4;
    // A patch of up to four pixels, such as a few dead ones, is accepted.
    constexpr int min_blocked_area_px = 5;
    // A shadow of 5 % is well above the smoothed noise. It must be as large as the smoothing window.
    constexpr double dust_below = 0.95;
    constexpr int min_dust_area_px = 25;
    cv::Mat smooth;
    cv::blur(detail, smooth, {smoothing_px, smoothing_px});
    if (cv::countNonZero(cv::abs(smooth - 1) > pattern_depth) >
        max_pattern_area_share * static_cast<double>(detail.total())) {
        refuse(say<"the flat shows a pattern", "平场图像中有图案">(),
               say<"take the target or the unit away, and fill the view with even light",
                   "请移开校准板或产品，并让均匀的光充满视场">());
    }
    // Single dead pixels are filled in from their neighbours, but a larger blocked patch could hide a defect.
    if (const Patches blocked = patches_of(detail < blocked_below, min_blocked_area_px); blocked.count > 0) {
        refuse(say<"dirt blocks the view at pixel {}, {}", "像素 {}, {} 处有污物遮挡">(blocked.largest.x,
                                                                                       blocked.largest.y),
               say<"clean the sensor's window and the diffuser", "请清洁传感器窗口和匀光板">());
    }
    if (const Patches dust = patches_of(smooth < dust_below, min_dust_area_px); dust.count > 0) {
        const common::Message shadows =
            dust.count == 1 ? say<"1 shadow", "1 处阴影">() : say<"{} shadows", "{} 处阴影">(dust.count);
        warnings.push_back(say<"dust casts {}, the largest at pixel {}, {}: the flat cancels dust until it moves",
                               "灰尘造成 {}，最大的在像素 {}, {}：只要灰尘不移动，平场就能将其抵消">(
            shadows, dust.largest.x, dust.largest.y));
    }
}

MeasuredField stored_field(const cv::Mat& values, double scale, const FrameAverage& frames) {
    cv::Mat stored;
    values.convertTo(stored, CV_16U, scale);
    MeasuredField field{common::to_image(stored), {}};
    if (frames.count() < frames_for_little_noise) {
        field.warnings.push_back(say<"the noise of so few frames ({}) is added to every unit's: use {} or more",
                                     "图像太少（{} 幅），其噪声会叠加到每个产品的图像上：请使用至少 {} 幅">(
            frames.count(), frames_for_little_noise));
    }
    return field;
}

}  // namespace

MeasuredField measure_dark(const FrameAverage& frames) {
    std::vector<float> values = frames.light();
    const cv::Mat light(frames.height(), frames.width(), CV_32F, values.data());
    double lowest = 0;
    double highest = 0;
    cv::minMaxLoc(coarse_shading(light), &lowest, &highest);
    // A camera's black level may be well above zero, but it is even. A higher level or a larger spread, as shares of
    // full scale, means that light is leaking in.
    constexpr double max_black_level = 0.1;
    constexpr double max_black_spread = 0.02;
    if (highest > max_black_level || highest - lowest > max_black_spread) {
        refuse(say<"the dark frames hold light, up to {:.0f} % of full scale", "暗场图像中有光，最高达满量程的 {} %">(
                   100 * highest),
               say<"cap the lens", "请盖上镜头盖">());
    }
    return stored_field(light, Calibration::dark_full_scale, frames);
}

MeasuredField measure_flat(const FrameAverage& frames, const common::Image& dark) {
    // A saturated pixel does not show its response. This share allows for a few hot pixels.
    constexpr double max_saturated_share = 0.001;
    if (frames.saturated() > max_saturated_share) {
        refuse(say<"{:.1f} % of the flat is saturated", "平场图像有 {} % 已饱和">(100 * frames.saturated()),
               say<"dim the light, or shorten the exposure", "请调暗光源或缩短曝光时间">());
    }
    std::vector<float> values = frames.light();
    cv::Mat light(frames.height(), frames.width(), CV_32F, values.data());
    if (!dark.empty()) {
        cv::addWeighted(light, 1, common::as_mat(dark), -1.0 / Calibration::dark_full_scale, 0, light, CV_32F);
    }
    // In a dimmer flat, noise and errors in the dark level are too large a share of the light.
    constexpr double min_flat_level = 0.1;
    // A lens darkens the corners gradually. A larger loss more probably means that the light does not fill the view.
    constexpr double min_darkest_share = 0.3;
    const cv::Mat coarse = coarse_shading(light);
    const double level = typical_level(coarse);
    if (level < min_flat_level) {
        refuse(say<"the flat has only {:.0f} % of full scale", "平场亮度只有满量程的 {} %">(100 * std::max(0.0, level)),
               say<"uncap the lens, and brighten the light or lengthen the exposure",
                   "请取下镜头盖，并调亮光源或延长曝光时间">());
    }
    double lowest = 0;
    double highest = 0;
    cv::minMaxLoc(coarse, &lowest, &highest);
    if (lowest < min_darkest_share * highest) {
        refuse(
            say<"part of the flat has only {:.0f} % of the brightest part's light", "平场局部的亮度只有最亮处的 {} %">(
                100 * std::max(0.0, lowest) / highest),
            say<"fill the whole view with even light", "请让均匀的光充满整个视场">());
    }
    cv::Mat shading;
    cv::resize(coarse, shading, light.size(), 0, 0, cv::INTER_LINEAR);
    MeasuredField field = stored_field(light, Calibration::flat_unity / level, frames);
    judge_dust(light / shading, field.warnings);
    if (dark.empty()) {
        field.warnings.emplace_back(say<"there is no dark to measure the flat from: take one, then the flat again",
                                        "没有可作为平场基准的暗场：请先采集暗场，再重新采集平场">());
    }
    return field;
}

}  // namespace lcdqa::inspection::calibration
