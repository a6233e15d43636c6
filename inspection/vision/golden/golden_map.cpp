#include "inspection/vision/golden/golden_map.hpp"

#include <algorithm>

#include "common/message/say.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// An opening within this share of the viewing area's width of its size gives its place.
constexpr double loose_window_share = 0.1;
/// One within this share has the viewing area's outline, seen through the lens.
constexpr double true_window_share = 0.04;
/// Keystone and the coarse view can make the box around the segments this much too large.
constexpr double most_overfill = 1.05;
constexpr std::size_t fewest_edges_on_side = 12;
constexpr double most_bezel_scatter_pixels = 1.5;

Window window_under(const PanelMap& map, const Responding& seen, modules::Size area) {
    cv::Rect2d elements;
    for (const cv::Point2d corner : seen.look.lit_box.corners()) {
        elements |= cv::Rect2d(place_of(map, corner), cv::Size2d(1e-6, 1e-6));
    }
    return {seen.frames.off, map, area, elements, seen.look.blur};
}

/// A bezel is a few tenths of a millimetre larger or smaller than its drawing. The calibrated scale is better.
PanelMap at_true_scale(const PanelMap& map, cv::Point2d middle, double pitch) {
    const auto stretch = [&](cv::Point2d way) {
        return 1 / (pitch * cv::norm(pixel_of(map, middle + way / 2) - pixel_of(map, middle - way / 2)));
    };
    const cv::Point2d by(stretch({1, 0}), stretch({0, 1}));
    const cv::Matx33d stretched = cv::Matx33d(map.homography().data()) *
                                  cv::Matx33d(by.x, 0, middle.x * (1 - by.x), 0, by.y, middle.y * (1 - by.y), 0, 0, 1);
    std::array<double, 9> homography{};
    std::ranges::copy(stretched.val, homography.begin());
    return {homography, map.lens()};
}

/// The bezel's four straight sides reveal keystone and distortion, which are then kept out of the taught shapes.
std::optional<PanelMap> fitted_to_bezel(PanelMap map, const Responding& seen, modules::Size area) {
    std::vector<EdgeMatch> edges;
    for (int round = 0; round < 2; ++round) {
        const Window window = window_under(map, seen, area);
        edges.clear();
        for (std::size_t side = 0; side < 4; ++side) {
            if (window.edges(side).size() < fewest_edges_on_side) {
                return std::nullopt;
            }
            edges.insert(edges.end(), window.edges(side).begin(), window.edges(side).end());
        }
        map = map.fitted_to_edges(edges, PanelMap::Freedom::barrel);
    }
    return scatter_about(map, edges) < most_bezel_scatter_pixels ? std::optional(map) : std::nullopt;
}

}  // namespace

GoldenMap golden_map(const Responding& seen, const modules::Module& module, const Optics& optics) {
    if (!optics.pixel_pitch) {
        throw common::InputError(
            say<"{} has segment glass, which gives no scale of its own: put mm_per_pixel in the capture, or run "
                "\"lcdqa calibrate\"",
                "{} 是笔段屏，自身无法给出比例：请在图像记录中写明 mm_per_pixel，或运行 \"lcdqa calibrate\"">(
                module.name));
    }
    const CoarseView& look = seen.look;
    const modules::Size area = module.geometry.viewing_area;
    const cv::Point2d size = in_millimetres(area);
    const double pitch = optics.pixel_pitch->value;
    const auto is_viewing_area = [&](double tolerance) {
        const double slack = tolerance * size.x + 2 * look.reduction * pitch;
        return look.window && std::abs(look.window->size.width * pitch - size.x) < slack &&
               std::abs(look.window->size.height * pitch - size.y) < slack;
    };
    if (look.lit_box.size.width * pitch > most_overfill * size.x ||
        look.lit_box.size.height * pitch > most_overfill * size.y) {
        throw common::InputError(
            say<"the golden unit's segments do not fit the viewing area of {}: check the module, mm_per_pixel and "
                "rotation_deg",
                "标准样品的笔段超出了 {} 的可视区：请检查型号、mm_per_pixel 和 rotation_deg">(module.name));
    }
    const TurnedBox& box = is_viewing_area(loose_window_share) ? *look.window : look.lit_box;
    PanelMap map = placed_map(size / 2, box.centre, box.along / pitch, seen.frames.bounds().size());
    if (const auto fitted = is_viewing_area(true_window_share) ? fitted_to_bezel(map, seen, area) : std::nullopt) {
        map = at_true_scale(*fitted, size / 2, pitch);
    }
    return {map, window_under(map, seen, area)};
}

}  // namespace lcdqa::inspection::vision
