#include "inspection/vision/core/panel_map.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection {
namespace {

using common::Millimetres;

std::array<double, 9> row_order(const cv::Matx33d& matrix) {
    std::array<double, 9> values{};
    std::copy_n(std::begin(matrix.val), values.size(), values.begin());
    return values;
}

PixelPoint through_homography(const std::array<double, 9>& h, double x, double y) {
    const double depth = 1 / (h[6] * x + h[7] * y + h[8]);
    return {(h[0] * x + h[1] * y + h[2]) * depth, (h[3] * x + h[4] * y + h[5]) * depth};
}

/// A small change to a map: a homography of the undistorted image in lens radii, then k1, k2 and the lens's centre.
constexpr int map_parameters = 12;
using MapStep = cv::Vec<double, map_parameters>;

int free_parameters(PanelMap::Freedom freedom) {
    switch (freedom) {
        case PanelMap::Freedom::affine: return 6;
        case PanelMap::Freedom::perspective: return 8;
        case PanelMap::Freedom::barrel: return 9;
        case PanelMap::Freedom::lens: break;
    }
    return map_parameters;
}

/// How many pixels the point moves along the match's normal when each parameter changes by one.
MapStep map_gradient(const PanelMap& map, const EdgeMatch& match, double scale) {
    const PanelMap::Lens& lens = map.lens();
    const PixelPoint ideal = through_homography(map.homography(), match.panel.x.value, match.panel.y.value);
    const double x = (ideal.x - lens.centre.x) / scale;
    const double y = (ideal.y - lens.centre.y) / scale;
    const double nx = match.normal.x * scale;
    const double ny = match.normal.y * scale;
    const double outward = nx * x + ny * y;
    const double to_lens = scale * scale / (lens.radius * lens.radius);
    const double s = (x * x + y * y) * to_lens;
    const double bend = 2 * lens.k1 * to_lens * outward;
    MapStep gradient;
    const std::array values{nx * x,
                            nx * y,
                            nx,
                            ny * x,
                            ny * y,
                            ny,
                            -outward * x,
                            -outward * y,
                            outward * s,
                            outward * s * s,
                            -lens.k1 * s * nx - bend * x,
                            -lens.k1 * s * ny - bend * y};
    std::ranges::copy(values, std::begin(gradient.val));
    return gradient;
}

PanelMap stepped_map(const PanelMap& map, const MapStep& step, double scale) {
    PanelMap::Lens lens = map.lens();
    const cv::Matx33d to_pixels(scale, 0, lens.centre.x, 0, scale, lens.centre.y, 0, 0, 1);
    const cv::Matx33d change(1 + step[0], step[1], step[2], step[3], 1 + step[4], step[5], step[6], step[7], 1);
    const cv::Matx33d homography = to_pixels * change * to_pixels.inv() * cv::Matx33d(map.homography().data());
    lens.k1 += step[8];
    lens.k2 += step[9];
    lens.centre.x += step[10] * scale;
    lens.centre.y += step[11] * scale;
    return {row_order(homography), lens};
}

/// A Gauss-Newton fit. Each parameter is pulled weakly towards its starting value, so it stays there when the matches
/// cannot fix it, for example when they all lie in one row or one corner.
PanelMap fit_map(PanelMap map, std::span<const EdgeMatch> matches, PanelMap::Freedom freedom, bool robust) {
    // The start is near the answer, so a few steps are enough. The limit ends a fit that does not converge.
    constexpr int iterations = 8;
    // These weights pull each parameter towards its starting value. They are tiny for the homography, which the matches
    // fix well. They are larger for the lens, whose terms can imitate the homography and each other.
    constexpr std::array<double, map_parameters> prior_weights{1e-3, 1e-3, 1e-3, 1e-3, 1e-3, 1e-3,
                                                               1e-2, 1e-2, 20,   2e3,  20,   20};
    // A match that misses by this many standard deviations counts half. A lower value resists false edges better, but
    // uses less of the good ones.
    constexpr double half_weight_sigmas = 2;
    // Without a minimum, an almost perfect fit would reject good matches for tiny errors.
    constexpr double min_sigma_px = 0.1;
    // A step that moves the map by less than this changes no measurement.
    constexpr double converged_px = 0.01;
    const int count = free_parameters(freedom);
    double scale = map.lens().radius;
    for (const EdgeMatch& match : matches) {
        scale = std::max(scale, std::hypot(match.pixel.x - map.lens().centre.x, match.pixel.y - map.lens().centre.y));
    }
    MapStep moved;
    std::vector<double> misses(matches.size());
    for (int iteration = 0; iteration < iterations && !matches.empty(); ++iteration) {
        std::ranges::transform(matches, misses.begin(), [&](const EdgeMatch& match) { return map.miss(match); });
        const double tolerance = half_weight_sigmas * std::max(min_sigma_px, vision::spread_about(misses, 0.0));
        cv::Matx<double, map_parameters, map_parameters> normal;
        MapStep right_side;
        for (std::size_t i = 0; i < matches.size(); ++i) {
            const double relative = robust ? misses[i] / tolerance : 0;
            const double weight = matches[i].weight / (1 + relative * relative);
            const MapStep gradient = map_gradient(map, matches[i], scale);
            for (int row = 0; row < count; ++row) {
                right_side[row] += weight * gradient[row] * misses[i];
                for (int column = 0; column < count; ++column) {
                    normal(row, column) += weight * gradient[row] * gradient[column];
                }
            }
        }
        for (int row = 0; row < map_parameters; ++row) {
            normal(row, row) += prior_weights[row];
            right_side[row] -= prior_weights[row] * moved[row];
        }
        const MapStep step = normal.solve(right_side, cv::DECOMP_CHOLESKY);
        moved += step;
        map = stepped_map(map, step, scale);
        if (cv::norm(step) * scale < converged_px) {
            break;
        }
    }
    return map;
}

}  // namespace

PanelMap::PanelMap(const std::array<double, 9>& homography, const Lens& lens)
    : forward_(homography), backward_(row_order(cv::Matx33d(homography.data()).inv())), lens_(lens) {}

PanelMap PanelMap::from_corners(const modules::Rect& area, const std::array<PixelPoint, 4>& corners) {
    const cv::Rect2f box(
        cv::Rect2d(area.origin.x.value, area.origin.y.value, area.size.width.value, area.size.height.value));
    const std::array<cv::Point2f, 4> from{box.tl(), {box.br().x, box.y}, box.br(), {box.x, box.br().y}};
    std::array<cv::Point2f, 4> to;
    std::ranges::transform(corners, to.begin(), [](PixelPoint corner) { return cv::Point2d(corner.x, corner.y); });
    const cv::Point2d centre = (to[0] + to[1] + to[2] + to[3]) / 4;
    return {row_order(cv::getPerspectiveTransform(from.data(), to.data())),
            {.centre = {centre.x, centre.y}, .radius = std::max(1.0, cv::norm(to[2] - to[0]) / 2)}};
}

PanelMap PanelMap::fitted(std::span<const PointMatch> matches, Freedom freedom) const {
    std::vector<EdgeMatch> edges;
    edges.reserve(2 * matches.size());
    for (const PointMatch& match : matches) {
        edges.push_back({match.panel, match.pixel, {1, 0}, match.weight});
        edges.push_back({match.panel, match.pixel, {0, 1}, match.weight});
    }
    return fit_map(*this, edges, freedom, false);
}

PanelMap PanelMap::fitted_to_edges(std::span<const EdgeMatch> matches, Freedom freedom) const {
    return fit_map(*this, matches, freedom, true);
}

PanelMap PanelMap::centred(int width, int height) const {
    return {forward_, {.centre = {(width - 1) / 2.0, (height - 1) / 2.0}, .radius = std::hypot(width, height) / 2}};
}

PanelMap PanelMap::with_origin(modules::Point origin) const {
    const cv::Matx33d shift(1, 0, origin.x.value, 0, 1, origin.y.value, 0, 0, 1);
    return {row_order(cv::Matx33d(forward_.data()) * shift), lens_};
}

double PanelMap::miss(const EdgeMatch& match) const {
    const PixelPoint expected = to_pixel(match.panel);
    return (match.pixel.x - expected.x) * match.normal.x + (match.pixel.y - expected.y) * match.normal.y;
}

PixelPoint PanelMap::to_pixel(modules::Point point) const {
    const PixelPoint ideal = through_homography(forward_, point.x.value, point.y.value);
    const double x = ideal.x - lens_.centre.x;
    const double y = ideal.y - lens_.centre.y;
    const double s = (x * x + y * y) / (lens_.radius * lens_.radius);
    const double stretch = 1 + s * (lens_.k1 + s * lens_.k2);
    return {lens_.centre.x + x * stretch, lens_.centre.y + y * stretch};
}

modules::Point PanelMap::to_panel(PixelPoint pixel) const {
    const double x = pixel.x - lens_.centre.x;
    const double y = pixel.y - lens_.centre.y;
    const double seen = (x * x + y * y) / (lens_.radius * lens_.radius);
    // Each step about doubles the number of correct digits, and the distortion of a usable lens is small.
    constexpr int newton_steps = 3;
    // Far outside the image, the lens polynomial can turn back. A minimum slope keeps the step finite there.
    constexpr double min_slope = 0.1;
    // Newton's method for the factor that undoes the lens.
    double shrink = 1;
    for (int iteration = 0; iteration < newton_steps; ++iteration) {
        const double s = seen * shrink * shrink;
        const double slope = std::max(min_slope, 1 + s * (3 * lens_.k1 + 5 * s * lens_.k2));
        shrink -= (shrink * (1 + s * (lens_.k1 + s * lens_.k2)) - 1) / slope;
    }
    const PixelPoint place = through_homography(backward_, lens_.centre.x + x * shrink, lens_.centre.y + y * shrink);
    return {Millimetres(place.x), Millimetres(place.y)};
}

Millimetres PanelMap::pixel_pitch(modules::Point point) const {
    // The map is practically linear over this distance.
    constexpr Millimetres step(0.01);
    const PixelPoint here = to_pixel(point);
    const PixelPoint right = to_pixel({point.x + step, point.y});
    const PixelPoint below = to_pixel({point.x, point.y + step});
    const double area = (right.x - here.x) * (below.y - here.y) - (right.y - here.y) * (below.x - here.x);
    return step / std::sqrt(std::abs(area));
}

}  // namespace lcdqa::inspection
