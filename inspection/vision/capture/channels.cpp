#include "inspection/vision/capture/channels.hpp"

#include <algorithm>
#include <numeric>

#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// A channel is left out when driving changes it by less than this share of what it does in the best channel.
constexpr float least_share_of_best_modulation = 0.6F;
/// A channel with less than this share of the brightest one's light is mostly noise, and says nothing of contrast.
constexpr double least_share_of_brightest = 0.15;

Exposure exposure_of_both(const FramePair& frames, cv::Rect area, int channel) {
    const ExposureZone zone{area.x, area.y, area.width, area.height, channel};
    const Exposure off = measure_exposure(frames.off.image(), zone);
    const Exposure on = measure_exposure(frames.on.image(), zone);
    return {std::max(off.bright, on.bright), 0, std::max(off.saturated, on.saturated)};
}

/// For each channel, the change that driving makes on the elements, as a share of their bright state.
cv::Vec3f channel_modulations(const FramePair& frames, cv::Rect area) {
    constexpr double enough_pixels = 10'000;
    // Segments cover a tenth of the glass or more, so the places that change most are all on elements.
    constexpr double on_elements_quantile = 0.95;
    const std::array single{frames.through({1, 0, 0}), frames.through({0, 1, 0}), frames.through({0, 0, 1})};
    const int step = std::max(1, static_cast<int>(std::sqrt(area.area() / enough_pixels)));
    std::vector<cv::Point> pixels;
    std::vector<float> changes;
    for (int y = area.y; y < area.br().y; y += step) {
        for (int x = area.x + y / step % step; x < area.br().x; x += step) {
            pixels.emplace_back(x, y);
            changes.push_back(
                std::abs(single[0].swing_at({x, y}) + single[1].swing_at({x, y}) + single[2].swing_at({x, y})));
        }
    }
    const float least = quantile(changes, on_elements_quantile);
    cv::Vec3f modulations;
    for (int channel = 0; channel < 3; ++channel) {
        double change = 0;
        double bright = 1e-9;
        for (std::size_t i = 0; i < pixels.size(); ++i) {
            if (changes[i] >= least) {
                change += single[channel].swing_at(pixels[i]);
                bright += std::max(single[channel].off.at(pixels[i]), single[channel].on.at(pixels[i]));
            }
        }
        modulations[channel] = static_cast<float>(std::abs(change) / bright);
    }
    return modulations;
}

}  // namespace

ChannelChoice choose_channels(const FramePair& frames, cv::Rect area) {
    if (frames.off.image().channels == 1 || frames.on.image().channels == 1) {
        return {.exposure = exposure_of_both(frames, area, 0)};
    }
    const std::array exposures{exposure_of_both(frames, area, 0), exposure_of_both(frames, area, 1),
                               exposure_of_both(frames, area, 2)};
    const cv::Vec3f modulations = channel_modulations(frames, area);
    const Exposure brightest = std::ranges::max(exposures, {}, &Exposure::bright);
    const auto has_light = [&](int channel) {
        return std::pow(exposures[channel].bright / brightest.bright, frames.off.gamma()) >= least_share_of_brightest;
    };
    float best = 0;
    for (int channel = 0; channel < 3; ++channel) {
        best = std::max(best, has_light(channel) ? modulations[channel] : 0);
    }
    // On a unit that shows nothing, no channel is better than another.
    best = best < least_modulation ? 0 : best;
    ChannelChoice choice{.weights = {}};
    for (int channel = 0; channel < 3; ++channel) {
        if (!exposures[channel].clipped() && modulations[channel] >= least_share_of_best_modulation * best) {
            choice.weights[channel] = luminance_weights[channel];
            choice.exposure.bright =
                std::max(choice.exposure.bright, has_light(channel) ? exposures[channel].bright : 0);
        }
    }
    if (choice.exposure.bright == 0) {
        return {.exposure = std::ranges::max(exposures, {}, &Exposure::saturated)};
    }
    const float total = std::accumulate(choice.weights.begin(), choice.weights.end(), 0.0F);
    std::ranges::for_each(choice.weights, [total](float& weight) { weight /= total; });
    return choice;
}

}  // namespace lcdqa::inspection::vision
