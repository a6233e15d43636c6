#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/photograph/sites.hpp"
#include "inspection/vision/photograph/spill.hpp"

namespace lcdqa::inspection::photograph {
namespace {

using SiteMap = cv::Mat_<float>;
using SiteFlags = cv::Mat_<std::uint8_t>;

// In ink: a contrast ratio of about 2. Whole cells that are fainter are the ghosts of undriven ones.
constexpr float least_plain_swing = 0.25F;
constexpr double photo_gamma = 2.2;

SiteFlags no_sites(cv::Size size) {
    return {size, std::uint8_t{0}};
}

cv::Mat sites_square(int side) {
    return cv::getStructuringElement(cv::MORPH_RECT, {side, side});
}

/// The least step between dots that is believed. Many thin strokes can be told at far less contrast than a few dots
/// can from dust, or a solid shape from the edge of a shadow.
float least_believable_step(const Sites& sites, float step, std::ptrdiff_t edges) {
    cv::Mat raised;
    cv::Mat sunk;
    cv::morphologyEx(sites.ink, raised, cv::MORPH_TOPHAT, sites_square(3));
    cv::morphologyEx(sites.ink, sunk, cv::MORPH_BLACKHAT, sites_square(3));
    const int in_strokes = cv::countNonZero((cv::max(raised, sunk) > 0.6 * step) & sites.is_dot);
    if (8 * in_strokes < edges) {
        return 0.35F;
    }
    return edges < 20 ? 0.18F : 0.06F;
}

struct FirstGuess {
    float swing = 0;
    float ghost = 0;
};

/// Empty for a blank display.
std::optional<FirstGuess> first_guess(const Sites& sites) {
    std::vector<float> between_dots;
    std::vector<float> above_glass;
    for (const auto& [a, b, weight, adjacent] : sites.pairs) {
        const float step = sites.ink(a) - sites.ink(b);
        if (adjacent && sites.is_dot(a) != 0 && sites.is_dot(b) != 0) {
            between_dots.push_back(std::abs(step));
        } else if (adjacent && weight > 0.4F) {
            above_glass.push_back(sites.is_dot(a) != 0 ? step : -step);
        }
    }
    const float pattern = typical_peak(between_dots);
    const float noise = vision::quantile(between_dots, 0.1);
    const auto edges = std::ranges::count_if(between_dots, [&](float step) { return step > 0.7F * pattern; });
    const float ghost = vision::quantile(above_glass, 0.3);
    const float plain = typical_peak(above_glass);
    const bool patterned =
        pattern > least_believable_step(sites, pattern, edges) && (pattern > 28 * noise || pattern > least_plain_swing);
    if (patterned && (plain < least_plain_swing || pattern > 0.3F * plain)) {
        return FirstGuess{pattern, ghost < 0.75F * pattern ? ghost : std::max(ghost - pattern, 0.0F)};
    }
    if (plain > least_plain_swing) {
        return ghost < 0.6F * plain ? FirstGuess{plain - ghost, ghost} : FirstGuess{plain, 0};
    }
    return std::nullopt;
}

/// The swing that is left at each site if all light beyond the usual is glare, which adds to on and off alike.
SiteMap swing_under_glare(const Sites& sites, int sign, float swing) {
    SiteMap off;
    cv::morphologyEx(sites.ink, off, cv::MORPH_OPEN, sites_square(7));
    const float usual = vision::median<float>({off.begin(), off.end()});
    const double change = std::expm1(photo_gamma * sign * swing);
    for (float& level : off) {
        const double light = std::max(std::exp(photo_gamma * sign * (level - usual)), 1.0);
        level = static_cast<float>(std::abs(std::log1p(change / light)) / photo_gamma);
    }
    return off;
}

/// The steps seen nearby, but where there are none, not so little that crosstalk would pass for dots.
SiteMap first_swing(const Sites& sites, const SiteMap& under_glare, float usual) {
    SiteMap steps(sites.ink.size(), 0.0F);
    for (const auto& [a, b, weight, adjacent] : sites.pairs) {
        if (sites.is_dot(a) != 0 && sites.is_dot(b) != 0) {
            steps(a) = std::max(steps(a), std::abs(sites.ink(a) - sites.ink(b)));
        }
    }
    cv::morphologyEx(steps, steps, cv::MORPH_CLOSE, sites_square(5));
    cv::dilate(steps, steps, sites_square(3));
    cv::GaussianBlur(steps, steps, {}, 1.5);
    std::transform(steps.begin(), steps.end(), under_glare.begin(), steps.begin(), [usual](float step, float glared) {
        return std::min(std::max({0.9F * step, 0.75F * glared, 0.2F * usual}), 1.6F * usual);
    });
    return steps;
}

SiteMap shown_levels(const SiteLevels& levels, const SiteFlags& driven) {
    SiteMap shown = levels.off.clone();
    cv::add(shown, levels.swing, shown, driven);
    return shown;
}

/// By local least squares over the pairs; far from any driven dot it stays as it was.
SiteMap measured_swing(const Sites& sites, const SiteMap& shown, const SiteFlags& driven, const SiteMap& before) {
    SiteMap seen(shown.size(), 0.0F);
    SiteMap expected(shown.size(), 0.0F);
    for (const auto& [a, b, weight, adjacent] : sites.pairs) {
        if (driven(a) != driven(b)) {
            const float step = shown(a) - shown(b);
            const int on = driven(a) != 0 ? a : b;
            seen(on) += weight * step * (sites.ink(a) - sites.ink(b));
            expected(on) += weight * step * step;
        }
    }
    constexpr double reach = 2.5;
    constexpr float hold = 0.1F;
    cv::GaussianBlur(seen, seen, {}, reach);
    cv::GaussianBlur(expected, expected, {}, reach);
    for (int site = 0; site < static_cast<int>(seen.total()); ++site) {
        seen(site) = std::max((seen(site) + hold * before(site)) / (expected(site) + hold), before(site) / 2);
    }
    return seen;
}

/// Finds how much is left unexplained, and which dots stand nearly half way between their two levels.
SiteDecision weighed(const Sites& sites, const SiteLevels& levels, const SiteFlags& driven) {
    const SiteMap left(sites.ink - shown_levels(levels, driven));
    SiteMap lean(left.size(), 0.0F);
    SiteMap weights(left.size(), 0.0F);
    double unexplained = 0;
    double whole = 1e-9;
    for (const auto& [a, b, weight, adjacent] : sites.pairs) {
        const float miss = left(a) - left(b);
        lean(a) += weight * miss;
        lean(b) -= weight * miss;
        weights(a) += weight;
        weights(b) += weight;
        unexplained += weight * miss * miss;
        whole += weight * std::pow(sites.ink(a) - sites.ink(b), 2);
    }
    SiteDecision decision{driven, no_sites(left.size()), unexplained / whole};
    for (int site = 0; site < static_cast<int>(left.total()); ++site) {
        const float toward_other = (driven(site) != 0 ? -lean(site) : lean(site)) / levels.swing(site);
        decision.unsure(site) = sites.is_dot(site) != 0 && toward_other > 0.38F * weights(site) ? 1 : 0;
    }
    return decision;
}

/// Decides the dots, learns the swing and the spill from them, and decides again until nothing changes.
SiteDecision settled_decision(const Sites& sites, SiteMap swing, float ghost) {
    SiteLevels levels{SiteMap(swing.size(), 0.0F), swing.clone()};
    levels.off.setTo(ghost, sites.is_dot);
    SiteFlags driven = driven_sites(sites, levels);
    constexpr int most_rounds = 6;
    for (int round = 0; round < most_rounds; ++round) {
        const SiteLevels spill = learn_spill(sites, driven, swing);
        swing = measured_swing(sites, shown_levels(spill, driven), driven, swing);
        levels = {SiteMap(spill.off.mul(swing)), SiteMap(spill.swing.mul(swing))};
        const SiteFlags before = std::exchange(driven, driven_sites(sites, levels));
        if (round > 0 && cv::countNonZero(before != driven) == 0) {
            break;
        }
    }
    return weighed(sites, levels, driven);
}

}  // namespace

SiteDecision decide_sites(const Sites& sites, int sign) {
    const std::optional<FirstGuess> guess = first_guess(sites);
    if (!guess) {
        return {no_sites(sites.ink.size()), no_sites(sites.ink.size()), 1};
    }
    const SiteMap under_glare = swing_under_glare(sites, sign, guess->swing);
    const SiteMap swing = first_swing(sites, under_glare, guess->swing);
    // Blur wants a low first threshold, and shadows a high one. What fits best in the end is right.
    SiteDecision best = settled_decision(sites, swing, guess->ghost);
    for (const double scale : {0.75, 1.35}) {
        if (SiteDecision other = settled_decision(sites, SiteMap(scale * swing), guess->ghost);
            other.misfit < 0.97 * best.misfit) {
            best = std::move(other);
        }
    }
    return best;
}

}  // namespace lcdqa::inspection::photograph
