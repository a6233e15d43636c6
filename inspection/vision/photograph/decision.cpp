#include "inspection/vision/photograph/decision.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/photograph/spill.hpp"

namespace lcdqa::inspection::photograph {
namespace {

using SiteMap = cv::Mat_<float>;
using SiteFlags = cv::Mat_<std::uint8_t>;

/// This step in log brightness is a contrast ratio of about 1.7. Whole cells that are fainter are taken as undriven,
/// because undriven dots are also faintly visible.
constexpr float min_filled_cell_swing = 0.25F;
/// Ordinary cameras store sRGB, whose curve is close to this power.
constexpr double photo_gamma = 2.2;

SiteFlags no_sites(cv::Size size) {
    return {size, std::uint8_t{0}};
}

cv::Mat sites_square(int side) {
    return cv::getStructuringElement(cv::MORPH_RECT, {side, side});
}

/// The minimum step between dots that is accepted as a picture. Many thin strokes can be recognised at low contrast. A
/// few dots need more, to differ from dust, and a solid shape needs more again, to differ from a shadow.
float min_picture_step(const Sites& sites, float step, std::ptrdiff_t edges) {
    // A stroke is narrower than this many sites.
    constexpr int stroke_window = 3;
    // Blur lowers a thin stroke, so it needs to reach only this share of the step.
    constexpr double stroke_share = 0.6;
    // A dot has at most four edges. With more than twice that for each dot in a stroke, most edges belong to solid
    // shapes.
    constexpr int max_edges_per_stroke_dot = 8;
    // A few specks of dust can make this many edges.
    constexpr int few_edges = 20;
    // These steps in log brightness are contrast ratios of about 2.2, 1.5 and 1.14. Lower ones would read fainter
    // displays, but would also find dots on blank ones.
    constexpr float min_step_of_solids = 0.35F;
    constexpr float min_step_of_few_dots = 0.18F;
    constexpr float min_step_of_strokes = 0.06F;
    cv::Mat raised;
    cv::Mat sunk;
    cv::morphologyEx(sites.signal, raised, cv::MORPH_TOPHAT, sites_square(stroke_window));
    cv::morphologyEx(sites.signal, sunk, cv::MORPH_BLACKHAT, sites_square(stroke_window));
    const int in_strokes = cv::countNonZero((cv::max(raised, sunk) > stroke_share * step) & sites.is_dot);
    if (max_edges_per_stroke_dot * in_strokes < edges) {
        return min_step_of_solids;
    }
    return edges < few_edges ? min_step_of_few_dots : min_step_of_strokes;
}

struct FirstGuess {
    float swing = 0;
    float ghost = 0;
};

/// Empty for a blank display.
std::optional<FirstGuess> first_guess(const Sites& sites) {
    // A pair with less weight has a gap under two thirds of a pitch wide, which is too blurred to show bare glass.
    constexpr float min_glass_weight = 0.4F;
    // Even in a busy picture, the smallest tenth of the steps lie between dots in the same state.
    constexpr double noise_quantile = 0.1;
    // For normal noise that quantile is 0.126 standard deviations, so this factor asks for 3.5 of them.
    constexpr float min_step_over_noise = 28;
    // A step of this share of the typical one is an edge between a driven and an undriven dot.
    constexpr float edge_share = 0.7F;
    // Most pictures leave more than this share of the dots beside bare glass undriven.
    constexpr double undriven_quantile = 0.3;
    // Steps between dots that are below this share of the step to the glass are unevenness within filled cells.
    constexpr float min_pattern_share = 0.3F;
    // Undriven dots are fainter than these shares of a driven dot's step. A higher level means that the quantile fell
    // on driven dots.
    constexpr float max_ghost_of_pattern = 0.75F;
    constexpr float max_ghost_of_filled_cells = 0.6F;
    std::vector<float> between_dots;
    std::vector<float> above_glass;
    for (const auto& [a, b, weight, adjacent] : sites.pairs) {
        const float step = sites.signal(a) - sites.signal(b);
        if (adjacent && sites.is_dot(a) != 0 && sites.is_dot(b) != 0) {
            between_dots.push_back(std::abs(step));
        } else if (adjacent && weight > min_glass_weight) {
            above_glass.push_back(sites.is_dot(a) != 0 ? step : -step);
        }
    }
    const float pattern = typical_peak(between_dots);
    const float noise = vision::quantile(between_dots, noise_quantile);
    const auto edges = std::ranges::count_if(between_dots, [&](float step) { return step > edge_share * pattern; });
    const float ghost = vision::quantile(above_glass, undriven_quantile);
    const float filled = typical_peak(above_glass);
    const bool patterned = pattern > min_picture_step(sites, pattern, edges) &&
                           (pattern > min_step_over_noise * noise || pattern > min_filled_cell_swing);
    if (patterned && (filled < min_filled_cell_swing || pattern > min_pattern_share * filled)) {
        return FirstGuess{pattern, ghost < max_ghost_of_pattern * pattern ? ghost : std::max(ghost - pattern, 0.0F)};
    }
    if (filled > min_filled_cell_swing) {
        return ghost < max_ghost_of_filled_cells * filled ? FirstGuess{filled - ghost, ghost} : FirstGuess{filled, 0};
    }
    return std::nullopt;
}

/// The swing that remains at each site, assuming that all light above the usual level is glare. Glare adds the same
/// light to on and off, and so lowers their ratio.
SiteMap swing_under_glare(const Sites& sites, int sign, float swing) {
    // An opening wider than a character removes the text and leaves the undriven level.
    constexpr int background_sites = 7;
    SiteMap off;
    cv::morphologyEx(sites.signal, off, cv::MORPH_OPEN, sites_square(background_sites));
    const float usual = vision::median<float>({off.begin(), off.end()});
    const double change = std::expm1(photo_gamma * sign * swing);
    for (float& level : off) {
        const double light = std::max(std::exp(photo_gamma * sign * (level - usual)), 1.0);
        level = static_cast<float>(std::abs(std::log1p(change / light)) / photo_gamma);
    }
    return off;
}

/// Estimates each site's swing from the steps near it. A minimum keeps crosstalk from being read as dots.
SiteMap first_swing(const Sites& sites, const SiteMap& under_glare, float usual) {
    // Steps exist only at edges. They are filled in across a character, spread to the next site, and smoothed.
    constexpr int fill_sites = 5;
    constexpr int spread_sites = 3;
    constexpr double smoothing_sites = 1.5;
    // The largest step nearby includes noise, so the swing is a little smaller.
    constexpr float largest_step_share = 0.9F;
    // Where there are no steps, the swing stays near to what the glare would leave of it.
    constexpr float min_share_under_glare = 0.75F;
    // These bounds keep noise from being read as dots under strong glare, and a glint from hiding the dots near it.
    constexpr float min_share_of_usual = 0.2F;
    constexpr float max_share_of_usual = 1.6F;
    SiteMap steps(sites.signal.size(), 0.0F);
    for (const auto& [a, b, weight, adjacent] : sites.pairs) {
        if (sites.is_dot(a) != 0 && sites.is_dot(b) != 0) {
            steps(a) = std::max(steps(a), std::abs(sites.signal(a) - sites.signal(b)));
        }
    }
    cv::morphologyEx(steps, steps, cv::MORPH_CLOSE, sites_square(fill_sites));
    cv::dilate(steps, steps, sites_square(spread_sites));
    cv::GaussianBlur(steps, steps, {}, smoothing_sites);
    std::transform(steps.begin(), steps.end(), under_glare.begin(), steps.begin(), [usual](float step, float glared) {
        return std::min(
            std::max({largest_step_share * step, min_share_under_glare * glared, min_share_of_usual * usual}),
            max_share_of_usual * usual);
    });
    return steps;
}

SiteMap shown_levels(const SiteLevels& levels, const SiteFlags& driven) {
    SiteMap shown = levels.off.clone();
    cv::add(shown, levels.swing, shown, driven);
    return shown;
}

/// Measures the swing by local least squares over the pairs. Far from any driven dot, it keeps its earlier value.
SiteMap measured_swing(const Sites& sites, const SiteMap& shown, const SiteFlags& driven, const SiteMap& before) {
    SiteMap seen(shown.size(), 0.0F);
    SiteMap expected(shown.size(), 0.0F);
    for (const auto& [a, b, weight, adjacent] : sites.pairs) {
        if (driven(a) != driven(b)) {
            const float step = shown(a) - shown(b);
            const int on = driven(a) != 0 ? a : b;
            seen(on) += weight * step * (sites.signal(a) - sites.signal(b));
            expected(on) += weight * step * step;
        }
    }
    // The swing is averaged over about one character, in sites. Less would follow glare better, but with more noise.
    constexpr double reach = 2.5;
    // The earlier swing has this small weight, so it decides only where no edge is near.
    constexpr float prior_weight = 0.1F;
    // A few wrongly read dots must not take the swing to zero in one round.
    constexpr float max_fall_per_round = 2;
    cv::GaussianBlur(seen, seen, {}, reach);
    cv::GaussianBlur(expected, expected, {}, reach);
    for (int site = 0; site < static_cast<int>(seen.total()); ++site) {
        seen(site) = std::max((seen(site) + prior_weight * before(site)) / (expected(site) + prior_weight),
                              before(site) / max_fall_per_round);
    }
    return seen;
}

/// Finds how much is left unexplained, and which dots stand nearly half way between their two levels.
SiteDecision assessed(const Sites& sites, const SiteLevels& levels, const SiteFlags& driven) {
    const SiteMap residual(sites.signal - shown_levels(levels, driven));
    SiteMap residual_sum(residual.size(), 0.0F);
    SiteMap weights(residual.size(), 0.0F);
    double unexplained = 0;
    double whole = 1e-9;
    for (const auto& [a, b, weight, adjacent] : sites.pairs) {
        const float miss = residual(a) - residual(b);
        residual_sum(a) += weight * miss;
        residual_sum(b) -= weight * miss;
        weights(a) += weight;
        weights(b) += weight;
        unexplained += weight * miss * miss;
        whole += weight * std::pow(sites.signal(a) - sites.signal(b), 2);
    }
    // A dot would change state at half of the swing. One that is this far towards the other state is marked as unsure.
    // A lower value would mark more of the wrong dots, and more of the right ones too.
    constexpr float unsure_share = 0.38F;
    SiteDecision decision{driven, no_sites(residual.size()), unexplained / whole};
    for (int site = 0; site < static_cast<int>(residual.total()); ++site) {
        const float toward_other = (driven(site) != 0 ? -residual_sum(site) : residual_sum(site)) / levels.swing(site);
        decision.unsure(site) = sites.is_dot(site) != 0 && toward_other > unsure_share * weights(site) ? 1 : 0;
    }
    return decision;
}

/// Decides the dots, learns the swing and the spill from them, and decides again until nothing changes.
SiteDecision settled_decision(const Sites& sites, SiteMap swing, float ghost) {
    SiteLevels levels{SiteMap(swing.size(), 0.0F), swing.clone()};
    levels.off.setTo(ghost, sites.is_dot);
    SiteFlags driven = driven_sites(sites, levels);
    // A few dots may change back and forth for ever, so the number of rounds is limited.
    constexpr int max_rounds = 6;
    for (int round = 0; round < max_rounds; ++round) {
        const SiteLevels spill = learn_spill(sites, driven, swing);
        swing = measured_swing(sites, shown_levels(spill, driven), driven, swing);
        levels = {SiteMap(spill.off.mul(swing)), SiteMap(spill.swing.mul(swing))};
        const SiteFlags before = std::exchange(driven, driven_sites(sites, levels));
        if (round > 0 && cv::countNonZero(before != driven) == 0) {
            break;
        }
    }
    return assessed(sites, levels, driven);
}

}  // namespace

SiteDecision decide_sites(const Sites& sites, int sign) {
    const std::optional<FirstGuess> guess = first_guess(sites);
    if (!guess) {
        return {no_sites(sites.signal.size()), no_sites(sites.signal.size()), 1};
    }
    const SiteMap under_glare = swing_under_glare(sites, sign, guess->swing);
    const SiteMap swing = first_swing(sites, under_glare, guess->swing);
    // Blur needs a lower first threshold, and shadows need a higher one, so both are tried.
    constexpr std::array other_swing_scales{0.75, 1.35};
    // Another result must fit clearly better, so that noise does not choose between equal ones.
    constexpr double max_misfit_share = 0.97;
    SiteDecision best = settled_decision(sites, swing, guess->ghost);
    for (const double scale : other_swing_scales) {
        if (SiteDecision other = settled_decision(sites, SiteMap(scale * swing), guess->ghost);
            other.misfit < max_misfit_share * best.misfit) {
            best = std::move(other);
        }
    }
    return best;
}

}  // namespace lcdqa::inspection::photograph
