#include "inspection/vision/locate/edge_profile.hpp"

#include <algorithm>
#include <array>

#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

constexpr double bins_per_pixel = 4;
constexpr double sharpest_blur = 0.3;  // A pixel's own width.

struct ProfileBin {
    double distance = 0;
    double level = 0;
};

/// Medians, so that a speck on one edge changes nothing.
std::vector<ProfileBin> pooled_profile(const FramePair& frames, std::span<const Probe> probes, double reach,
                                       bool gaps) {
    constexpr double half_width = 2.5;
    const int radius = cvCeil(reach + half_width);
    std::vector<std::vector<float>> bins(static_cast<std::size_t>(2 * reach * bins_per_pixel) + 1);
    std::vector<std::pair<double, float>> pixels;
    for (const Probe& probe : probes) {
        const cv::Rect area = grown({cv::Point(probe.pixel), cv::Size(1, 1)}, radius) & frames.bounds();
        double full = 0;
        int count = 0;
        pixels.clear();
        for (int y = area.y; y < area.br().y; ++y) {
            for (int x = area.x; x < area.br().x; ++x) {
                const cv::Point2d from = cv::Point2d(x, y) - probe.pixel;
                const double distance = from.dot(probe.normal);
                if (std::abs(distance) < reach && std::abs(from.cross(probe.normal)) < half_width) {
                    pixels.emplace_back(distance, frames.swing_at({x, y}));
                    const bool on_element = (gaps ? std::abs(distance) : -distance) > 0.7 * reach;
                    full += on_element ? pixels.back().second : 0.0F;
                    count += on_element ? 1 : 0;
                }
            }
        }
        if (full > 0) {
            for (const auto& [distance, swing] : pixels) {
                bins[static_cast<std::size_t>((distance + reach) * bins_per_pixel)].push_back(
                    swing * static_cast<float>(count / full));
            }
        }
    }
    std::vector<ProfileBin> profile;
    for (std::size_t bin = 0; bin < bins.size(); ++bin) {
        if (!bins[bin].empty()) {
            profile.push_back({(static_cast<double>(bin) + 0.5) / bins_per_pixel - reach, median(bins[bin])});
        }
    }
    return profile;
}

/// Least squares for the blur, the edge's place, the level, and then the gap's width or the level outside.
cv::Vec4d fitted_profile(const std::vector<ProfileBin>& profile, double reach, std::optional<double> nominal_gap) {
    const auto model = [gaps = nominal_gap.has_value()](const cv::Vec4d& p, double distance) {
        const double from = distance - p[1];
        return gaps ? p[2] * (1 - normal_share((from + p[3] / 2) / p[0]) + normal_share((from - p[3] / 2) / p[0]))
                    : p[3] + p[2] * normal_share(-from / p[0]);
    };
    constexpr double nudge = 1e-4;
    cv::Vec4d p(std::max(0.8, reach / 5), 0, 1, nominal_gap.value_or(0));
    for (int iteration = 0; iteration < 12; ++iteration) {
        cv::Matx44d normal = cv::Matx44d::eye() * 1e-4;
        cv::Vec4d pull;
        for (const ProfileBin& bin : profile) {
            const double value = model(p, bin.distance);
            cv::Vec4d slope;
            for (int i = 0; i < 4; ++i) {
                cv::Vec4d moved = p;
                moved[i] += nudge;
                slope[i] = (model(moved, bin.distance) - value) / nudge;
            }
            normal += slope * slope.t();
            pull += slope * (bin.level - value);
        }
        const cv::Vec4d step = normal.solve(pull, cv::DECOMP_CHOLESKY);
        p += step * std::min(1.0, 0.4 * p[0] / std::max(cv::norm(step), 1e-9));
        p[0] = std::clamp(p[0], sharpest_blur, reach);
    }
    return p;
}

}  // namespace

Probe probe_at(const PanelMap& map, cv::Point2d mm, cv::Point2d direction) {
    const cv::Point2d pixel = pixel_of(map, mm);
    return {pixel, turned(unit_vector(pixel_of(map, mm - 0.1 * turned(direction)) - pixel))};
}

EdgeMatch match_of(cv::Point2d mm, const Probe& probe, double offset) {
    return {panel_point(mm), pixel_point(probe.pixel + probe.normal * offset), pixel_point(probe.normal)};
}

std::vector<float> profile_across(const ReadLight& read, const Probe& probe, int reach, int lanes, double lane_step) {
    std::vector<float> profile(2 * reach + 1);
    for (int lane = 0; lane < lanes; ++lane) {
        const cv::Point2d middle = probe.pixel + turned(probe.normal) * (lane_step * (lane - (lanes - 1) / 2.0));
        for (int step = -reach; step <= reach; ++step) {
            profile[step + reach] += read(middle + probe.normal * step) / static_cast<float>(lanes);
        }
    }
    return profile;
}

std::optional<Crossing> find_fall(std::span<const float> profile, int span) {
    const int size = static_cast<int>(profile.size());
    const int near = std::max(1, span / 3);
    int best = -1;
    float steepest = 0;
    for (int i = span; i < size - span; ++i) {
        if (const float fall = profile[i - near] - profile[i + near]; fall > steepest) {
            steepest = fall;
            best = i;
        }
    }
    const float height = best < 0 ? 0 : profile[best - span] - profile[best + span];
    if (height <= steepest / 2) {
        return std::nullopt;
    }
    // A sharp step with the same light under it lies where the edge does, whatever the blur.
    double light = -0.5;
    for (int i = best - span; i <= best + span; ++i) {
        light += (profile[i] - profile[best + span]) / height;
    }
    return Crossing{best - span + light - (size - 1) / 2.0, height};
}

std::optional<Crossing> find_trough(std::span<const float> profile, int span) {
    const int size = static_cast<int>(profile.size());
    int best = -1;
    float deepest = 0;
    for (int i = span; i < size - span; ++i) {
        if (const float depth = std::min(profile[i - span], profile[i + span]) - profile[i]; depth > deepest) {
            deepest = depth;
            best = i;
        }
    }
    if (best < 0) {
        return std::nullopt;
    }
    const float before = profile[best - span];
    const float after = profile[best + span];
    if (std::abs(before - after) > 0.2F * std::max(before, after)) {
        return std::nullopt;
    }
    double mass = 0;
    double moment = 0;
    for (int i = -span; i <= span; ++i) {
        const double depth = std::max(0.0F, (before + after) / 2 - profile[best + i] - 0.15F * deepest);
        mass += depth;
        moment += depth * i;
    }
    return Crossing{best + moment / mass - (size - 1) / 2.0, deepest};
}

EdgeShape measure_edge_shape(const FramePair& frames, std::span<const Probe> probes, double reach,
                             std::optional<double> nominal_gap) {
    constexpr std::size_t zones = 5;
    constexpr std::size_t probes_per_zone = 120;
    std::vector<Probe> sorted(probes.begin(), probes.end());
    std::ranges::sort(sorted, {}, [](const Probe& probe) { return probe.pixel.x; });
    std::vector<double> blurs;
    std::vector<double> gaps;
    for (std::size_t zone = 0; zone < zones; ++zone) {
        std::vector<Probe> chosen;
        const std::size_t stride = sorted.size() / (zones * probes_per_zone) + 1;
        for (std::size_t i = zone * sorted.size() / zones; i < (zone + 1) * sorted.size() / zones; i += stride) {
            chosen.push_back(sorted[i]);
        }
        const cv::Vec4d fit =
            fitted_profile(pooled_profile(frames, chosen, reach, nominal_gap.has_value()), reach, nominal_gap);
        blurs.push_back(fit[0]);
        gaps.push_back(fit[3]);
    }
    const auto [sharpest, softest] = std::ranges::minmax(blurs);
    return {{median(blurs), (softest - sharpest) / 2}, nominal_gap ? median(gaps) : 0};
}

double scatter_about(const PanelMap& map, std::span<const EdgeMatch> matches) {
    std::vector<double> misses;
    for (const EdgeMatch& match : matches) {
        misses.push_back(map.miss(match));
    }
    return spread_about(misses, 0.0);
}

}  // namespace lcdqa::inspection::vision
