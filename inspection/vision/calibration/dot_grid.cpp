#include "inspection/vision/calibration/dot_grid.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <numbers>
#include <numeric>
#include <optional>
#include <set>

#include <opencv2/imgproc.hpp>

namespace lcdqa::inspection::calibration {
namespace {

struct Blob {
    cv::Rect box;
    int area = 0;
};

/// The light as a share of its wide surroundings, so that one threshold serves under uneven lighting.
cv::Mat evenly_lit(const cv::Mat& light) {
    // The light is averaged on a coarse grid, which is quick. The bounds on its height matter only for frames of
    // extreme shape.
    constexpr int cells_across = 64;
    constexpr int min_cells_down = 8;
    constexpr int max_cells_down = 512;
    // The blur must be wider than the target's dots, but narrow enough to follow uneven lighting.
    constexpr double blur_cells = 5;
    cv::Mat surroundings;
    cv::resize(light, surroundings,
               {cells_across, std::clamp(cells_across * light.rows / light.cols, min_cells_down, max_cells_down)}, 0, 0,
               cv::INTER_AREA);
    cv::GaussianBlur(surroundings, surroundings, {}, blur_cells);
    cv::resize(surroundings, surroundings, light.size(), 0, 0, cv::INTER_LINEAR);
    return light / cv::max(surroundings, 1e-4);
}

/// Returns the round blobs of the size that covers the most area. There may be more specks than dots, but the specks
/// cover less area.
std::vector<Blob> dot_blobs(const cv::Mat& dark_mask, int margin) {
    // A smaller blob is under four pixels across, which is too small to give an exact centre.
    constexpr int min_area_px = 12;
    // A disc fills the circle around it. This share allows for tilt and rough edges, but not for two joined dots.
    constexpr double min_fill = 0.65;
    // Perspective and the threshold change a dot's area a little. A blob outside these bounds is a speck or a smudge.
    constexpr double min_area_share = 0.5;
    constexpr double max_area_share = 1.6;
    cv::Mat labels;
    cv::Mat stats;
    cv::Mat centres;
    const int count = cv::connectedComponentsWithStats(dark_mask, labels, stats, centres);
    const cv::Rect inside(margin, margin, dark_mask.cols - 2 * margin, dark_mask.rows - 2 * margin);
    std::vector<Blob> blobs;
    double area_left = 0;
    for (int label = 1; label < count; ++label) {
        const int* stat = stats.ptr<int>(label);
        const Blob blob{{stat[0], stat[1], stat[2], stat[3]}, stat[cv::CC_STAT_AREA]};
        const double side = std::max(blob.box.width, blob.box.height);
        const double fill = blob.area / (std::numbers::pi / 4 * side * side);
        if (blob.area >= min_area_px && fill > min_fill && (blob.box & inside) == blob.box) {
            blobs.push_back(blob);
            area_left += blob.area / 2.0;
        }
    }
    std::ranges::sort(blobs, {}, &Blob::area);
    double typical = 0;
    for (auto blob = blobs.begin(); blob != blobs.end() && area_left > 0; ++blob) {
        typical = blob->area;
        area_left -= typical;
    }
    std::erase_if(blobs, [&](const Blob& blob) {
        return blob.area < min_area_share * typical || blob.area > max_area_share * typical;
    });
    return blobs;
}

/// Sorted by x.
std::vector<cv::Point2d> dot_centres(const cv::Mat& light) {
    // This many pixels around each dot are included, because they hold its blurred edge.
    constexpr int margin = 2;
    // This puts the mean light in the middle of the 8 bits that Otsu's threshold needs.
    constexpr double levels = 128;
    // Only this middle share of the range from black to white counts as edge. The rest is taken as fully black or
    // white, which removes the grain of the paper and the toner.
    constexpr double edge_share = 0.7;
    const cv::Mat even = evenly_lit(light);
    cv::Mat dark_mask;
    even.convertTo(dark_mask, CV_8U, levels);
    cv::threshold(dark_mask, dark_mask, 0, 255, cv::THRESH_BINARY_INV | cv::THRESH_OTSU);
    const double black = cv::mean(even, dark_mask)[0];
    const double white = cv::mean(even, ~dark_mask)[0];

    std::vector<cv::Point2d> centres;
    for (const Blob& blob : dot_blobs(dark_mask, margin)) {
        const cv::Rect box = blob.box + cv::Point(-margin, -margin) + cv::Size(2 * margin, 2 * margin);
        const cv::Mat cover = 0.5 + ((black + white) / 2 - even(box)) / (edge_share * (white - black));
        const cv::Moments moments = cv::moments(cv::min(cv::max(cover, 0), 1));
        if (moments.m00 > 0) {
            centres.emplace_back(box.x + moments.m10 / moments.m00, box.y + moments.m01 / moments.m00);
        }
    }
    std::ranges::sort(centres, {}, &cv::Point2d::x);
    return centres;
}

std::optional<std::size_t> dot_near(const std::vector<cv::Point2d>& centres, cv::Point2d place, double reach) {
    auto dot = std::ranges::lower_bound(centres, place.x - reach, {}, &cv::Point2d::x);
    for (; dot != centres.end() && dot->x <= place.x + reach; ++dot) {
        if (std::abs(dot->y - place.y) <= reach) {
            return dot - centres.begin();
        }
    }
    return std::nullopt;
}

/// Walks from dot to dot. Each step is predicted from the last one along the same axis, so the walk follows distortion
/// and perspective.
std::vector<GridDot> grid_from(const std::vector<cv::Point2d>& centres, std::size_t seed) {
    struct Visit {
        std::size_t dot;
        cv::Vec2i place;
        std::array<cv::Point2d, 2> steps;
    };
    // The next dot must lie within this share of a step from its expected place. Distortion changes the step by far
    // less, and a wider search would accept stray blobs.
    constexpr double search_share = 0.2;
    cv::Point2d across(1e9, 0);
    for (const cv::Point2d& other : centres) {
        const cv::Point2d step = other - centres[seed];
        across = step.dot(step) > 0 && step.dot(step) < across.dot(across) ? step : across;
    }
    std::deque<Visit> waiting{{seed, {0, 0}, {across, cv::Point2d(-across.y, across.x)}}};
    std::set<std::size_t> reached{seed};
    std::vector<GridDot> grid;
    for (; !waiting.empty(); waiting.pop_front()) {
        const Visit from = waiting.front();
        const cv::Point2d here = centres[from.dot];
        grid.push_back({{here.x, here.y}, from.place[0], from.place[1]});
        for (const int axis : {0, 1}) {
            for (const int sign : {1, -1}) {
                const cv::Point2d step = from.steps[axis];
                const auto found = dot_near(centres, here + step * sign, search_share * cv::norm(step));
                if (found && reached.insert(*found).second) {
                    Visit next{*found, from.place, from.steps};
                    next.place[axis] += sign;
                    next.steps[axis] = (centres[*found] - here) * sign;
                    waiting.push_back(next);
                }
            }
        }
    }
    return grid;
}

}  // namespace

std::vector<GridDot> find_dot_grid(const FrameAverage& frames) {
    std::vector<float> light = frames.light();
    const std::vector<cv::Point2d> centres =
        dot_centres(cv::Mat(frames.height(), frames.width(), CV_32F, light.data()));
    const cv::Point2d middle(frames.width() / 2.0, frames.height() / 2.0);
    std::vector<std::size_t> seeds(centres.size());
    std::iota(seeds.begin(), seeds.end(), 0);
    std::ranges::sort(seeds, {}, [&](std::size_t dot) { return cv::norm(centres[dot] - middle); });

    // A stray blob at or beside a seed gives a wrong first step, so several seeds are tried.
    std::vector<GridDot> best;
    constexpr std::size_t max_seeds = 12;
    // A grid with this share of the blobs is the target, so no further seed is needed.
    constexpr std::size_t enough_percent = 90;
    const std::size_t enough = centres.size() * enough_percent / 100;
    for (std::size_t i = 0; i < std::min(seeds.size(), max_seeds) && best.size() < enough; ++i) {
        std::vector<GridDot> grid = grid_from(centres, seeds[i]);
        if (grid.size() > best.size()) {
            best = std::move(grid);
        }
    }
    return best;
}

}  // namespace lcdqa::inspection::calibration
