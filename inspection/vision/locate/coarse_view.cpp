#include "inspection/vision/locate/coarse_view.hpp"

#include <algorithm>
#include <numbers>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/capture/frame_check.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

constexpr double first_look_pixels = 120'000;
// Below this change, as a share of the bright level, nothing is being shown.
constexpr float least_response = 0.13F;
constexpr float lit_share = 0.3F;

/// Each block's mean, from at most four rows and four columns of it.
cv::Mat reduced_light(const LightImage& image, int reduction) {
    const int taps = std::min(reduction, 4);
    std::vector<int> offsets(taps);
    for (int tap = 0; tap < taps; ++tap) {
        offsets[tap] = (2 * tap + 1) * reduction / (2 * taps);
    }
    cv::Mat small(image.bounds().height / reduction, image.bounds().width / reduction, CV_32F);
    cv::parallel_for_({0, small.rows}, [&](const cv::Range& rows) {
        for (int y = rows.start; y < rows.end; ++y) {
            for (int x = 0; x < small.cols; ++x) {
                float sum = 0;
                for (const int down : offsets) {
                    for (const int across : offsets) {
                        sum += image.at({x * reduction + across, y * reduction + down});
                    }
                }
                small.at<float>(y, x) = sum / static_cast<float>(taps * taps);
            }
        }
    });
    return small;
}

std::vector<float> some_values(const cv::Mat& values) {
    constexpr std::size_t stride = 7;
    std::vector<float> some;
    for (std::size_t i = 0; i < values.total(); i += stride) {
        some.push_back(values.ptr<float>()[i]);
    }
    return some;
}

TurnedBox box_around(const std::vector<cv::Point>& points, const CoarseView& look) {
    cv::RotatedRect box = cv::minAreaRect(points);
    for (; std::abs(box.angle) > 45; box.angle -= std::copysign(90.0F, box.angle)) {
        std::swap(box.size.width, box.size.height);
    }
    const double angle = box.angle * std::numbers::pi / 180;
    return {look.enlarged(box.center),
            {std::cos(angle), std::sin(angle)},
            {(box.size.width + 0.5) * look.reduction, (box.size.height + 0.5) * look.reduction}};
}

/// The largest patch that is brighter than the image's border, if it is a rectangle.
std::optional<TurnedBox> find_window(const cv::Mat& off, const CoarseView& look) {
    cv::Mat smooth;
    cv::medianBlur(off, smooth, 3);
    std::vector<float> border;
    for (const cv::Mat& side : {smooth.row(0), smooth.row(off.rows - 1), smooth.col(0), smooth.col(off.cols - 1)}) {
        border.insert(border.end(), side.begin<float>(), side.end<float>());
    }
    const float outside = median(border);
    const float floor = outside + 5 * spread_about(border, outside);
    std::vector<float> brighter = some_values(smooth);
    const std::size_t all = brighter.size();
    std::erase_if(brighter, [&](float value) { return value <= std::max(floor, 1.2F * outside); });
    if (brighter.size() < all / 20) {
        return std::nullopt;
    }
    const float inside = median(brighter);
    std::vector<std::vector<cv::Point>> patches;
    cv::findContours(smooth > outside + 0.4F * (inside - outside), patches, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
    const auto largest =
        std::ranges::max_element(patches, {}, [](const auto& patch) { return cv::contourArea(patch); });
    if (largest == patches.end()) {
        return std::nullopt;
    }
    const TurnedBox box = box_around(*largest, look);
    const double area = cv::contourArea(*largest);
    const bool plausible =
        area * look.reduction * look.reduction > 0.85 * box.size.area() && area > static_cast<double>(off.total()) / 25;
    return plausible ? std::optional(box) : std::nullopt;
}

}  // namespace

CoarseView take_coarse_view(const FramePair& frames, double gamma) {
    const cv::Size size = frames.bounds().size();
    CoarseView look;
    look.reduction =
        std::clamp(cvRound(std::sqrt(size.area() / first_look_pixels)), 1, std::min(size.width, size.height));
    const cv::Mat off = reduced_light(frames.off, look.reduction);
    const cv::Mat on = reduced_light(frames.on, look.reduction);
    look.window = find_window(off, look);
    look.blur = measure_blur(frames.on.image(), gamma).value_or(look.blur);

    look.swing = frames.sign() * (on - off);
    std::vector<float> swings = some_values(look.swing);
    const float forward = quantile_in_place(swings, 0.995);
    const float backward = -quantile_in_place(swings, 0.005);
    const float bright = quantile(some_values(cv::max(on, off)), 0.995);
    // In a dark image noise alone is a large share of the bright level.
    const float noise = std::max(0.0F, std::min(forward, backward));
    if (std::max(forward, backward) <= std::max(least_response * bright, 2 * noise)) {
        return look;
    }
    if (backward > forward) {
        look.response = Response::reversed;
        return look;
    }
    look.full_swing = forward;
    look.swing /= forward;
    cv::Mat lit;
    cv::medianBlur(look.swing > lit_share, lit, 3);
    cv::findNonZero(lit, look.lit);
    if (!look.lit.empty()) {
        look.response = Response::normal;
        look.lit_box = box_around(look.lit, look);
    }
    return look;
}

}  // namespace lcdqa::inspection::vision
