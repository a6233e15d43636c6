#include "inspection/vision/photometry/photometry.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include <opencv2/core.hpp>

#include "common/image/image_mat.hpp"
#include "inspection/criteria/judge.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

using common::Percent;
using common::Ratio;

constexpr const char* no_picture = "there is no picture to measure";

Measurement judged_contrast(const std::optional<Contrast>& contrast, const modules::Optical& optical,
                            const Reference* golden) {
    common::Limits<Ratio> limits = optical.contrast;
    std::string note;
    if (optical.contrast_of_golden && golden != nullptr) {
        const Ratio floor = golden->contrast * (optical.contrast_correlation * optical.contrast_of_golden->value / 100);
        limits.min = std::max(limits.min.value_or(floor), floor);
        note = fmt::format("at least {} % of the golden unit's", optical.contrast_of_golden->value);
    }
    if (!contrast) {
        return not_measured("contrast_ratio", limits, no_picture);
    }
    Measurement measurement = judge("contrast_ratio", contrast->ratio * optical.contrast_correlation, limits,
                                    contrast->uncertainty * optical.contrast_correlation);
    measurement.note = note;
    return measurement;
}

Measurement judged_colour(const std::optional<Chromaticity>& colour, const modules::Backlight& backlight,
                          const Reference* golden) {
    const std::string name = "backlight_colour_shift";
    if (!colour) {
        return not_measured(name, backlight.colour_shift, "there is no colour image");
    }
    if (golden == nullptr || !golden->colour) {
        return not_measured(name, backlight.colour_shift, "no golden unit has been taught in colour");
    }
    const Ratio shift(std::hypot(colour->red - golden->colour->red, colour->green - golden->colour->green));
    return judge(name, shift, backlight.colour_shift, Ratio(0.003));
}

std::optional<Chromaticity> colour_of_bright_parts(const common::Image& image, double gamma) {
    if (image.empty() || image.channels != 3) {
        return std::nullopt;
    }
    const cv::Mat mat = common::as_mat(image);
    const std::vector<float> table = light_table(image.bits, gamma);
    const int step = std::max(1, static_cast<int>(std::sqrt(static_cast<double>(mat.total()) / 40'000)));
    std::vector<cv::Vec3f> colours;
    std::vector<float> totals;
    bool grey = true;
    for (int y = 0; y < mat.rows; y += step) {
        for (int x = y / step % step; x < mat.cols; x += step) {
            const cv::Vec3w value = image.bits == 8 ? cv::Vec3w(mat.at<cv::Vec3b>(y, x)) : mat.at<cv::Vec3w>(y, x);
            const cv::Vec3f& colour = colours.emplace_back(table[value[0]], table[value[1]], table[value[2]]);
            totals.push_back(colour[0] + colour[1] + colour[2]);
            grey = grey && value[0] == value[1] && value[1] == value[2];
        }
    }
    if (grey) {
        return std::nullopt;
    }
    const float least = 0.6F * quantile(totals, 0.995);
    cv::Vec3d sum = cv::Vec3d::all(1e-9);
    for (std::size_t i = 0; i < colours.size(); ++i) {
        sum += totals[i] >= least ? cv::Vec3d(colours[i]) : cv::Vec3d();
    }
    sum /= sum[0] + sum[1] + sum[2];
    return Chromaticity{sum[2], sum[1]};
}

}  // namespace

std::optional<Contrast> measure_contrast(const UnitView& view, const modules::Bitmap& faulty) {
    const UnitModel& unit = *view.model;
    const LightImage& dim_frame = view.captured.negative() ? view.captured.off : view.captured.on;
    const std::vector<float>& bright = view.frames.negative() ? view.on_levels : view.off_levels;
    const std::vector<float>& dim = view.frames.negative() ? view.off_levels : view.on_levels;
    // Darkness over light, which stays finite however black the glass.
    std::vector<float> shares;
    std::vector<float> brights;
    std::vector<float> swings;
    for (int index = 0; index < std::ssize(bright); ++index) {
        const modules::Element element{index / faulty.columns(), index % faulty.columns()};
        if (unit.readable().at(element) && !faulty.at(element) && bright[index] > 0) {
            shares.push_back(dim[index] / bright[index]);
            brights.push_back(bright[index]);
            swings.push_back(unit.swing(index));
        }
    }
    if (shares.empty()) {
        return std::nullopt;
    }
    const double light = median(brights);
    const double share = inlier_mean(shares, 0.002F);
    // Rounding and the black level leave the dark state in uncertainty by a fraction of one grey level.
    const std::span<const float> table = dim_frame.table();
    const auto above = std::clamp(std::ranges::upper_bound(table, share * light), table.begin() + 1, table.end() - 1);
    const double dark_uncertainty = std::max(0.2 * (*above - *(above - 1)), 1e-4) / light;
    const double ratio = 1 / std::max(share, dark_uncertainty);
    return Contrast{Ratio(ratio), Ratio(ratio * std::hypot(0.02, dark_uncertainty * ratio)),
                    Percent(100 * quantile(swings, 0.01) / std::max(quantile(swings, 0.99), 0.01F))};
}

Percent measure_uniformity(const UnitView& view, modules::Size viewing_area) {
    constexpr int zones = 3;
    constexpr int places = 4 * zones;
    const cv::Point2d size = in_millimetres(viewing_area);
    std::map<std::pair<int, int>, std::vector<double>> in_zone;
    const auto read = [&](cv::Point2d mm) {
        const auto zone = [](double share) { return std::clamp(static_cast<int>(share * zones), 0, zones - 1); };
        in_zone[{zone(mm.x / size.x), zone(mm.y / size.y)}].push_back(
            view.model->backlight(pixel_of(view.glass.map, mm)));
    };
    if (view.frames.negative()) {
        // The backlight is seen only through driven elements.
        for (int element = 0; element < std::ssize(view.model->centres()); ++element) {
            if (view.model->swing(element) > 0.5F) {
                read(place_of(view.glass.map, view.model->centres()[element]));
            }
        }
    } else {
        for (int row = 0; row < places; ++row) {
            for (int column = 0; column < places; ++column) {
                read({(column + 0.5) * size.x / places, (row + 0.5) * size.y / places});
            }
        }
    }
    std::vector<double> light;
    light.reserve(in_zone.size());
    for (const auto& [zone, levels] : in_zone) {
        light.push_back(cv::mean(levels)[0]);
    }
    if (light.empty()) {
        return Percent(0);
    }
    const auto [dimmest, brightest] = std::ranges::minmax(light);
    return Percent(brightest > 0 ? 100 * std::max(dimmest, 0.0) / brightest : 0);
}

std::optional<Chromaticity> measure_colour(const UnitView& view, std::span<const Series> series, double gamma) {
    if (const std::optional<Chromaticity> colour = colour_of_bright_parts(view.captured.bright().image(), gamma)) {
        return colour;
    }
    const auto steady = std::ranges::find(series, SeriesKind::steady, &Series::kind);
    if (steady == series.end() || steady->images.empty()) {
        return std::nullopt;
    }
    return colour_of_bright_parts(steady->images.back().image, gamma);
}

std::vector<Measurement> judge_photometry(const Photometry& seen, const modules::Module& module,
                                          const Reference* golden) {
    const common::Limits<Percent> unlimited;
    return {judged_contrast(seen.contrast, module.optical, golden),
            seen.contrast ? judge("element_evenness", seen.contrast->evenness, unlimited, Percent(2))
                          : not_measured("element_evenness", unlimited, no_picture),
            seen.uniformity ? judge("backlight_uniformity", *seen.uniformity, module.backlight.uniformity, Percent(2))
                            : not_measured("backlight_uniformity", module.backlight.uniformity, no_picture),
            judged_colour(seen.colour, module.backlight, golden)};
}

}  // namespace lcdqa::inspection::vision
