#include "inspection/vision/marks/detection.hpp"

#include <algorithm>
#include <numbers>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/marks/faint_lines.hpp"

namespace lcdqa::inspection::vision {
namespace {

// A frame has about a million independent places, and noise passes six deviations once in a thousand million.
constexpr float sure_deviations = 6;
constexpr float faint_deviations = 3;
/// A line that is a millimetre long is sure to be followed when its ridge has this many deviations.
constexpr float ridge_deviations = 3.6F;
/// Marks are looked for down to this share of the peak of the faintest one that counts.
constexpr double wanted_share = 0.4;
/// The blend leaves this share of the ghosts in, which makes ridges of the gaps between dots.
constexpr float ghost_error = 0.05F;
/// However low the noise, the model is not better than this share of the light.
constexpr float least_permanent_threshold = 0.02F;
/// Elements cast shadows and mirror images of up to about this share of their swing on the glass beside them.
constexpr float least_driven_threshold = 0.16F;
/// The model misses this share of an edge's height even when the grid fits perfectly.
constexpr double edge_error_floor = 0.08;
/// An edge that is out of place by one blur changes the light by 0.4 of its height. Twice the scatter is allowed for.
constexpr double edge_error_per_blur = 0.8;
/// A stuck element's edge is in both frames, and its misfit is half as large again.
constexpr float stuck_edge_factor = 1.5F;
/// A stuck element's own level is known to this share.
constexpr float stuck_level_error = 0.05F;
/// Bare positive glass is bright in both frames, and so this much noisier than the elements.
constexpr float bare_noise_ratio = 1.5F;
/// Spots are taken to have at least this share of the contrast of an opaque one.
constexpr double assumed_strength = 0.5;
/// A pinhole is a gap in an electrode. The field reaches a little into it, and leaves it this share of the swing.
constexpr double pinhole_strength = 0.65;
/// A spot must span this many pixels for its size to be told from its strength.
constexpr double fewest_pixels_across = 2.4;

int smoothing_radius(double smoothing) {
    return cvCeil(2 * smoothing);
}

/// The noise of the two smoothed residuals, in the noisier parts of the viewing area.
cv::Vec2f residual_noise(const UnitModel& unit, const Sensitivity& sensitivity, const ViewingArea& area) {
    constexpr int side = 40;
    constexpr float working_swing = 0.75F;
    constexpr std::size_t enough_places = 47;
    // Not the very noisiest, which may be marks.
    constexpr double noisy_quantile = 0.75;
    std::vector<cv::Point2d> places;
    for (std::size_t element = 0; element < unit.centres().size(); ++element) {
        if (unit.swing(static_cast<int>(element)) > working_swing) {
            places.push_back(unit.centres()[element]);
        }
    }
    std::array<std::vector<float>, 2> noises{std::vector{0.0F}, std::vector{0.0F}};
    for (std::size_t i = 0; i < places.size(); i += places.size() / enough_places + 1) {
        const cv::Rect patch = grown({cv::Point(places[i]), cv::Size()}, side / 2) & area.bounds();
        if (patch.empty()) {
            continue;
        }
        const Residual left = unit.residual(patch);
        for (std::size_t which = 0; which < 2; ++which) {
            const cv::Mat smooth = sensitivity.smoothed(which == 0 ? left.permanent : left.driven);
            std::vector<float> values(smooth.begin<float>(), smooth.end<float>());
            noises[which].push_back(spread_about(values, median(values)));
        }
    }
    return {quantile(noises[0], noisy_quantile), quantile(noises[1], noisy_quantile)};
}

/// Marks the pixels of one band of rows that stand out.
class BandScan {
public:
    BandScan(const UnitModel& unit, const Glass& glass, const Sensitivity& sensitivity, cv::Rect band)
        : sensitivity_(sensitivity),
          band_(band),
          rim_(std::max(2, smoothing_radius(sensitivity.smoothing))),
          left_(unit.residual(grown(band, rim_))),
          permanent_(sensitivity.smoothed(left_.permanent)),
          driven_(sensitivity.smoothed(left_.driven)),
          edge_uncertainty_(static_cast<float>(edge_error_floor + edge_error_per_blur * glass.edge_scatter /
                                                                      std::max(1.0, glass.blur.usual().sigma))) {}

    /// Returns the pixels that are sure.
    std::vector<cv::Point> label(const ViewingArea& area, cv::Mat& labels) const {
        const float faint_permanent = sensitivity_.permanent.faint;
        const float faint_driven = sensitivity_.driven.faint;
        std::vector<cv::Point> sure;
        for (int y = band_.y; y < band_.br().y; ++y) {
            const int row = y - band_.y + rim_;
            const auto* const permanent = permanent_.ptr<float>(row);
            const auto* const driven = driven_.ptr<float>(row);
            const int end = area.columns(y).end - band_.x + rim_;
            for (int x = area.columns(y).start - band_.x + rim_; x < end; ++x) {
                if (std::abs(permanent[x]) < faint_permanent && std::abs(driven[x]) < faint_driven) {
                    continue;
                }
                const cv::Point pixel(x + band_.x - rim_, y);
                const auto [sense, is_sure] = judge({x, row});
                labels.at<std::uint8_t>(pixel) = static_cast<std::uint8_t>(sense);
                if (is_sure) {
                    sure.push_back(pixel);
                }
            }
        }
        return sure;
    }

    /// Fills the band's rows of the map, and returns its peaks.
    std::vector<cv::Point> map_ridges(RidgeMap& map) const {
        // Along the edge of a stuck element the residual has ridges of its own.
        constexpr float most_expected = 0.15F;
        const cv::Rect inner({rim_, rim_}, band_.size());
        cv::Mat levels = map.levels(band_);
        permanent_(inner).convertTo(levels, CV_8S, RidgeMap::per_unit);
        const float least = std::max(faint_deviations * sensitivity_.permanent.noise, sensitivity_.faintest_ridge);
        std::vector<cv::Point> peaks;
        for (int y = inner.y; y < inner.br().y; ++y) {
            const auto* const values = permanent_.ptr<float>(y);
            for (int x = inner.x; x < inner.br().x; ++x) {
                if (std::abs(values[x]) < least) {
                    continue;
                }
                const auto under = [&](int across, int down) {
                    return std::abs(permanent_.at<float>(y + down, x + across)) <= std::abs(values[x]);
                };
                if (std::abs(left_.expected.at<cv::Vec2f>(y, x)[0]) > most_expected) {
                    levels.at<std::int8_t>(y - rim_, x - rim_) = 0;
                } else if (under(-1, 0) && under(1, 0) && under(0, -1) && under(0, 1)) {
                    peaks.push_back(cv::Point(x, y) - inner.tl() + band_.tl());
                }
            }
        }
        return peaks;
    }

private:
    /// The model is least certain where it changes fastest, and drive is uncertain under a permanent mark.
    std::pair<Sense, bool> judge(cv::Point place) const {
        cv::Vec2f least = left_.expected.at<cv::Vec2f>(place);
        cv::Vec2f most = least;
        for (const cv::Point step : {cv::Point(2, 0), {-2, 0}, {0, 2}, {0, -2}, {2, 2}, {-2, 2}, {2, -2}, {-2, -2}}) {
            const auto& near = left_.expected.at<cv::Vec2f>(place + step);
            least = {std::min(least[0], near[0]), std::min(least[1], near[1])};
            most = {std::max(most[0], near[0]), std::max(most[1], near[1])};
        }
        const float permanent = permanent_.at<float>(place);
        const float driven = driven_.at<float>(place);
        const float mark = std::abs(permanent) - stuck_edge_factor * edge_uncertainty_ * (most[0] - least[0]) -
                           stuck_level_error * std::abs(most[0]);
        if (mark >= sensitivity_.permanent.faint) {
            return {permanent > 0 ? Sense::like_driven : Sense::unlike_driven, mark >= sensitivity_.permanent.sure};
        }
        const float noise_ratio = bare_noise_ratio - (bare_noise_ratio - 1) * std::clamp(most[1], 0.0F, 1.0F);
        const float lack =
            (std::abs(driven) - edge_uncertainty_ * (most[1] - least[1]) - std::abs(permanent)) / noise_ratio;
        if (lack >= sensitivity_.driven.faint) {
            return {driven > 0 ? Sense::hole : Sense::excess, lack >= sensitivity_.driven.sure};
        }
        return {Sense::none, false};
    }

    const Sensitivity& sensitivity_;
    cv::Rect band_;
    int rim_;
    Residual left_;
    cv::Mat permanent_;
    cv::Mat driven_;
    float edge_uncertainty_;
};

/// Labels the pixels along each faint line, which joins those of its pieces that stood out by themselves.
void label_ridges(const std::vector<Ridge>& ridges, const ViewingArea& area, cv::Mat& labels,
                  std::vector<cv::Point>& sure) {
    for (const Ridge& ridge : ridges) {
        const auto label = static_cast<std::uint8_t>(ridge.positive ? Sense::like_driven : Sense::unlike_driven);
        for (std::size_t i = 1; i < ridge.path.size(); ++i) {
            cv::LineIterator step(labels, ridge.path[i - 1], ridge.path[i], 4);
            for (int pixel = 0; pixel < step.count; ++pixel, ++step) {
                if (area.contains(step.pos())) {
                    labels.at<std::uint8_t>(step.pos()) = label;
                    sure.push_back(step.pos());
                }
            }
        }
    }
}

}  // namespace

cv::Mat Sensitivity::smoothed(const cv::Mat& residual) const {
    const cv::Mat kernel = cv::getGaussianKernel(2 * smoothing_radius(smoothing) + 1, smoothing, CV_32F);
    cv::Mat smooth;
    cv::sepFilter2D(residual, smooth, CV_32F, kernel, kernel);
    return smooth;
}

Sensitivity find_sensitivity(const UnitModel& unit, const Glass& glass, const ViewingArea& area,
                             const Criteria& criteria) {
    const cv::Point2d middle = cv::Point2d(area.bounds().tl() + area.bounds().br()) / 2;
    const common::Millimetres pitch = glass.map.pixel_pitch(glass.map.to_panel(pixel_point(middle)));
    // Smoothing by as much as the blur is best for small marks. Much less does nothing, and more joins neighbours.
    constexpr double least_smoothing = 0.7;
    constexpr double most_smoothing = 1.5;
    Sensitivity sensitivity{.smoothing = std::clamp(glass.blur.usual().sigma, least_smoothing, most_smoothing)};
    const cv::Vec2f noise = residual_noise(unit, sensitivity, area);

    // The peaks that the faintest marks to count would have, after the softest part of the lens and the smoothing.
    const Blur blur = glass.blur.softest();
    const double spread = std::hypot(blur.sigma, sensitivity.smoothing);
    const double peak_per_pixel = Blur{.sigma = spread, .skirt = blur.skirt}.bar(0, 1);
    const double radius = criteria.ignored_diameter / pitch / 2;
    const double spot_peak = assumed_strength * (1 - std::exp(-radius * radius / (2 * spread * spread)));
    const auto wanted =
        static_cast<float>(wanted_share * std::min(spot_peak, criteria.ignored_width / pitch * peak_per_pixel));
    const auto threshold = [](float deviation, float level) {
        const float sure = std::max(sure_deviations * deviation, level);
        return Threshold{deviation, std::max(faint_deviations * deviation, sure / 2), sure};
    };
    sensitivity.permanent = threshold(noise[0], std::max(wanted, least_permanent_threshold));
    sensitivity.driven = threshold(noise[1], least_driven_threshold);
    const float faintest_ridge = wanted + ghost_error * std::abs(unit.ghosting());
    const float line_peak = std::min(sensitivity.permanent.sure, std::max(ridge_deviations * noise[0], faintest_ridge));
    sensitivity.faintest_ridge = sure_deviations * noise[0] > faintest_ridge ? faintest_ridge : 0;

    // A spot is sure to be seen when it is two deviations above the threshold.
    const double least_spot_peak = std::max((sensitivity.permanent.sure + 2 * noise[0]) / assumed_strength,
                                            (sensitivity.driven.sure + 2 * noise[1]) / pinhole_strength);
    const double spot = 2 * spread * std::sqrt(-2 * std::log(1 - std::min(least_spot_peak, 0.999)));
    sensitivity.resolution = {.pixel_pitch = pitch,
                              .smallest_spot = pitch * std::max(spot, fewest_pixels_across),
                              .thinnest_line = pitch * (line_peak / peak_per_pixel)};
    return sensitivity;
}

std::vector<cv::Point> take_joined(cv::Mat& labels, cv::Point seed, std::uint8_t taken) {
    const cv::Rect whole(0, 0, labels.cols, labels.rows);
    const std::uint8_t label = std::exchange(labels.at<std::uint8_t>(seed), taken);
    std::vector<cv::Point> pixels{seed};
    for (std::size_t next = 0; next < pixels.size(); ++next) {
        const cv::Rect around = grown({pixels[next], cv::Size(1, 1)}, 1) & whole;
        for (int y = around.y; y < around.br().y; ++y) {
            for (int x = around.x; x < around.br().x; ++x) {
                if (labels.at<std::uint8_t>(y, x) == label) {
                    labels.at<std::uint8_t>(y, x) = taken;
                    pixels.emplace_back(x, y);
                }
            }
        }
    }
    return pixels;
}

Detections detect_marks(const UnitModel& unit, const Glass& glass, const ViewingArea& area,
                        const Sensitivity& sensitivity, cv::Size image) {
    // Bands are small enough for their working copies to stay in the cache.
    constexpr int band_rows = 40;
    constexpr std::uint8_t taken = 255;
    const cv::Rect bounds = area.bounds();
    Detections found{.taken = cv::Mat::zeros(image, CV_8U)};
    std::vector<std::vector<cv::Point>> sure((bounds.height + band_rows - 1) / band_rows);
    std::vector<std::vector<cv::Point>> peaks(sure.size());
    RidgeMap ridges{sensitivity.faintest_ridge > 0 ? cv::Mat(cv::Mat::zeros(image, CV_8S)) : cv::Mat()};
    cv::parallel_for_({0, static_cast<int>(sure.size())}, [&](const cv::Range& bands) {
        for (int band = bands.start; band < bands.end; ++band) {
            const cv::Rect rows = cv::Rect(bounds.x, bounds.y + band * band_rows, bounds.width, band_rows) & bounds;
            const BandScan scan(unit, glass, sensitivity, rows);
            sure[band] = scan.label(area, found.taken);
            if (!ridges.levels.empty()) {
                peaks[band] = scan.map_ridges(ridges);
            }
        }
    });
    if (!ridges.levels.empty()) {
        std::vector<cv::Point> seeds;
        for (const std::vector<cv::Point>& band : peaks) {
            seeds.insert(seeds.end(), band.begin(), band.end());
        }
        const RidgeSearch search{sensitivity.permanent.noise, sensitivity.faintest_ridge,
                                 std::hypot(glass.blur.usual().sigma, sensitivity.smoothing)};
        label_ridges(follow_ridges(ridges, std::move(seeds), search), area, found.taken, sure.emplace_back());
    }
    for (const std::vector<cv::Point>& band : sure) {
        for (const cv::Point seed : band) {
            if (const std::uint8_t label = found.taken.at<std::uint8_t>(seed); label != taken) {
                found.blobs.push_back({static_cast<Sense>(label), take_joined(found.taken, seed, taken)});
            }
        }
    }
    cv::compare(found.taken, taken, found.taken, cv::CMP_EQ);
    return found;
}

}  // namespace lcdqa::inspection::vision
