#include "inspection/vision/photograph/spill.hpp"

#include <algorithm>

#include <opencv2/core.hpp>

namespace lcdqa::inspection::photograph {
namespace {

/// What a site's level may depend on. The first eight are its neighbours.
enum SpillCause { gap_beside = 8, gap_above, ghost, own, own_among_driven, spill_causes };
using SpillCauses = cv::Vec<double, spill_causes>;

/// Returns the causes at a site, assuming that the site itself is driven.
SpillCauses causes_at(const Sites& sites, const cv::Mat_<std::uint8_t>& driven, cv::Point at) {
    const auto on = [&](int across, int down) {
        const cv::Point other = at + cv::Point(across, down);
        return other.inside({{}, driven.size()}) ? driven(other) : 0;
    };
    SpillCauses causes;
    if (sites.is_dot(at) == 0) {
        const bool rim = at.x == 0 || at.y == 0 || at.x == driven.cols - 1 || at.y == driven.rows - 1;
        // The glass around the display is sampled further from the dots than the gaps are, so it gets less spill.
        constexpr double rim_nearness = 0.5;
        const double nearness = rim ? rim_nearness : 1;
        causes[gap_beside] = nearness * (on(-1, 0) + on(1, 0));
        causes[gap_above] = nearness * (on(0, -1) + on(0, 1));
        return causes;
    }
    for (int index = 0; index < 8; ++index) {
        const int place = index < 4 ? index : index + 1;
        causes[index] = on(place % 3 - 1, place / 3 - 1);
    }
    causes[ghost] = 1;
    causes[own] = 1;
    // Spill has less effect on a driven dot: bloom saturates, and a shadow hardly shows in a dot that is already dark.
    causes[own_among_driven] = on(-1, 0) + on(1, 0) + on(0, -1) + on(0, 1);
    return causes;
}

SpillCauses undriven(SpillCauses causes) {
    causes[own] = causes[own_among_driven] = 0;
    return causes;
}

}  // namespace

SiteLevels learn_spill(const Sites& sites, const cv::Mat_<std::uint8_t>& driven, const cv::Mat_<float>& swing) {
    const auto count = static_cast<int>(driven.total());
    std::vector<SpillCauses> causes;
    causes.reserve(count);
    for (int site = 0; site < count; ++site) {
        causes.push_back(causes_at(sites, driven, {site % driven.cols, site / driven.cols}));
    }
    // The least-squares fit is pulled towards no spill with about the weight of one dot's pairs. That decides only the
    // effects of which the picture has few examples.
    constexpr double prior_weight = 8;
    // Steps are limited to this many swings, so that a glint cannot dominate the fit.
    constexpr double max_step = 2.0;
    auto normal = cv::Matx<double, spill_causes, spill_causes>::eye() * prior_weight;
    SpillCauses right_side;
    right_side[own] = prior_weight;
    for (const auto& [a, b, weight, adjacent] : sites.pairs) {
        const SpillCauses step =
            (driven(a) != 0 ? causes[a] : undriven(causes[a])) - (driven(b) != 0 ? causes[b] : undriven(causes[b]));
        const double seen =
            std::clamp(2.0 * (sites.signal(a) - sites.signal(b)) / (swing(a) + swing(b)), -max_step, max_step);
        for (int row = 0; row < spill_causes; ++row) {
            if (step[row] != 0) {
                right_side[row] += weight * step[row] * seen;
                for (int column = 0; column < spill_causes; ++column) {
                    normal(row, column) += weight * step[row] * step[column];
                }
            }
        }
    }
    const SpillCauses effect = normal.solve(right_side, cv::DECOMP_CHOLESKY);
    // Driving a dot must change it by at least this share of the swing. Otherwise noise would decide its state.
    constexpr double min_own_swing = 0.3;
    SiteLevels levels{cv::Mat_<float>(driven.size()), cv::Mat_<float>(driven.size())};
    for (int site = 0; site < count; ++site) {
        const double off = effect.dot(undriven(causes[site]));
        const double own_swing = sites.is_dot(site) != 0 ? effect.dot(causes[site]) - off : effect[own];
        levels.off(site) = static_cast<float>(off);
        levels.swing(site) = static_cast<float>(std::max(own_swing, min_own_swing));
    }
    return levels;
}

}  // namespace lcdqa::inspection::photograph
