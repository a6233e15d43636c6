#include "inspection/vision/capture/frame_check.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>
#include <vector>

#include <fmt/core.h>

#include "common/image/image_mat.hpp"
#include "inspection/vision/core/light.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection {
namespace {

/// Cameras of 10 or 12 bits that fill 16 stop a little short of the top value.
constexpr double full_scale_level = 0.995;
constexpr double most_saturated = 0.005;
constexpr double least_light = 0.08;

struct StepEdge {
    float height = 0;
    float blur = 0;
};

/// Adds each run of `line` that only rises or only falls. A step of height h under a Gaussian of σ has a steepest
/// slope of h / (σ √2π).
void add_step_edges(std::span<const float> line, std::vector<StepEdge>& edges) {
    // Smoothing by 1, 2, 1 and then a central difference adds this much variance of its own.
    constexpr float own_variance = 0.5F + 1.0F / 3;
    float height = 0;
    float steepest = 0;
    for (std::size_t i = 2; i + 2 < line.size(); ++i) {
        const float slope = (line[i + 2] + 2 * line[i + 1] - 2 * line[i - 1] - line[i - 2]) / 8;
        if (slope * height < 0) {
            const float width = std::abs(height) / (steepest * std::sqrt(2 * std::numbers::pi_v<float>));
            edges.push_back({std::abs(height), std::sqrt(std::max(width * width - own_variance, 0.09F))});
            height = 0;
            steepest = 0;
        }
        height += slope;
        steepest = std::max(steepest, std::abs(slope));
    }
}

}  // namespace

Exposure measure_exposure(const common::Image& image) {
    if (image.empty()) {
        return {};
    }
    const cv::Mat mat = common::as_mat(image);
    const int step = std::max(1, static_cast<int>(std::sqrt(static_cast<double>(mat.total()) / 60'000)));
    const float full_scale = image.bits == 8 ? 255 : 65535;
    std::vector<float> levels;
    Exposure exposure;
    for (int y = std::min(step / 2, mat.rows - 1); y < mat.rows; y += step) {
        // Each row starts further along, so that the samples do not lock on to a grid of dots.
        for (int x = y / step % std::min(step, mat.cols); x < mat.cols; x += step) {
            int value = 0;
            for (int i = x * image.channels; i < (x + 1) * image.channels; ++i) {
                value =
                    std::max<int>(value, image.bits == 8 ? mat.ptr<std::uint8_t>(y)[i] : mat.ptr<std::uint16_t>(y)[i]);
            }
            levels.push_back(static_cast<float>(value) / full_scale);
            exposure.mean += levels.back();
            exposure.saturated += levels.back() >= full_scale_level ? 1 : 0;
        }
    }
    exposure.mean /= static_cast<double>(levels.size());
    exposure.saturated /= static_cast<double>(levels.size());
    exposure.bright = vision::quantile_in_place(levels, 0.995);
    return exposure;
}

std::optional<Fault> exposure_fault(const Exposure& exposure, double gamma) {
    if (exposure.saturated > most_saturated) {
        return Fault{common::FaultKind::camera_saturated,
                     fmt::format("{:.1f} % of the image is saturated", 100 * exposure.saturated),
                     "shorten the exposure, lower the gain or close the iris"};
    }
    const double light = std::pow(exposure.bright, gamma);
    if (light < least_light) {
        return Fault{common::FaultKind::camera_dark,
                     fmt::format("the image is dark: its brightest part has {:.1f} % of full scale", 100 * light),
                     "check that the backlight is lit and the lens is uncapped, then lengthen the exposure"};
    }
    return std::nullopt;
}

std::optional<double> measure_blur(const common::Image& image, double gamma) {
    constexpr int lines = 48;
    constexpr std::size_t fewest_edges = 8;
    if (image.empty()) {
        return std::nullopt;
    }
    const cv::Mat mat = common::as_mat(image);
    const std::vector<float> table = vision::light_table(image.bits, gamma);
    std::vector<StepEdge> edges;
    std::vector<float> brightest;
    for (int i = 0; i < lines; ++i) {
        for (const cv::Mat& line :
             {mat.row((2 * i + 1) * mat.rows / (2 * lines)), mat.col((2 * i + 1) * mat.cols / (2 * lines))}) {
            const cv::Mat light = vision::linear_light(line, table);
            const std::span<const float> values(light.ptr<float>(), light.total());
            add_step_edges(values, edges);
            brightest.push_back(*std::ranges::max_element(values));
        }
    }
    // A gap narrower than the blur looks sharper than it is, but also shallower: only tall steps count.
    const float light = vision::quantile_in_place(brightest, 0.9);
    std::erase_if(edges, [&](const StepEdge& edge) { return edge.height < 0.25F * light || edge.height < 0.01F; });
    if (edges.size() < fewest_edges) {
        return std::nullopt;
    }
    std::ranges::sort(edges, std::greater(), &StepEdge::height);
    const float tall = 0.7F * edges[fewest_edges - 1].height;
    std::vector<float> blurs;
    for (const StepEdge& edge : edges) {
        if (edge.height >= tall) {
            blurs.push_back(edge.blur);
        }
    }
    return vision::quantile_in_place(blurs, 0.35);
}

}  // namespace lcdqa::inspection
