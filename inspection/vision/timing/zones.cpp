#include "inspection/vision/timing/zones.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <opencv2/imgproc.hpp>

#include "common/error.hpp"
#include "common/image/image_mat.hpp"
#include "inspection/vision/core/light.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::timing {
namespace {

// About a millimetre each, so that a blinking character fills several.
constexpr int zones_along_view = 96;
constexpr double best_zones = 0.98;

void require_alike(const Zones& a, const Zones& b) {
    if (a.size() != b.size()) {
        throw common::InputError("the images of a timed series are not all of one size");
    }
}

/// Watches the backlight through the zones that no element covers. Negative glass has none that are lit.
class BacklightWatch {
public:
    BacklightWatch(const Zones& before, const Zones& after) : before_(before) {
        const float lit = 0.4F * std::max(bright_level(before), bright_level(after));
        std::vector<float> ratios;
        for (std::size_t zone = 0; zone < before.size(); ++zone) {
            if (std::max(before[zone], after[zone]) > lit) {
                ratios.push_back(after[zone] / std::max(before[zone], 1e-6F));
            }
        }
        // Elements all move one way, so the bare glass is at the end of the range that is nearer to no change.
        const float bare = vision::quantile(ratios, darkens(before, after) ? 0.97 : 0.03);
        if (!(bare > 0.6F && bare < 1.6F)) {
            return;
        }
        for (std::size_t zone = 0; zone < before.size(); ++zone) {
            if (before[zone] > lit && std::abs(after[zone] / before[zone] - bare) < 0.01F) {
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
        throw common::InputError("an image of a timed series is empty");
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
    const double gain = BacklightWatch(a, b).gain(b);
    Zones change(a.size());
    for (std::size_t zone = 0; zone < a.size(); ++zone) {
        change[zone] = static_cast<float>(std::abs(b[zone] / gain - a[zone]));
    }
    return bright_level(change) > std::max(0.02F, 0.06F * bright_level(a));
}

bool darkens(const Zones& before, const Zones& after) {
    return std::accumulate(after.begin(), after.end(), 0.0) < std::accumulate(before.begin(), before.end(), 0.0);
}

std::vector<double> progress_of(std::span<const Zones> views, const Zones& before, const Zones& after) {
    require_alike(before, after);
    const BacklightWatch backlight(before, after);
    const double gain_after = backlight.gain(after);
    std::vector<double> way(before.size());
    for (std::size_t zone = 0; zone < way.size(); ++zone) {
        way[zone] = after[zone] / gain_after - before[zone];
    }
    const double whole = std::max(std::inner_product(way.begin(), way.end(), way.begin(), 0.0), 1e-12);
    const double start = std::inner_product(way.begin(), way.end(), before.begin(), 0.0);
    std::vector<double> progress;
    for (const Zones& view : views) {
        require_alike(before, view);
        progress.push_back(
            (std::inner_product(way.begin(), way.end(), view.begin(), 0.0) / backlight.gain(view) - start) / whole);
    }
    return progress;
}

}  // namespace lcdqa::inspection::timing
