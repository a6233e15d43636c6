#include "inspection/vision/calibration/flat_field.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

#include "common/image/image_mat.hpp"
#include "inspection/vision/calibration/calibration.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::calibration {
namespace {

constexpr int frames_for_little_noise = 8;

/// Some 50 cells across, each the median of its surroundings: shading without dust or noise.
cv::Mat coarse_shading(const cv::Mat& light) {
    cv::Mat coarse;
    const double scale = 48.0 / std::max(light.cols, light.rows);
    const cv::Size size(std::max(5, cvRound(light.cols * scale)), std::max(5, cvRound(light.rows * scale)));
    cv::resize(light, coarse, size, 0, 0, cv::INTER_AREA);
    cv::medianBlur(coarse, coarse, 5);
    return coarse;
}

double typical_level(const cv::Mat& coarse) {
    return vision::median(std::vector<float>(coarse.begin<float>(), coarse.end<float>()));
}

struct Patches {
    int count = 0;
    cv::Point largest;
};

Patches patches_of(const cv::Mat& mask, int least_area) {
    cv::Mat labels;
    cv::Mat stats;
    cv::Mat centres;
    Patches patches;
    int largest_area = 0;
    const int count = cv::connectedComponentsWithStats(mask, labels, stats, centres);
    for (int label = 1; label < count; ++label) {
        const int area = stats.at<int>(label, cv::CC_STAT_AREA);
        patches.count += area >= least_area ? 1 : 0;
        if (area > largest_area) {
            largest_area = area;
            patches.largest = {cvRound(centres.at<double>(label, 0)), cvRound(centres.at<double>(label, 1))};
        }
    }
    return patches;
}

/// `detail` is the light as a share of the shading. Refuses what a flat cannot undo, and warns of the rest.
void judge_dust(const cv::Mat& detail, std::vector<std::string>& warnings) {
    cv::Mat smooth;
    cv::blur(detail, smooth, {5, 5});
    if (cv::countNonZero(cv::abs(smooth - 1) > 0.15) > 0.03 * static_cast<double>(detail.total())) {
        refuse("the flat shows a pattern", "take the target or the unit away, and fill the view with even light");
    }
    // Single dead pixels are filled in from their neighbours, but a defect could hide behind more.
    if (const Patches blind = patches_of(detail < 0.4, 5); blind.count > 0) {
        refuse(fmt::format("dirt blocks the view at pixel {}, {}", blind.largest.x, blind.largest.y),
               "clean the sensor's window and the diffuser");
    }
    if (const Patches dust = patches_of(smooth < 0.95, 25); dust.count > 0) {
        warnings.push_back(
            fmt::format("dust casts {} shadow{}, the largest at pixel {}, {}: the flat cancels dust until it moves",
                        dust.count, dust.count == 1 ? "" : "s", dust.largest.x, dust.largest.y));
    }
}

MeasuredField stored_field(const cv::Mat& values, double scale, const FrameAverage& frames) {
    cv::Mat stored;
    values.convertTo(stored, CV_16U, scale);
    MeasuredField field{common::to_image(stored), {}};
    if (frames.count() < frames_for_little_noise) {
        field.warnings.push_back(fmt::format("the noise of so few frames ({}) is added to every unit's: use {} or more",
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
    // A camera's black level may be well above zero, but it is even.
    if (highest > 0.1 || highest - lowest > 0.02) {
        refuse(fmt::format("the dark frames hold light, up to {:.0f} % of full scale", 100 * highest), "cap the lens");
    }
    return stored_field(light, 65535, frames);
}

MeasuredField measure_flat(const FrameAverage& frames, const common::Image& dark) {
    if (frames.saturated() > 0.001) {
        refuse(fmt::format("{:.1f} % of the flat is saturated", 100 * frames.saturated()),
               "dim the light, or shorten the exposure");
    }
    std::vector<float> values = frames.light();
    cv::Mat light(frames.height(), frames.width(), CV_32F, values.data());
    if (!dark.empty()) {
        cv::addWeighted(light, 1, common::as_mat(dark), -1.0 / 65535, 0, light, CV_32F);
    }
    const cv::Mat coarse = coarse_shading(light);
    const double level = typical_level(coarse);
    if (level < 0.1) {
        refuse(fmt::format("the flat has only {:.0f} % of full scale", 100 * std::max(0.0, level)),
               "uncap the lens, and brighten the light or lengthen the exposure");
    }
    double lowest = 0;
    double highest = 0;
    cv::minMaxLoc(coarse, &lowest, &highest);
    if (lowest < 0.3 * highest) {
        refuse(fmt::format("part of the flat has only {:.0f} % of the brightest part's light",
                           100 * std::max(0.0, lowest) / highest),
               "fill the whole view with even light");
    }
    cv::Mat shading;
    cv::resize(coarse, shading, light.size(), 0, 0, cv::INTER_LINEAR);
    MeasuredField field = stored_field(light, Calibration::flat_unity / level, frames);
    judge_dust(light / shading, field.warnings);
    if (dark.empty()) {
        field.warnings.emplace_back("there is no dark to measure the flat from: take one, then the flat again");
    }
    return field;
}

}  // namespace lcdqa::inspection::calibration
