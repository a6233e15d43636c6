#include "inspection/vision/locate/coarse_view.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/capture/frame_check.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// At this size a dot of the finest glass is still two or three pixels wide.
constexpr double coarse_pixels = 120'000;
/// A place responds when it has this share of a good element's swing. The dim end of a poor backlight has more.
constexpr float lit_share = 0.3F;
/// The strongest swing is taken here, so that hot pixels do not count.
constexpr double strongest_quantile = 0.995;

cv::Mat reduced_light(const LightImage& image, int reduction) {
    std::vector<cv::Mat> planes;
    for (int channel = 0; channel < image.image().channels; ++channel) {
        ChannelWeights only{};
        only.at(channel) = 1;
        const LightImage plane = image.through(only);
        cv::Mat& small =
            planes.emplace_back(image.bounds().height / reduction, image.bounds().width / reduction, CV_32F);
        cv::parallel_for_({0, small.rows}, [&](const cv::Range& rows) {
            for (int y = rows.start; y < rows.end; ++y) {
                for (int x = 0; x < small.cols; ++x) {
                    small.at<float>(y, x) = block_light(plane, cv::Point(x, y) * reduction, reduction);
                }
            }
        });
    }
    cv::Mat merged;
    cv::merge(planes, merged);
    return merged;
}

cv::Mat mixed_channels(const cv::Mat& light, const ChannelWeights& weights) {
    cv::Mat mixed;
    if (light.channels() > 1) {
        cv::transform(light, mixed, cv::Matx13f(weights.data()));
    }
    return light.channels() > 1 ? mixed : light;
}

/// All the light that the camera gets, whatever its colour.
cv::Mat total_light(const cv::Mat& light) {
    return mixed_channels(light, {1.0F / 3, 1.0F / 3, 1.0F / 3});
}

std::vector<float> some_values(const cv::Mat& values, const cv::Mat& mask = {}) {
    constexpr std::size_t stride = 7;
    std::vector<float> some;
    for (std::size_t i = 0; i < values.total(); i += stride) {
        if (mask.empty() || mask.data[i] != 0) {
            some.push_back(values.ptr<float>()[i]);
        }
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

/// The largest patch of `marked`, if it is a rectangle large enough to be a window.
std::optional<TurnedBox> largest_rectangle(const cv::Mat& marked, const CoarseView& look) {
    // Rounded corners and a ragged edge leave this much of the box filled.
    constexpr double least_fill = 0.85;
    constexpr double least_share_of_image = 0.04;
    std::vector<std::vector<cv::Point>> patches;
    cv::findContours(marked, patches, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
    const auto largest =
        std::ranges::max_element(patches, {}, [](const auto& patch) { return cv::contourArea(patch); });
    if (largest == patches.end()) {
        return std::nullopt;
    }
    const TurnedBox box = box_around(*largest, look);
    const double area = cv::contourArea(*largest);
    const bool plausible = area * look.reduction * look.reduction > least_fill * box.size.area() &&
                           area > least_share_of_image * static_cast<double>(marked.total());
    return plausible ? std::optional(box) : std::nullopt;
}

/// The window is brighter than the image's border. With negative glass in a lit room it is darker instead.
std::optional<TurnedBox> find_opening(const cv::Mat& off, const CoarseView& look) {
    // The window differs from the bezel by more than these deviations of the bezel, and by more than this ratio.
    constexpr float least_deviations = 5;
    constexpr float least_ratio = 1.2F;
    constexpr double least_share_of_image = 0.05;
    // The outline is drawn below half way, because the window is shaded along its edge.
    constexpr float outline_level = 0.4F;
    cv::Mat smooth;
    cv::medianBlur(off, smooth, 3);
    std::vector<float> border;
    for (const cv::Mat& side : {smooth.row(0), smooth.row(off.rows - 1), smooth.col(0), smooth.col(off.cols - 1)}) {
        border.insert(border.end(), side.begin<float>(), side.end<float>());
    }
    const float outside = median(border);
    const float brighter = std::max(outside + least_deviations * spread_about(border, outside), least_ratio * outside);
    for (const bool bright : {true, false}) {
        std::vector<float> inner = some_values(smooth);
        const auto all = static_cast<double>(inner.size());
        std::erase_if(inner, [&](float value) { return bright ? value <= brighter : value >= outside / least_ratio; });
        if (static_cast<double>(inner.size()) < least_share_of_image * all || inner.empty()) {
            continue;
        }
        const float level = outside + outline_level * (median(inner) - outside);
        if (const auto box = largest_rectangle(bright ? cv::Mat(smooth > level) : cv::Mat(smooth < level), look)) {
            return box;
        }
    }
    return std::nullopt;
}

}  // namespace

float block_light(const LightImage& image, cv::Point corner, int side) {
    constexpr int most_taps = 4;
    const int taps = std::min(side, most_taps);
    std::array<int, most_taps> offsets{};
    for (int tap = 0; tap < taps; ++tap) {
        offsets[tap] = (2 * tap + 1) * side / (2 * taps);
    }
    float sum = 0;
    for (int down = 0; down < taps; ++down) {
        for (int across = 0; across < taps; ++across) {
            sum += image.at(corner + cv::Point(offsets[across], offsets[down]));
        }
    }
    return sum / static_cast<float>(taps * taps);
}

CoarseFrames::CoarseFrames(const FramePair& frames) : size_(frames.bounds().size()) {
    blank_.reduction =
        std::clamp(cvRound(std::sqrt(size_.area() / coarse_pixels)), 1, std::min(size_.width, size_.height));
    off_ = reduced_light(frames.off, blank_.reduction);
    on_ = reduced_light(frames.on, blank_.reduction);
    blank_.window = find_opening(total_light(off_), blank_);
}

cv::Mat CoarseFrames::mask_of(const TurnedBox& region) const {
    std::vector<cv::Point> corners;
    for (const cv::Point2d corner : region.corners()) {
        corners.emplace_back(blank_.reduced(corner));
    }
    cv::Mat mask = cv::Mat::zeros(off_.size(), CV_8U);
    cv::fillConvexPoly(mask, corners, 255);
    return mask;
}

std::vector<TurnedBox> CoarseFrames::regions() const {
    // A change under this share of full scale is noise on dark glass.
    constexpr float least_change = 0.02F;
    // A bright rectangle that has less than this of what changes is a label or a lamp, and not the window.
    constexpr double least_share_in_window = 0.1;
    const cv::Mat off = total_light(off_);
    const cv::Mat on = total_light(on_);
    cv::Mat changed;
    cv::medianBlur(cv::abs(on - off) > cv::max(least_modulation * cv::max(on, off), least_change), changed, 3);

    std::vector<TurnedBox> regions;
    if (blank_.window &&
        cv::countNonZero(changed & mask_of(*blank_.window)) >= least_share_in_window * cv::countNonZero(changed)) {
        TurnedBox& inside = regions.emplace_back(*blank_.window);
        inside.size -= cv::Size2d(2, 2) * static_cast<double>(blank_.rim() * blank_.reduction);
    }
    regions.push_back({cv::Point2d(size_.width - 1, size_.height - 1) / 2, {1, 0}, size_});
    std::ranges::copy(clusters(changed), std::back_inserter(regions));
    return regions;
}

/// The largest groups of places that change, where those fall into several.
std::vector<TurnedBox> CoarseFrames::clusters(const cv::Mat& changed) const {
    // Gaps up to these shares of the image's width are bridged: those between digits, then between characters.
    constexpr std::array bridged_gaps{0.06, 0.02};
    constexpr std::size_t most_clusters = 2;
    constexpr double margin_pixels = 4;
    std::vector<TurnedBox> boxes;
    for (const double gap : bridged_gaps) {
        const int side = cvRound(gap * changed.cols) | 1;
        cv::Mat joined;
        cv::dilate(changed, joined, cv::Mat::ones(side, side, CV_8U));
        cv::Mat labels;
        std::vector<std::vector<cv::Point>> groups(cv::connectedComponents(joined, labels) - 1);
        if (groups.size() < 2) {
            continue;
        }
        std::vector<cv::Point> places;
        cv::findNonZero(changed, places);
        for (const cv::Point place : places) {
            groups[labels.at<int>(place) - 1].push_back(place);
        }
        std::ranges::sort(groups, std::greater(), [](const auto& group) { return group.size(); });
        for (std::size_t i = 0; i < most_clusters; ++i) {
            TurnedBox& box = boxes.emplace_back(box_around(groups[i], blank_));
            box.size += cv::Size2d(1, 1) * (margin_pixels * blank_.reduction);
        }
    }
    return boxes;
}

CoarseView CoarseFrames::view(const FramePair& frames, const TurnedBox& region) const {
    // In a dark image noise alone is a large share of the bright level. It changes both ways, and driving does not.
    constexpr float least_over_noise = 2;
    const cv::Mat mask = mask_of(region);
    const cv::Mat off = mixed_channels(off_, frames.off.weights());
    const cv::Mat on = mixed_channels(on_, frames.on.weights());
    CoarseView look = blank_;
    if (look.window && mask.at<std::uint8_t>(cv::Point(look.reduced(look.window->centre))) == 0) {
        look.window.reset();
    }
    look.blur = measure_blur(frames.on.image(), frames.on.gamma()).value_or(look.blur);
    look.swing = frames.sign() * (on - off);
    look.swing.setTo(0, ~mask);
    std::vector<float> swings = some_values(look.swing, mask);
    const float forward = quantile_in_place(swings, strongest_quantile);
    const float backward = -quantile_in_place(swings, 1 - strongest_quantile);
    const float bright = quantile(some_values(cv::max(on, off), mask), strongest_quantile);
    const float noise = std::max(0.0F, std::min(forward, backward));
    if (!(std::max(forward, backward) > std::max(least_modulation * bright, least_over_noise * noise))) {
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
