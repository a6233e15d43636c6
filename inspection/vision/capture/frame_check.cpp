#include "inspection/vision/capture/frame_check.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>
#include <vector>

#include "common/image/image_mat.hpp"
#include "common/message/say.hpp"
#include "inspection/vision/core/light.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection {
namespace {

/// Cameras of 10 or 12 bits that fill 16 stop a little short of the top value.
constexpr double full_scale_level = 0.995;
/// A few glints may clip. More than this share hides marks and lowers the contrast.
constexpr double most_saturated = 0.005;
/// Below this share of full scale, an 8-bit image has too few grey levels to size a mark.
constexpr double least_light = 0.08;
/// The brightest part is taken here, so that hot pixels do not count.
constexpr double bright_quantile = 0.995;

struct StepEdge {
    float height = 0;
    float blur = 0;
};

/// Adds each run of `line` that only rises or only falls. A step of height h under a Gaussian of σ has a steepest
/// slope of h / (σ √2π).
void add_step_edges(std::span<const float> line, std::vector<StepEdge>& edges) {
    // Smoothing by 1, 2, 1 and then a central difference adds this much variance of its own.
    constexpr float own_variance = 0.5F + 1.0F / 3;
    constexpr float sharpest_variance = 0.09F;  // Of a pixel itself.
    float height = 0;
    float steepest = 0;
    for (std::size_t i = 2; i + 2 < line.size(); ++i) {
        const float slope = (line[i + 2] + 2 * line[i + 1] - 2 * line[i - 1] - line[i - 2]) / 8;
        if (slope * height < 0) {
            const float width = std::abs(height) / (steepest * std::sqrt(2 * std::numbers::pi_v<float>));
            edges.push_back({std::abs(height), std::sqrt(std::max(width * width - own_variance, sharpest_variance))});
            height = 0;
            steepest = 0;
        }
        height += slope;
        steepest = std::max(steepest, std::abs(slope));
    }
}

}  // namespace

bool Exposure::clipped() const {
    return saturated > most_saturated;
}

Exposure measure_exposure(const common::Image& image) {
    return measure_exposure(image, {.width = image.width, .height = image.height});
}

Exposure measure_exposure(const common::Image& image, const ExposureZone& zone) {
    constexpr double enough_pixels = 60'000;
    if (image.empty() || zone.width < 1 || zone.height < 1) {
        return {};
    }
    const cv::Mat mat = common::as_mat(image)({zone.left, zone.top, zone.width, zone.height});
    const int step = std::max(1, static_cast<int>(std::sqrt(static_cast<double>(mat.total()) / enough_pixels)));
    const float full_scale = image.bits == 8 ? 255 : 65535;
    const int first = zone.channel.value_or(0);
    const int end = zone.channel ? first + 1 : image.channels;
    std::vector<float> levels;
    Exposure exposure;
    for (int y = std::min(step / 2, mat.rows - 1); y < mat.rows; y += step) {
        // Each row starts further along, so that the samples do not lock on to a grid of dots.
        for (int x = y / step % std::min(step, mat.cols); x < mat.cols; x += step) {
            int value = 0;
            for (int i = x * image.channels + first; i < x * image.channels + end; ++i) {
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
    exposure.bright = vision::quantile_in_place(levels, bright_quantile);
    return exposure;
}

std::optional<Fault> exposure_fault(const Exposure& exposure, double gamma) {
    if (exposure.clipped()) {
        return Fault{common::FaultKind::camera_saturated,
                     say<"{:.1f} % of the image is saturated", "图像有 {} % 过曝">(100 * exposure.saturated),
                     say<"shorten the exposure, lower the gain or close the iris", "缩短曝光、降低增益或收小光圈">()};
    }
    const double light = std::pow(exposure.bright, gamma);
    if (light < least_light) {
        return Fault{common::FaultKind::camera_dark,
                     say<"the image is dark: its brightest part has {:.1f} % of full scale",
                         "图像过暗：最亮处只有满量程的 {} %">(100 * light),
                     say<"check that the backlight is lit and the lens is uncapped, then lengthen the exposure",
                         "确认背光已点亮、镜头盖已取下，然后延长曝光">()};
    }
    return std::nullopt;
}

std::optional<Fault> bit_depth_fault(const common::Image& image) {
    if (image.bits != 16) {
        return std::nullopt;
    }
    double highest = 0;
    cv::minMaxIdx(common::as_mat(image).reshape(1), nullptr, &highest);
    for (const int bits : {10, 12, 14}) {
        // An image that uses less than this of the smallest range is dark at any depth.
        if (highest < (1 << bits) && highest > least_light * (1 << bits)) {
            return Fault{
                common::FaultKind::camera_dark,
                say<"the image is dark, or has a bit depth of {} in a 16-bit file: its highest value is {:.0f}",
                    "图像过暗，或是存于 16 位文件中的 {} 位图像：最大值为 {}">(bits, highest),
                say<"give the sensor's depth as \"bits\" in capture.json, or lengthen the exposure",
                    "在 capture.json 中用 \"bits\" 写明传感器位数，或延长曝光">()};
        }
    }
    return std::nullopt;
}

std::size_t fingerprint(const common::Image& image) {
    const auto* const bytes = reinterpret_cast<const char*>(image.pixels.get());
    return std::hash<std::string_view>()({bytes, image.row_bytes() * image.height});
}

Fault frozen_camera() {
    return {common::FaultKind::camera_frozen,
            say<"the camera gave the very same image for two different patterns",
                "相机对两个不同画面给出了完全相同的图像">(),
            say<"unplug the camera, plug it in again, and test the unit again", "重新插拔相机后再测一次">()};
}

std::optional<double> measure_blur(const common::Image& image, double gamma) {
    constexpr int lines = 48;
    constexpr std::size_t fewest_edges = 8;
    // A gap that is narrower than the blur looks sharper than it is, but also shallower. So a step counts only if it
    // is taller than noise, than a share of the bright level, and than a share of the tallest steps.
    constexpr float least_height = 0.01F;
    constexpr float least_share_of_light = 0.25F;
    constexpr float least_share_of_tallest = 0.7F;
    constexpr double lit_lines_quantile = 0.9;
    // An edge that is crossed at a slant looks softer than it is, so the sharper ones are believed.
    constexpr double sharp_quantile = 0.35;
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
    const float light = vision::quantile_in_place(brightest, lit_lines_quantile);
    std::erase_if(edges, [&](const StepEdge& edge) {
        return edge.height < least_share_of_light * light || edge.height < least_height;
    });
    if (edges.size() < fewest_edges) {
        return std::nullopt;
    }
    std::ranges::sort(edges, std::greater(), &StepEdge::height);
    const float tall = least_share_of_tallest * edges[fewest_edges - 1].height;
    std::vector<float> blurs;
    for (const StepEdge& edge : edges) {
        if (edge.height >= tall) {
            blurs.push_back(edge.blur);
        }
    }
    return vision::quantile_in_place(blurs, sharp_quantile);
}

}  // namespace lcdqa::inspection
