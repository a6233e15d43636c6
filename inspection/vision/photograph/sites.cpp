#include "inspection/vision/photograph/sites.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <opencv2/core.hpp>
#include <opencv2/imgproc/detail/gcgraph.hpp>

namespace lcdqa::inspection::photograph {

Sites::Sites(const std::vector<Track>& rows, const std::vector<Track>& columns, cv::Mat_<float> sampled)
    : signal(std::move(sampled)), is_dot(signal.size()) {
    // Bare glass counts less than a dot, because the dots beside it blur into it. A narrow gap counts less again.
    constexpr double bare_glass_weight = 0.6;
    const auto dot = [&](cv::Point at) { return rows[at.y].dot >= 0 && columns[at.x].dot >= 0; };
    const auto weight_of = [&](cv::Point at) {
        return dot(at) ? 1 : bare_glass_weight * rows[at.y].width * columns[at.x].width;
    };
    const std::array<cv::Point, 6> steps{{{1, 0}, {0, 1}, {1, 1}, {-1, 1}, {2, 0}, {0, 2}}};
    for (cv::Point at; at.y < signal.rows; ++at.y) {
        for (at.x = 0; at.x < signal.cols; ++at.x) {
            is_dot(at) = dot(at) ? 1 : 0;
            for (const cv::Point step : steps) {
                if (const cv::Point to = at + step; to.inside({{}, signal.size()}) && (dot(at) || dot(to))) {
                    pairs.push_back({at.y * signal.cols + at.x, to.y * signal.cols + to.x,
                                     static_cast<float>(weight_of(at) * weight_of(to)), step.dot(step) == 1});
                }
            }
        }
    }
}

cv::Mat_<std::uint8_t> driven_sites(const Sites& sites, const SiteLevels& levels) {
    // Differences are limited to this many swings, so that a glint or a speck counts little more than a dot.
    constexpr float max_difference = 1.4F;
    // This small cost for each driven dot makes a dot off where the picture does not decide.
    constexpr double driving_cost = 0.02;
    const auto count = static_cast<int>(sites.signal.total());
    cv::detail::GCGraph<double> graph(count, 2 * static_cast<unsigned>(sites.pairs.size()));
    for (int site = 0; site < count; ++site) {
        graph.addVtx();
    }
    std::vector<double> cost_of_driving(count, driving_cost);
    for (const auto& [a, b, weight, adjacent] : sites.pairs) {
        // The cost is (seen - x swing_a + y swing_b)² for x and y of 0 or 1, and -2xy = |x - y| - x - y.
        const float unit = (levels.swing(a) + levels.swing(b)) / 2;
        const double seen = std::clamp((sites.signal(a) - levels.off(a) - sites.signal(b) + levels.off(b)) / unit,
                                       -max_difference, max_difference);
        const double swing_a = levels.swing(a) / unit;
        const double swing_b = levels.swing(b) / unit;
        const double both = sites.is_dot(a) != 0 && sites.is_dot(b) != 0 ? swing_a * swing_b : 0;
        cost_of_driving[a] += weight * (swing_a * (swing_a - 2 * seen) - both);
        cost_of_driving[b] += weight * (swing_b * (swing_b + 2 * seen) - both);
        if (both > 0) {
            graph.addEdges(a, b, weight * both, weight * both);
        }
    }
    for (int site = 0; site < count; ++site) {
        const double cost = sites.is_dot(site) != 0 ? cost_of_driving[site] : 1;
        graph.addTermWeights(site, std::max(-cost, 0.0), std::max(cost, 0.0));
    }
    graph.maxFlow();
    cv::Mat_<std::uint8_t> driven(sites.signal.size());
    for (int site = 0; site < count; ++site) {
        driven(site) = graph.inSourceSegment(site) ? 1 : 0;
    }
    return driven;
}

}  // namespace lcdqa::inspection::photograph
