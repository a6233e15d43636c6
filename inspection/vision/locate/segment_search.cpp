#include "inspection/vision/locate/segment_search.hpp"

#include <algorithm>
#include <numbers>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/locate/segment_footprints.hpp"

namespace lcdqa::inspection::vision {
namespace {

constexpr double drawing_cells = 400;  // Across the glass.
constexpr double degree = std::numbers::pi / 180;

/// Past this share of the glass's width from where it should be, a pose loses no more.
constexpr double most_off_centre = 0.15;
/// The calibrated scale is right to this share.
constexpr double most_scale_error = 0.05;
/// With less than this share of what responds on the taught segments, the glass is another.
constexpr double least_overlay_score = 0.4;
/// Without a window to go by, the unit may lie this many degrees from the box around its segments.
constexpr int most_turn_degrees = 4;
constexpr std::size_t poses_climbed = 8;

/// Where the middle of the responding box lies on the drawing, in its cells; the turn; and cells to a pixel.
using Pose = cv::Vec4d;

/// Scores a pose by how many responding places fall on taught segments. Dead segments then cost nothing. Where that
/// leaves a choice, the pose wins that brings the middle of the glass nearest to the pixel where it should be.
class Overlay {
public:
    Overlay(const CoarseView& look, cv::Mat drawing, cv::Point2d middle_pixel, cv::Point2d middle_cell)
        : drawing_(std::move(drawing)), middle_(middle_pixel - look.lit_box.centre), middle_cell_(middle_cell) {
        constexpr std::size_t wanted = 400;
        for (std::size_t i = 0; i < look.lit.size(); i += look.lit.size() / wanted + 1) {
            places_.push_back(look.enlarged(look.lit[i]) - look.lit_box.centre);
        }
    }

    double score(const Pose& pose) const {
        const cv::Point2d step = cv::Point2d(std::cos(pose[2]), -std::sin(pose[2])) * pose[3];
        const auto cell_of = [&](cv::Point2d place) {
            return cv::Point2d(pose[0], pose[1]) + step * place.x + turned(step) * place.y;
        };
        double sum = 0;
        for (const cv::Point2d place : places_) {
            sum += value_between(drawing_, cell_of(place));
        }
        const double off_centre = std::min(cv::norm(cell_of(middle_) - middle_cell_) / drawing_cells, most_off_centre);
        return sum / static_cast<double>(places_.size()) - off_centre;
    }

    Pose climbed(Pose pose, double nominal_scale) const {
        double best = score(pose);
        constexpr int most_rounds = 60;
        constexpr double finest_step = 0.05;
        // Each first step moves the ends of the glass by about one cell.
        Pose steps(1, 1, 0.4 * degree, 0.005 * pose[3]);
        for (int round = 0; round < most_rounds && steps[0] > finest_step; ++round) {
            const double before = best;
            for (int move = 0; move < 8; ++move) {
                Pose tried = pose;
                tried[move / 2] += move % 2 == 0 ? steps[move / 2] : -steps[move / 2];
                if (const double value = score(tried);
                    value > best && std::abs(tried[3] / nominal_scale - 1) < most_scale_error) {
                    best = value;
                    pose = tried;
                }
            }
            steps *= best > before ? 1 : 0.5;
        }
        return pose;
    }

private:
    cv::Mat drawing_;
    cv::Point2d middle_;
    cv::Point2d middle_cell_;
    std::vector<cv::Point2d> places_;
};

}  // namespace

std::optional<PanelMap> search_segments(const CoarseView& look, std::span<const Outline> outlines, cv::Size image,
                                        modules::Size viewing_area, std::optional<common::Millimetres> pitch) {
    const cv::Rect whole_mm = bounds_of(outlines);
    const double cells_per_mm = drawing_cells / std::max(whole_mm.width, whole_mm.height);
    std::vector<Outline> scaled(outlines.begin(), outlines.end());
    for (Outline& outline : scaled) {
        std::ranges::for_each(outline, [&](cv::Point2d& corner) { corner *= cells_per_mm; });
    }
    constexpr int rim = 8;
    const cv::Rect area = grown(bounds_of(scaled), rim);
    cv::Mat drawing = filled_share(scaled, area);
    cv::GaussianBlur(drawing, drawing, {0, 0}, 1);
    const Overlay overlay(look, drawing, look.window ? look.window->centre : cv::Point2d(image.width, image.height) / 2,
                          in_millimetres(viewing_area) * (cells_per_mm / 2) - cv::Point2d(area.tl()));

    const TurnedBox& box = look.lit_box;
    const double scale = pitch ? pitch->value * cells_per_mm : (area.width - 2 * rim - 1) / box.size.width;
    // What responds lies within the glass, which leaves little room unless much of it is dead.
    const auto room = [&](int side, double lit) { return std::max(0, cvCeil((side - lit * scale) / 4)); };
    const int across = room(area.width, box.size.width);
    const int down = room(area.height, box.size.height);
    // A box around part of the glass may lean; the bezel's does not.
    const cv::Point2d along = look.window ? look.window->along : box.along;
    const int turns = look.window ? 0 : most_turn_degrees;
    std::vector<std::pair<double, Pose>> tried;
    for (int turn = -turns; turn <= turns; ++turn) {
        for (int y = -down; y <= down; ++y) {
            for (int x = -across; x <= across; ++x) {
                const Pose pose(area.width / 2.0 + 2 * x, area.height / 2.0 + 2 * y,
                                std::atan2(along.y, along.x) + turn * degree, scale);
                tried.emplace_back(overlay.score(pose), pose);
            }
        }
    }
    // Digits repeat, so the best few are each taken to the top of their hill before one is chosen.
    std::ranges::sort(tried, std::greater(), &std::pair<double, Pose>::first);
    tried.resize(std::min<std::size_t>(tried.size(), poses_climbed));
    for (auto& [score, pose] : tried) {
        pose = overlay.climbed(pose, scale);
        score = overlay.score(pose);
    }
    const auto [score, pose] = std::ranges::max(tried, {}, &std::pair<double, Pose>::first);
    if (score < least_overlay_score) {
        return std::nullopt;
    }
    return placed_map(cv::Point2d(pose[0] + area.x, pose[1] + area.y) / cells_per_mm, box.centre,
                      cv::Point2d(std::cos(pose[2]), std::sin(pose[2])) * cells_per_mm / pose[3], image);
}

}  // namespace lcdqa::inspection::vision
