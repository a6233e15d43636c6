#include <algorithm>
#include <limits>
#include <numeric>
#include <queue>

#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/marks/shapes.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// Cheapest paths through a mark's pixels, which are named by their place in its list.
class ShortestPaths {
public:
    explicit ShortestPaths(const MarkPatch& patch)
        : patch_(patch), index_(patch.values.size(), CV_32S, cv::Scalar(-1)) {
        for (std::size_t i = 0; i < patch.pixels.size(); ++i) {
            index_.at<int>(patch.pixels[i]) = static_cast<int>(i);
        }
    }

    /// Dijkstra's method. Returns the pixel that is dearest to reach. On the `ridge`, faint pixels cost more.
    int spread_from(int start, bool ridge) {
        std::vector<float> costs(patch_.pixels.size(), std::numeric_limits<float>::max());
        came_from_.assign(costs.size(), -1);
        std::priority_queue<std::pair<float, int>, std::vector<std::pair<float, int>>, std::greater<>> open;
        open.emplace(costs[start] = 0, start);
        int last = start;
        while (!open.empty()) {
            const auto [cost, here] = open.top();
            open.pop();
            if (cost > costs[here]) {
                continue;
            }
            last = here;
            for (const cv::Point step :
                 {cv::Point(1, 0), {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}) {
                const cv::Point pixel = patch_.pixels[here] + step;
                const int next = index_.at<int>(pixel);
                const float level = ridge ? std::max(patch_.smooth.at<float>(pixel), 0.005F) : 1;
                const float total = cost + (step.x != 0 && step.y != 0 ? 1.414F : 1) / (level * level);
                if (next >= 0 && total < costs[next]) {
                    came_from_[next] = here;
                    open.emplace(costs[next] = total, next);
                }
            }
        }
        return last;
    }

    Outline way_back(int from) const {
        Outline way;
        for (int here = from; here >= 0; here = came_from_[here]) {
            way.emplace_back(patch_.pixels[here]);
        }
        return way;
    }

private:
    const MarkPatch& patch_;
    cv::Mat index_;
    std::vector<int> came_from_;
};

/// The ridge between the two pixels that are furthest apart, without the hooks by which it reaches them.
Outline ridge_of(const MarkPatch& patch) {
    ShortestPaths paths(patch);
    const int one_end = paths.spread_from(0, false);
    const int other_end = paths.spread_from(one_end, false);
    paths.spread_from(one_end, true);
    const Outline way = paths.way_back(other_end);
    const auto hook = static_cast<std::ptrdiff_t>((3 + patch.pixels.size() / way.size()) / 2);
    return std::ssize(way) > 2 * hook ? Outline(way.begin() + hook, way.end() - hook) : Outline();
}

/// Each point becomes the mean of those within `reach` places, as far as there are as many on both sides.
Outline evened(const Outline& path, int reach) {
    Outline even = path;
    const int count = static_cast<int>(path.size());
    for (int i = 0; i < count; ++i) {
        const int span = std::min({reach, i, count - 1 - i});
        even[i] = std::accumulate(&path[i - span], &path[i + span] + 1, cv::Point2d()) / (2 * span + 1);
    }
    return even;
}

cv::Point2d heading_at(const Outline& path, std::size_t index, std::size_t reach = 3) {
    return unit_vector(path[std::min(index + reach, path.size() - 1)] - path[index - std::min(index, reach)]);
}

/// Points one pixel apart along the path, and for `extra` pixels straight on from each end.
Outline paced(Outline path, double extra) {
    constexpr std::size_t end_reach = 7;
    const cv::Point2d before = path.front() - heading_at(path, 0, end_reach) * extra;
    path.push_back(path.back() + heading_at(path, path.size() - 1, end_reach) * extra);
    path.insert(path.begin(), before);
    Outline steps;
    double ahead = 0;
    for (std::size_t i = 0; i + 1 < path.size(); ++i) {
        const cv::Point2d side = path[i + 1] - path[i];
        for (; ahead < cv::norm(side); ahead += 1) {
            steps.push_back(path[i] + unit_vector(side) * ahead);
        }
        ahead -= cv::norm(side);
    }
    return steps;
}

/// The light across the path at one point, with its first and second moments.
cv::Vec3d cross_section(const cv::Mat& values, const Outline& path, std::size_t index, double reach) {
    constexpr double step = 0.5;
    const cv::Point2d across = turned(heading_at(path, index));
    cv::Vec3d sums;
    for (int i = -cvCeil(reach / step); i <= cvCeil(reach / step); ++i) {
        const double offset = i * step;
        sums += cv::Vec3d(1, offset, offset * offset) * (step * value_between(values, path[index] + across * offset));
    }
    return sums;
}

Outline centred_on_light(const MarkPatch& patch, const Outline& path, double reach) {
    Outline centred = path;
    for (std::size_t i = 0; i < path.size(); ++i) {
        const cv::Vec3d section = cross_section(patch.smooth, path, i, reach);
        centred[i] += turned(heading_at(path, i)) * std::clamp(section[1] / std::max(section[0], 0.02), -1.5, 1.5);
    }
    return evened(evened(centred, 2), 1);
}

/// How far into `lights` they first reach `level`.
template <typename Iterator>
double first_reaching(const Iterator& begin, const Iterator& end, double level) {
    const Iterator found = std::find_if(begin, end, [level](double light) { return light >= level; });
    return found == begin ? 0 : static_cast<double>(found - begin) - (*found - level) / (*found - *(found - 1));
}

}  // namespace

std::optional<TracedLine> trace_line(const MarkPatch& patch) {
    constexpr std::size_t shortest_curve = 10;
    const double sigma = patch.blur.sigma;
    Outline path = ridge_of(patch);
    const bool straight = path.size() < shortest_curve;
    if (straight) {
        const MarkMoments moments = moments_of(patch);
        const cv::Point2d half = moments.along * std::sqrt(moments.long_variance + 1);
        path = {moments.centre - half, moments.centre + half};
    }
    path = paced(evened(path, 3), 0);
    if (path.size() < 2) {
        return std::nullopt;
    }
    // The pixels that stood out make a band about the path, with a rounded end beyond each of its own.
    const auto pixels = static_cast<double>(patch.pixels.size());
    const auto steps = static_cast<double>(path.size());
    const double band = (std::sqrt(steps * steps + 4 * pixels) - steps) / 2;
    TracedLine line{.reach = std::max(band / 2 + sigma, 3 * sigma + 0.5)};
    for (int round = 0; round < 2 && !straight; ++round) {
        path = centred_on_light(patch, path, line.reach);
    }
    path = paced(path, line.reach + 3);

    std::vector<double> lights;
    cv::Vec3d all;
    for (std::size_t i = 0; i < path.size(); ++i) {
        const cv::Vec3d section = cross_section(patch.values, path, i, line.reach);
        lights.push_back(section[0]);
        all += section;
    }
    const auto rim = static_cast<std::ptrdiff_t>(line.reach + 3);
    const double level = median(std::vector(lights.begin() + rim, lights.end() - rim));
    if (!(level > 0 && all[0] > 0)) {
        return std::nullopt;
    }
    // Blur leaves half of the light at a line's true end.
    const double start = first_reaching(lights.begin(), lights.end(), level / 2);
    const double end =
        static_cast<double>(lights.size() - 1) - first_reaching(lights.rbegin(), lights.rend(), level / 2);
    const double length = std::max(end - start, 1.0);
    const double width = all[0] / length;
    line.path.assign(path.begin() + cvFloor(start), path.begin() + cvCeil(std::max(start, end)) + 1);
    // Reading between pixels adds a variance of a sixth.
    line.breadth = std::sqrt(12 * std::max(all[2] / all[0] - sigma * sigma - 1.0 / 6, 0.0));

    const double section_noise = patch.noise * std::sqrt(2 * line.reach);
    const double length_uncertainty = std::hypot(0.7 * sigma + 0.3, 7 * sigma * section_noise / level, 0.005 * length);
    const double width_uncertainty = std::hypot(2 * section_noise / std::sqrt(length), 0.01 * line.reach,
                                                width * std::hypot(0.04, 0.5 * length_uncertainty / length));
    line.shape = {.centre = std::accumulate(line.path.begin(), line.path.end(), cv::Point2d()) /
                            static_cast<double>(line.path.size()),
                  .length = {length, length_uncertainty},
                  .width = {width, width_uncertainty},
                  .diameter = {(length + width) / 2, length_uncertainty / 2},
                  .light = all[0]};
    return line;
}

}  // namespace lcdqa::inspection::vision
