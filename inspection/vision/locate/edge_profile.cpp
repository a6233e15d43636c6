#include "inspection/vision/locate/edge_profile.hpp"

#include <algorithm>
#include <array>

#include <opencv2/core/utility.hpp>

#include "inspection/vision/core/least_squares.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

constexpr double bins_per_pixel = 4;

std::vector<PooledProfile::Bin> pooled_swing(const FramePair& frames, std::span<const Probe> probes, double reach,
                                             bool gaps) {
    // Further out than this share of the reach, the profile has the element's own level.
    constexpr double plateau = 0.7;
    PooledProfile pooled(reach);
    std::vector<std::pair<double, float>> pixels;
    for (const Probe& probe : probes) {
        double full = 0;
        int count = 0;
        pixels.clear();
        for_pixels_across(probe, reach, frames.bounds(), [&](cv::Point pixel, double distance) {
            pixels.emplace_back(distance, frames.swing_at(pixel));
            if ((gaps ? std::abs(distance) : -distance) > plateau * reach) {
                full += pixels.back().second;
                ++count;
            }
        });
        if (full > 0) {
            for (const auto& [distance, swing] : pixels) {
                pooled.add(distance, swing * static_cast<float>(count / full));
            }
        }
    }
    return pooled.bins();
}

/// What is fitted to a profile. An edge has no gap.
enum ProfileParameter { fit_sigma, fit_place, fit_level, fit_gap, fit_skirt, profile_parameters };
using ProfileFit = cv::Vec<double, profile_parameters>;

ProfileFit fitted_profile(const std::vector<PooledProfile::Bin>& profile, const ProfileFit& start,
                          const ProfileFit& most_step, double reach, bool gaps) {
    // A lens with more of its light in the skirt than this has no core to speak of.
    constexpr double most_skirt = 0.3;
    const auto errors = [&](const ProfileFit& p, const auto& take) {
        const Blur blur{.sigma = p[fit_sigma], .skirt = p[fit_skirt]};
        // An edge is fitted by its slope, which has the shape of a thin line. So both give the same figure for a blur
        // that is not quite a Gaussian.
        constexpr auto pixel = static_cast<std::size_t>(bins_per_pixel);
        for (std::size_t i = 0; i + (gaps ? 0 : pixel) < profile.size(); ++i) {
            const double from = profile[i].distance - p[fit_place];
            if (gaps) {
                take(p[fit_level] * (1 - blur.bar(from, p[fit_gap])) - profile[i].level);
            } else {
                const double run = profile[i + pixel].distance - profile[i].distance;
                take(p[fit_level] * blur.bar(from + run / 2, run) - (profile[i].level - profile[i + pixel].level));
            }
        }
    };
    return least_squares(start, most_step, errors, [&](ProfileFit& p) {
        p[fit_sigma] = std::clamp(p[fit_sigma], Blur::sharpest, std::max(reach, Blur::sharpest));
        p[fit_skirt] = std::clamp(p[fit_skirt], -most_skirt, most_skirt);
    });
}

/// The probes in columns and rows of equal number.
std::vector<std::vector<Probe>> probe_zones(std::span<const Probe> probes) {
    constexpr std::size_t columns = 5;
    // With fewer probes than this, the blur of a zone is less sure than a few per cent.
    constexpr std::size_t fewest_in_zone = 40;
    constexpr std::size_t enough_in_zone = 80;
    constexpr std::size_t most_rows = 3;
    const std::size_t rows = std::clamp<std::size_t>(probes.size() / (columns * fewest_in_zone), 1, most_rows);
    std::vector<Probe> sorted(probes.begin(), probes.end());
    std::ranges::sort(sorted, {}, [](const Probe& probe) { return probe.pixel.x; });
    std::vector<std::vector<Probe>> zones;
    for (std::size_t column = 0; column < columns; ++column) {
        const std::span strip(sorted.data() + column * sorted.size() / columns, sorted.size() / columns);
        std::ranges::sort(strip, {}, [](const Probe& probe) { return probe.pixel.y; });
        for (std::size_t row = 0; row < rows; ++row) {
            std::vector<Probe>& zone = zones.emplace_back();
            const std::size_t stride = std::max<std::size_t>(1, strip.size() / (rows * enough_in_zone));
            for (std::size_t i = row * strip.size() / rows; i < (row + 1) * strip.size() / rows; i += stride) {
                zone.push_back(strip[i]);
            }
        }
    }
    return zones;
}

}  // namespace

PooledProfile::PooledProfile(double reach)
    : reach_(reach), values_(static_cast<std::size_t>(2 * reach * bins_per_pixel) + 1), distances_(values_.size()) {}

void PooledProfile::add(double distance, float value) {
    if (std::abs(distance) < reach_) {
        const auto bin = static_cast<std::size_t>((distance + reach_) * bins_per_pixel);
        values_[bin].push_back(value);
        distances_[bin] += distance;
    }
}

std::vector<PooledProfile::Bin> PooledProfile::bins() {
    std::vector<Bin> bins;
    for (std::size_t bin = 0; bin < values_.size(); ++bin) {
        if (const auto count = static_cast<double>(values_[bin].size()); count > 0) {
            bins.push_back({distances_[bin] / count, inlier_mean(values_[bin]), count});
        }
    }
    return bins;
}

void for_pixels_across(const Probe& probe, double reach, cv::Rect image,
                       const std::function<void(cv::Point pixel, double distance)>& take) {
    constexpr double half_width = 2.5;
    const cv::Point2d half(std::abs(probe.normal.x) * reach + std::abs(probe.normal.y) * half_width + 1,
                           std::abs(probe.normal.y) * reach + std::abs(probe.normal.x) * half_width + 1);
    const cv::Rect area = cv::Rect(cv::Point(probe.pixel - half), cv::Point(probe.pixel + half)) & image;
    for (int y = area.y; y < area.br().y; ++y) {
        for (int x = area.x; x < area.br().x; ++x) {
            const cv::Point2d from = cv::Point2d(x, y) - probe.pixel;
            const double distance = from.dot(probe.normal);
            if (std::abs(distance) < reach && std::abs(from.cross(probe.normal)) < half_width) {
                take({x, y}, distance);
            }
        }
    }
}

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
    // Between dots that differ by more than this share, the trough is not in the middle of the gap.
    constexpr float most_imbalance = 0.2F;
    // The shallow rim of the trough is mostly noise, and is left out of its centre.
    constexpr float rim_share = 0.15F;
    const float before = profile[best - span];
    const float after = profile[best + span];
    if (std::abs(before - after) > most_imbalance * std::max(before, after)) {
        return std::nullopt;
    }
    double mass = 0;
    double moment = 0;
    for (int i = -span; i <= span; ++i) {
        const double depth = std::max(0.0F, (before + after) / 2 - profile[best + i] - rim_share * deepest);
        mass += depth;
        moment += depth * i;
    }
    return Crossing{best + moment / mass - (size - 1) / 2.0, deepest};
}

EdgeShape measure_edge_shape(const FramePair& frames, std::span<const Probe> probes, double reach,
                             std::optional<double> nominal_gap) {
    const bool gaps = nominal_gap.has_value();
    const std::vector<std::vector<Probe>> zones = probe_zones(probes);
    std::vector<std::vector<PooledProfile::Bin>> profiles(zones.size());
    std::vector<ProfileFit> fits(zones.size());
    const ProfileFit start(std::max(0.8, reach / 6), 0, 1, nominal_gap.value_or(0), 0);
    ProfileFit most_step(0.3 * start[fit_sigma], 0.4, 0.2, gaps ? 0.4 : 0, 0.08);
    cv::parallel_for_({0, static_cast<int>(zones.size())}, [&](const cv::Range& some) {
        for (int zone = some.start; zone < some.end; ++zone) {
            profiles[zone] = pooled_swing(frames, zones[zone], reach, gaps);
            fits[zone] = fitted_profile(profiles[zone], start, most_step, reach, gaps);
        }
    });
    const auto usual = [&fits](ProfileParameter parameter) {
        std::vector<double> values;
        std::ranges::transform(fits, std::back_inserter(values), [=](const ProfileFit& fit) { return fit[parameter]; });
        return median(values);
    };
    // The skirt and the gap are the same everywhere. With them held, each zone's blur is much surer.
    EdgeShape shape{.skirt = usual(fit_skirt), .gap = usual(fit_gap)};
    most_step[fit_skirt] = 0;
    most_step[fit_gap] = shape.skirt > 0 ? 0 : most_step[fit_gap];
    for (std::size_t zone = 0; zone < zones.size(); ++zone) {
        fits[zone][fit_skirt] = std::max(shape.skirt, 0.0);
        fits[zone][fit_gap] = shape.gap;
        fits[zone] = fitted_profile(profiles[zone], fits[zone], most_step, reach, gaps);
        cv::Point2d middle;
        for (const Probe& probe : zones[zone]) {
            middle += probe.pixel / static_cast<double>(zones[zone].size());
        }
        shape.blurs.push_back({middle, fits[zone][fit_sigma]});
    }
    shape.gap = usual(fit_gap);
    return shape;
}

double scatter_about(const PanelMap& map, std::span<const EdgeMatch> matches) {
    std::vector<double> misses;
    for (const EdgeMatch& match : matches) {
        misses.push_back(map.miss(match));
    }
    return spread_about(misses, 0.0);
}

}  // namespace lcdqa::inspection::vision
