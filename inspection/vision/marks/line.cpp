#include "inspection/vision/marks/line.hpp"

#include <algorithm>
#include <limits>
#include <numbers>
#include <numeric>
#include <queue>

#include <opencv2/core.hpp>

#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/locate/edge_profile.hpp"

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
        constexpr float faintest_level = 0.005F;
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
                const float level = ridge ? std::max(patch_.smooth.at<float>(pixel), faintest_level) : 1;
                const float total =
                    cost + (step.x != 0 && step.y != 0 ? std::numbers::sqrt2_v<float> : 1) / (level * level);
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

/// Each point moves onto the parabola that fits those within `reach` places. Unlike a mean, that cuts no corner.
Outline curve_through(const Outline& path, int reach) {
    const int count = static_cast<int>(path.size());
    Outline curve = path;
    for (int i = 0; i < count && count > 3; ++i) {
        const int first = std::clamp(i - reach, 0, std::max(0, count - 2 * reach - 1));
        cv::Matx33d normal;
        cv::Matx32d pull;
        for (int other = first; other < std::min(count, first + 2 * reach + 1); ++other) {
            const double along = static_cast<double>(other - i) / reach;
            const cv::Vec3d terms(1, along, along * along);
            normal += terms * terms.t();
            pull += terms * cv::Matx12d(path[other].x, path[other].y);
        }
        const cv::Matx32d factors = normal.solve(pull, cv::DECOMP_CHOLESKY);
        curve[i] = {factors(0, 0), factors(0, 1)};
    }
    return curve;
}

/// Over how many places a path is smoothed. A path that follows the noise makes the profile look too broad.
int steadiness_of(const MarkPatch& patch, const Outline& path) {
    // A line this many times as high as the noise is placed to a tenth of a pixel by its nearest points alone.
    constexpr double clear_of_noise = 20;
    constexpr int least = 6;
    constexpr int most = 40;
    // A parabola follows an arc for about this turn to each side, in radians.
    constexpr double most_turn = 0.35;
    std::vector<float> heights;
    std::ranges::transform(path, std::back_inserter(heights),
                           [&](cv::Point2d p) { return value_between(patch.smooth, p); });
    const double wanted = least * std::pow(clear_of_noise * patch.smooth_noise / std::max(median(heights), 1e-3F), 2);
    // An arc's chord is shorter than it by the square of its turn, over 24.
    const auto length = static_cast<double>(path.size() - 1);
    const double turn = std::sqrt(24 * std::max(1e-4, 1 - cv::norm(path.back() - path.front()) / length));
    return static_cast<int>(std::clamp<double>(std::min(wanted, most_turn * length / turn), least, most));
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

/// The light across the path at one point, and its first moment.
cv::Vec2d cross_section(const cv::Mat& values, const Outline& path, std::size_t index, double reach) {
    constexpr double step = 0.5;
    const cv::Point2d across = turned(heading_at(path, index));
    cv::Vec2d sums;
    for (int i = -cvCeil(reach / step); i <= cvCeil(reach / step); ++i) {
        const double offset = i * step;
        sums += cv::Vec2d(1, offset) * (step * value_between(values, path[index] + across * offset));
    }
    return sums;
}

Outline centred_on_light(const MarkPatch& patch, const Outline& path, double reach, int steadiness) {
    // Where the line fades, noise would throw a point far aside. So each moves by a limited way, in pixels.
    constexpr double least_light = 0.02;
    constexpr double most_move = 1.5;
    Outline centred = path;
    for (std::size_t i = 0; i < path.size(); ++i) {
        const cv::Vec2d section = cross_section(patch.smooth, path, i, reach);
        centred[i] += turned(heading_at(path, i)) *
                      std::clamp(section[1] / std::max(section[0], least_light), -most_move, most_move);
    }
    return curve_through(centred, steadiness);
}

/// How far into `lights` the line starts: where they last rise through `level`, with least light lacking before that.
template <typename Iterator>
double start_of_line(const Iterator& begin, const Iterator& middle, double level) {
    Iterator found = begin;
    double sum = 0;
    double lowest = 0;
    for (Iterator light = begin; light != middle; ++light) {
        sum += *light - level;
        if (sum < lowest) {
            lowest = sum;
            found = light + 1;
        }
    }
    const double past = found == begin ? 0 : (*found - level) / std::max(*found - *(found - 1), 1e-9);
    return static_cast<double>(found - begin) - std::clamp(past, 0.0, 1.0);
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
    for (int round = 0; round < 3 && !straight; ++round) {
        // The first round only takes the steps out of a path through whole pixels.
        constexpr int first_steadiness = 6;
        path = centred_on_light(patch, path, line.reach - sigma,
                                round == 0 ? first_steadiness : steadiness_of(patch, path));
    }
    // The path stops short of a faint line's ends by a few blurs.
    const auto beyond = static_cast<std::ptrdiff_t>(line.reach + 3 + 4 * sigma);
    path = paced(path, static_cast<double>(beyond));

    std::vector<double> lights;
    lights.reserve(path.size());
    for (std::size_t i = 0; i < path.size(); ++i) {
        lights.push_back(cross_section(patch.values, path, i, line.reach)[0]);
    }
    const double level =
        std::ssize(lights) > 2 * beyond ? median(std::vector(lights.begin() + beyond, lights.end() - beyond)) : 0;
    // Blur leaves half of the light at a line's true end.
    const auto half = std::ssize(lights) / 2;
    const double start = start_of_line(lights.begin(), lights.begin() + half, level / 2);
    const double end =
        static_cast<double>(lights.size() - 1) - start_of_line(lights.rbegin(), lights.rbegin() + half, level / 2);
    const int fade = edge_span(sigma);
    const double light =
        std::accumulate(lights.begin() + std::max(0, cvFloor(start) - fade),
                        lights.end() - std::max(0, static_cast<int>(lights.size()) - 1 - cvCeil(end) - fade), 0.0);
    if (!(level > 0 && light > 0 && end > start)) {
        return std::nullopt;
    }
    const double length = std::max(end - start, 1.0);
    line.path.assign(path.begin() + cvFloor(start), path.begin() + cvCeil(end) + 1);

    // Each end is placed to a part of the blur, and noise moves it along the slope that the blur gives it.
    constexpr double end_error_blurs = 0.7;
    constexpr double end_error_pixels = 0.3;
    constexpr double end_noise_blurs = 7;
    constexpr double path_error_share = 0.005;
    const double section_noise = patch.noise * std::sqrt(2 * line.reach);
    const double length_uncertainty =
        std::hypot(end_error_blurs * sigma + end_error_pixels, end_noise_blurs * sigma * section_noise / level,
                   path_error_share * length);
    const double opaque = light / length;
    line.width = measure_line_width(
        patch, line.path,
        {opaque, std::hypot(2 * section_noise / std::sqrt(length), opaque * length_uncertainty / length)});
    const double width = line.width.value;
    line.shape = {.centre = std::accumulate(line.path.begin(), line.path.end(), cv::Point2d()) /
                            static_cast<double>(line.path.size()),
                  .length = {length, length_uncertainty},
                  .width = {width, std::max(width - line.width.min, line.width.max - width)},
                  .diameter = {(length + width) / 2, length_uncertainty / 2},
                  .strength = line.width.opaque / width,
                  .light = light};
    return line;
}

}  // namespace lcdqa::inspection::vision
