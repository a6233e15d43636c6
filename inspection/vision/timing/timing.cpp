#include "inspection/vision/timing/timing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <ratio>

#include "common/message/say.hpp"
#include "inspection/catalogue/measurements.hpp"
#include "inspection/catalogue/steps.hpp"
#include "inspection/criteria/judge.hpp"
#include "inspection/vision/timing/response.hpp"
#include "inspection/vision/timing/zones.hpp"
#include "modules/controllers/controllers.hpp"

namespace lcdqa::inspection {
namespace {

using timing::Zones;

const Series* series_of_kind(std::span<const Series> series, SeriesKind kind) {
    const auto found = std::ranges::find(series, kind, &Series::kind);
    return found == series.end() || found->images.empty() ? nullptr : &*found;
}

std::vector<Zones> series_views(const Series& series, double gamma) {
    std::vector<Zones> views;
    for (const TimedImage& timed : series.images) {
        const TimedImage& first = series.images.front();
        if (timed.image.width != first.image.width || timed.image.height != first.image.height) {
            throw common::InputError(
                say<"the images of a timed series are not all of one size", "时间序列中的图像尺寸不一致">());
        }
        views.push_back(timing::zones_of(timed.image, gamma));
    }
    if (!std::ranges::is_sorted(series.images, {}, &TimedImage::time)) {
        throw common::InputError(
            say<"the images of a timed series are not in the order of their times", "时间序列中的图像未按时间排序">());
    }
    return views;
}

bool series_long_enough(const Series& series, const modules::Module& module) {
    // The times are those of the exposures' middles, and the first may have waited for the camera.
    const common::Duration span = series.images.back().time - series.images.front().time + series.exposure;
    // More than half of a cycle holds both a bright and a dark part, so a series may be somewhat short.
    using MinShare = std::ratio<2, 3>;
    return std::ssize(series.images) >= least_series_images &&
           span >= series_length(series.kind, module) * MinShare::num / MinShare::den;
}

/// `opposite` is the series that goes the other way, and so begins where this one should end.
Measurement judge_response(const Measured<common::Milliseconds>& what, const modules::Module& module,
                           const Series* series, const Series* opposite, double gamma) {
    if (series == nullptr || series->images.size() < timing::min_transition_images) {
        return not_measured(what, module, say<"needs a timed series of images", "需要时间序列图像">());
    }
    const std::vector<Zones> views = series_views(*series, gamma);
    if (!timing::picture_differs(views.front(), views.back())) {
        return not_measured(what, module, say<"the picture did not change", "画面没有变化">());
    }
    timing::Transition transition{.exposure_seconds = common::to_seconds(series->exposure)};
    for (const TimedImage& timed : series->images) {
        transition.seconds.push_back(common::to_seconds(timed.time));
    }
    transition.progress = timing::progress_of(views, views.front(), views.back());
    // With less than this still to come, the last image is the better end level: it is nearer in time than the other
    // series, so the backlight has drifted less.
    constexpr double negligible_remainder = 0.002;
    if (opposite != nullptr && series->exposure == opposite->exposure &&
        transition.still_to_come() > negligible_remainder) {
        const Zones end = timing::zones_of(opposite->images.front().image, gamma);
        transition.end_known = end.size() == views.front().size() && timing::picture_differs(views.front(), end);
        if (transition.end_known) {
            transition.progress = timing::progress_of(views, views.front(), end);
        }
    }
    const timing::ResponseTime response = timing::response_time(transition);
    Measurement measurement = judge(what, response.time, module, response.uncertainty);
    if (response.method == timing::ResponseTime::Method::fitted) {
        measurement.note =
            say<"from a fitted curve: the camera is slow for this glass", "由拟合曲线得出：相机对此显示屏而言太慢">();
    } else if (response.method == timing::ResponseTime::Method::extrapolated) {
        measurement.note =
            say<"extrapolated: the crystal was still moving when the series ended", "外推值：序列结束时液晶仍在变化">();
    }
    return measurement;
}

Measurement judge_flicker(const Series* series, const modules::Module& module, double gamma) {
    const Measured<common::Percent>& what = measured::backlight_flicker;
    if (series == nullptr || !series_long_enough(*series, module)) {
        return not_measured(what, module,
                            series ? say<"the steady series is too short", "静态画面的序列太短">()
                                   : say<"needs a timed series of images", "需要时间序列图像">());
    }
    const std::vector<Zones> views = series_views(*series, gamma);
    Zones mean(views.front().size());
    for (const Zones& view : views) {
        std::ranges::transform(view, mean, mean.begin(),
                               [&](float light, float sum) { return sum + light / static_cast<float>(views.size()); });
    }
    // This share of full scale is about one step of a linear 8-bit camera. Below it, rounding hides any flicker.
    constexpr float min_flicker_light = 0.005F;
    const float bright = timing::bright_level(mean);
    if (bright < min_flicker_light) {
        return not_measured(what, module, say<"there is too little light to judge", "光线太弱，无法判定">());
    }
    // Odd and even zones see the same flicker, so the difference between them measures the noise.
    std::vector<double> levels;
    double noise = 0;
    for (const Zones& view : views) {
        std::array<double, 2> seen{};
        std::array<double, 2> usual{1e-12, 1e-12};
        for (std::size_t zone = 0; zone < view.size(); ++zone) {
            const double weight = std::pow(mean[zone] / bright, 2);
            seen[zone % 2] += weight * view[zone];
            usual[zone % 2] += weight * mean[zone];
        }
        levels.push_back((seen[0] + seen[1]) / (usual[0] + usual[1]));
        noise = std::max(noise, std::abs(seen[0] / usual[0] - seen[1] / usual[1]));
    }
    const auto [dimmest, brightest] = std::ranges::minmax(levels);
    const double flicker = brightest - dimmest;
    // On average, n random samples miss 2 / (n + 1) of an evenly spread range. Even many images miss a little, because
    // each exposure averages the light.
    constexpr double min_missed_share = 0.05;
    const double missed = std::max(min_missed_share, 2 / static_cast<double>(levels.size() + 1));
    return judge(what, common::Percent(100 * flicker), module, common::Percent(100 * (noise + missed * flicker)));
}

/// A zone blinks when it both brightens and dims. A zone that is still settling from the last pattern does only one.
bool any_zone_blinks(const std::vector<Zones>& views) {
    if (std::ssize(views) < least_series_images) {
        return false;
    }
    // A blink must change a zone by this share of its light, both up and down. A lower value would accept a flickering
    // backlight, and a higher one would miss a zone that the elements fill only partly.
    constexpr float min_depth = 0.2F;
    // The change must also reach this share of full scale, so that noise in a dark zone does not count.
    constexpr float min_change = 0.03F;
    // A blinking character fills several zones, so a change in only one is not accepted.
    constexpr int min_blinking_zones = 2;
    int blinking = 0;
    for (std::size_t zone = 0; zone < views.front().size(); ++zone) {
        float lowest = views.front()[zone];
        float highest = lowest;
        float up = 0;
        float down = 0;
        for (const Zones& view : views) {
            lowest = std::min(lowest, view[zone]);
            highest = std::max(highest, view[zone]);
            up = std::max(up, view[zone] - lowest);
            down = std::max(down, highest - view[zone]);
        }
        blinking += std::min(up, down) > std::max(min_depth * highest, min_change) ? 1 : 0;
    }
    return blinking >= min_blinking_zones;
}

void judge_blink(const Series& series, const modules::Module& module, double gamma, SeriesFindings& findings) {
    Step step{.name = steps::blink, .outcome = Outcome::not_run};
    if (any_zone_blinks(series_views(series, gamma))) {
        step.outcome = Outcome::pass;
    } else if (!series_long_enough(series, module)) {
        step.note = say<"the series is too short to hold a blink", "序列太短，不足一个闪烁周期">();
    } else {
        step.outcome = Outcome::fail;
        step.note = say<"nothing blinked in {:.1f} s", "{} s 内没有闪烁">(
            common::to_seconds(series.images.back().time - series.images.front().time));
        findings.defects.push_back({.kind = DefectKind::malfunction, .detail = step.note});
    }
    findings.steps.push_back(std::move(step));
}

}  // namespace

SeriesFindings judge_series(std::span<const Series> series, const modules::Module& module, const Optics& optics) {
    const Series* rise = series_of_kind(series, SeriesKind::rise);
    const Series* fall = series_of_kind(series, SeriesKind::fall);
    SeriesFindings findings;
    findings.measurements = {judge_response(measured::rise_time, module, rise, nullptr, optics.gamma),
                             judge_response(measured::fall_time, module, fall, rise, optics.gamma),
                             judge_flicker(series_of_kind(series, SeriesKind::steady), module, optics.gamma)};
    if (const Series* blink = series_of_kind(series, SeriesKind::blink)) {
        judge_blink(*blink, module, optics.gamma, findings);
    }
    return findings;
}

void BlinkWatch::add(const common::Image& image) {
    views_.push_back(timing::zones_of(image, gamma_));
}

bool BlinkWatch::blinked() const {
    return any_zone_blinks(views_);
}

common::Duration series_length(SeriesKind kind, const modules::Module& module) {
    // This is a whole cycle at 5 Hz. A slower change is not seen as flicker.
    constexpr std::chrono::milliseconds slowest_flicker_cycle(200);
    switch (kind) {
        case SeriesKind::steady: return slowest_flicker_cycle;
        case SeriesKind::blink: return modules::controller_type(module).capabilities.blink_cycle;
        case SeriesKind::rise:
        case SeriesKind::fall: break;
    }
    return module.optical.settle;
}

}  // namespace lcdqa::inspection
