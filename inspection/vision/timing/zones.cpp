#include "inspection/vision/timing/zones.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <opencv2/imgproc.hpp>

#include "common/error.hpp"
#include "common/image/image_mat.hpp"
#include "common/message/say.hpp"
#include "inspection/vision/core/light.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::timing {
namespace {

/// This makes a zone about a millimetre wide, so that a blinking character fills several.
constexpr int zones_along_view = 96;
/// This quantile stands for the brightest zones. It ignores a glint that covers less than 2 % of the view.
constexpr double best_zones = 0.98;

void require_alike(const Zones& a, const Zones& b) {
    if (a.size() != b.size()) {
        throw common::InputError(
            say<"the images of a timed series are not all of one size", "时间序列中的图像尺寸不一致">());
    }
}

/// Measures the backlight through the zones that no element covers. On negative glass these are dark, so it cannot.
class BacklightMonitor {
public:
    BacklightMonitor(const Zones& before, const Zones& after) : before_(before) {
        // Zones with less than this share of the bright level show the bezel or dark glass, where ratios are noisy.
        constexpr float lit_share = 0.4F;
        // The outermost 3 % of the ratios are skipped, because they may be noise.
        constexpr double bare_quantile_when_darkening = 0.97;
        constexpr double bare_quantile_when_brightening = 0.03;
        // A larger change is taken to come from elements. No bare glass is lit then, and nothing is corrected.
        constexpr float min_backlight_gain = 0.6F;
        constexpr float max_backlight_gain = 1.6F;
        // A zone is bare glass when its ratio is this near to the backlight's. A wider range would include zones that
        // hold part of an element.
        constexpr float bare_within = 0.01F;
        const float lit = lit_share * std::max(bright_level(before), bright_level(after));
        std::vector<float> ratios;
        for (std::size_t zone = 0; zone < before.size(); ++zone) {
            if (std::max(before[zone], after[zone]) > lit) {
                ratios.push_back(after[zone] / std::max(before[zone], 1e-6F));
            }
        }
        // All elements change in the same direction, so bare glass has the ratios at the other end of the range.
        const float bare = vision::quantile(
            ratios, darkens(before, after) ? bare_quantile_when_darkening : bare_quantile_when_brightening);
        if (!(bare > min_backlight_gain && bare < max_backlight_gain)) {
            return;
        }
        for (std::size_t zone = 0; zone < before.size(); ++zone) {
            if (before[zone] > lit && std::abs(after[zone] / before[zone] - bare) < bare_within) {
                bare_.push_back(zone);
            }
        }
    }

    double gain(const Zones& view) const {
        double now = 0;
        double then = 0;
        for (const std::size_t zone : bare_) {
            now += view[zone];
            then += before_[zone];
        }
        return now > 0 ? now / then : 1;
    }

private:
    const Zones& before_;
    std::vector<std::size_t> bare_;
};

}  // namespace

Zones zones_of(const common::Image& image, double gamma) {
    if (image.empty()) {
        throw common::InputError(say<"an image of a timed series is empty", "时间序列中有一幅图像为空">());
    }
    const cv::Mat light = vision::linear_light(common::as_mat(image), vision::light_table(image.bits, gamma));
    const double scale = std::min(1.0, double{zones_along_view} / std::max(image.width, image.height));
    cv::Mat zones;
    cv::resize(light, zones, {cvCeil(image.width * scale), cvCeil(image.height * scale)}, 0, 0, cv::INTER_AREA);
    return {zones.ptr<float>(), zones.ptr<float>() + zones.total()};
}

float bright_level(const Zones& view) {
    return vision::quantile(view, best_zones);
}

bool picture_differs(const Zones& a, const Zones& b) {
    require_alike(a, b);
    // The change must be above the camera's noise, which matters in a dark view, and above what is left of the
    // backlight's changes, which grows with the light.
    constexpr float min_change_of_full_scale = 0.02F;
    constexpr float min_change_of_bright_level = 0.06F;
    const double gain = BacklightMonitor(a, b).gain(b);
    Zones change(a.size());
    for (std::size_t zone = 0; zone < a.size(); ++zone) {
        change[zone] = static_cast<float>(std::abs(b[zone] / gain - a[zone]));
    }
    return bright_level(change) > std::max(min_change_of_full_scale, min_change_of_bright_level * bright_level(a));
}

bool darkens(const Zones& before, const Zones& after) {
    return std::accumulate(after.begin(), after.end(), 0.0) < std::accumulate(before.begin(), before.end(), 0.0);
}

std::vector<double> progress_of(std::span<const Zones> views, const Zones& before, const Zones& after) {
    require_alike(before, after);
    const BacklightMonitor backlight(before, after);
    const double gain_after = backlight.gain(after);
    std::vector<double> direction(before.size());
    for (std::size_t zone = 0; zone < direction.size(); ++zone) {
        direction[zone] = after[zone] / gain_after - before[zone];
    }
    const double whole =
        std::max(std::inner_product(direction.begin(), direction.end(), direction.begin(), 0.0), 1e-12);
    const double start = std::inner_product(direction.begin(), direction.end(), before.begin(), 0.0);
    std::vector<double> progress;
    for (const Zones& view : views) {
        require_alike(before, view);
        progress.push_back(
            (std::inner_product(direction.begin(), direction.end(), view.begin(), 0.0) / backlight.gain(view) - start) /
            whole);
    }
    return progress;
}

}  // namespace lcdqa::inspection::timing
