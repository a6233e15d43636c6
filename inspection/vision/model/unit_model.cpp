#include "inspection/vision/model/unit_model.hpp"

#include <algorithm>
#include <numeric>

#include <opencv2/core.hpp>

#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/model/driven_mura.hpp"

namespace lcdqa::inspection::vision {
namespace {

constexpr float least_light_level = 1e-4F;
/// An element works when it has this share of the best ones' swing. On negative glass the backlight's shape is still
/// in the figure, so less is asked.
constexpr float working_share_positive = 0.6F;
constexpr float working_share_negative = 0.3F;
/// The best swing is taken here, so that a few bright elements do not set it.
constexpr double best_swing_quantile = 0.98;
/// An element is read again, clear of any mark, when its swing is below this or its samples vary this many times as
/// much as is usual.
constexpr float suspect_swing = 0.85F;
constexpr float suspect_variance = 2.5F;
/// An element that looks this much driven with nothing driven is stuck on, or lies under a mark.
constexpr float suspect_cover = 0.12F;

std::vector<std::vector<cv::Point>> sample_pixels(const Footprints& footprints, int count) {
    std::vector<std::vector<cv::Point>> samples(count);
    cv::parallel_for_({0, count}, [&](const cv::Range& elements) {
        for (int element = elements.start; element < elements.end; ++element) {
            samples[element] = footprints.samples(element);
        }
    });
    return samples;
}

/// The middles of about `count` equal squares of the area.
std::vector<cv::Point> lattice_over(const ViewingArea& area, double count) {
    const cv::Rect bounds = area.bounds();
    const int step = std::max(4, cvRound(std::sqrt(bounds.area() / count)));
    std::vector<cv::Point> pixels;
    for (int y = bounds.y + step / 2; y < bounds.br().y; y += step) {
        for (int x = bounds.x + step / 2; x < bounds.br().x; x += step) {
            if (area.contains({x - 1, y - 1}) && area.contains({x + 1, y + 1})) {
                pixels.emplace_back(x, y);
            }
        }
    }
    return pixels;
}

float mean_about(const LightImage& image, cv::Point pixel) {
    float sum = 0;
    for (int y = -1; y <= 1; ++y) {
        for (int x = -1; x <= 1; ++x) {
            sum += image.at(pixel + cv::Point(x, y));
        }
    }
    return sum / 9;
}

cv::Vec2f mean_reading(const std::vector<cv::Vec2f>& readings) {
    return std::accumulate(readings.begin(), readings.end(), cv::Vec2f()) /
           static_cast<float>(std::max<std::size_t>(1, readings.size()));
}

}  // namespace

UnitModel::UnitModel(const FramePair& frames, const Glass& glass, const Window& window, const ViewingArea& area,
                     const modules::Geometry& geometry)
    : frames_(frames),
      glass_(glass),
      area_(area),
      segments_(geometry.layout == modules::Layout::segment),
      pitch_(pitch_at_middle(glass.map, geometry.viewing_area)),
      samples_(sample_pixels(*glass.footprints, geometry.rows * geometry.columns)),
      reader_(geometry.rows, geometry.columns, samples_),
      readable_(geometry.rows, geometry.columns),
      centres_(samples_.size()),
      values_(samples_.size()) {
    find_bare_glass();
    on_scale_ = 1 / gain_of(frames.on, {});
    const std::vector<int> working = find_working_elements();
    find_ghosting(working);
    fit_background(working, window);
    if (frames.negative()) {
        fit_clear_light(working);
    }
    read_elements(working);
    DrivenMura driven =
        segments_ ? mura_on_segments(segment_drives(working), pitch_) : mura_on_dots(dot_drives(), centres_);
    std::ranges::move(driven.patches, std::back_inserter(mura_));
    mura_levels_ = std::move(driven.levels);
}

cv::Mat UnitModel::dot_drives() const {
    cv::Mat drives(readable_.rows(), readable_.columns(), CV_32F);
    drives.forEach<float>(
        [this](float& drive, const int* dot) { drive = swing(dot[0] * readable_.columns() + dot[1]); });
    return drives;
}

/// Positive glass has none, since its mura shows with nothing driven.
std::vector<std::vector<FieldSample>> UnitModel::segment_drives(const std::vector<int>& working) const {
    std::vector<std::vector<FieldSample>> drives(samples_.size());
    for (const int element : frames_.negative() ? working : std::vector<int>()) {
        for (const cv::Point pixel : samples_[element]) {
            drives[element].push_back({pixel, swing(element) * clear_.at(pixel)});
        }
    }
    return drives;
}

std::vector<int> UnitModel::find_working_elements() {
    std::vector<float> depths(samples_.size());
    std::vector<float> changes(samples_.size());
    for (int element = 0; element < std::ssize(samples_); ++element) {
        if (samples_[element].empty()) {
            continue;
        }
        readable_.set({element / readable_.columns(), element % readable_.columns()}, true);
        const auto count = static_cast<float>(samples_[element].size());
        float off = 0;
        float on = 0;
        for (const cv::Point pixel : samples_[element]) {
            off += frames_.off.at(pixel) / count;
            on += frames_.on.at(pixel) * on_scale_ / count;
            centres_[element] += cv::Point2d(pixel) / count;
        }
        changes[element] = std::abs(on - off);
        depths[element] = frames_.negative() ? on - off : 1 - on / std::max(off, least_light_level);
    }
    const float least =
        (frames_.negative() ? working_share_negative : working_share_positive) * quantile(depths, best_swing_quantile);
    std::vector<int> working;
    std::vector<float> working_changes{least_light_level};
    for (int element = 0; element < std::ssize(samples_); ++element) {
        if (!samples_[element].empty() && depths[element] >= least) {
            working.push_back(element);
            working_changes.push_back(changes[element]);
        }
    }
    usual_change_ = median(working_changes);
    return working;
}

void UnitModel::find_bare_glass() {
    constexpr double places = 1500;
    constexpr double most_cover = 0.01;
    const std::vector<cv::Vec2f> all(values_.size(), {1, 1});
    for (const cv::Point pixel : lattice_over(area_, places)) {
        if (cv::sum(glass_.footprints->paint({pixel.x - 1, pixel.y - 1, 3, 3}, all))[0] < most_cover) {
            bare_.push_back(pixel);
        }
    }
}

/// Against all-off. The bare glass of a negative panel is too dark to tell.
float UnitModel::gain_of(const LightImage& frame, cv::Point shift) const {
    constexpr std::size_t fewest_places = 10;
    constexpr float half_a_grey_level = 0.002F;
    // A backlight that changes by more than this factor is flickering, which must stay in the figures.
    constexpr float most_change = 2;
    std::vector<float> gains;
    for (const cv::Point pixel : bare_) {
        if (!frames_.negative() && grown(frame.bounds(), -1).contains(pixel + shift)) {
            gains.push_back(mean_about(frame, pixel + shift) /
                            std::max(mean_about(frames_.off, pixel), least_light_level));
        }
    }
    return gains.size() < fewest_places
               ? 1
               : std::clamp(inlier_mean(gains, half_a_grey_level), 1 / most_change, most_change);
}

/// The blend that leaves no trace of the elements. It is fitted to their drawn shapes, which have no noise.
void UnitModel::find_ghosting(const std::vector<int>& working) {
    constexpr std::size_t enough_elements = 80;
    constexpr int patch_reach = 24;
    // An undriven element is between a little clearer than bare glass and two thirds of the way to being driven.
    constexpr float least_ghosting = -0.5F;
    constexpr float most_ghosting = 2;
    const std::vector<cv::Vec2f> all(values_.size(), {1, 1});
    std::vector<float> blends;
    for (std::size_t i = 0; i < working.size(); i += working.size() / enough_elements + 1) {
        const cv::Point corner(glass_.footprints->outlines(working[i]).front().front());
        const cv::Rect patch = grown({corner, cv::Size(1, 1)}, patch_reach);
        if ((patch & frames_.bounds()) != patch || !area_.contains(patch.tl()) || !area_.contains(patch.br())) {
            continue;
        }
        cv::Mat shape;
        cv::extractChannel(glass_.footprints->paint(patch, all), shape, 0);
        shape -= cv::mean(shape);
        const double off = frames_.off.patch(patch).dot(shape);
        const double change = frames_.on.patch(patch).dot(shape) * on_scale_ - off;
        if (change * frames_.sign() > 0) {
            blends.push_back(static_cast<float>(off / change));
        }
    }
    ghosting_ = blends.empty() ? 0 : std::clamp(median(blends), least_ghosting, most_ghosting);
}

void UnitModel::fit_background(const std::vector<int>& working, const Window& window) {
    // An element that is this far towards the driven level with nothing driven is stuck on.
    constexpr float stuck_share = 0.35F;
    // A few dead elements are simply left out. Under more than this share, the lamp would then be lost.
    constexpr double most_left_out = 0.02;
    const auto off_level = [this](int element) {
        return frames_.off.at(samples_[element][samples_[element].size() / 2]);
    };
    std::vector<float> levels{0};
    std::ranges::transform(working, std::back_inserter(levels), off_level);
    const float usual_off = std::max(median(levels), least_light_level);
    const bool many_dead = static_cast<double>(working.size()) < (1 - most_left_out) * readable_.count();

    BackgroundSource source{.pedestal = frames_.negative() ? usual_change_ : 0, .mura_sign = frames_.sign()};
    std::vector<cv::Vec2f> dead(values_.size());
    for (int element = 0; element < std::ssize(samples_); ++element) {
        if (samples_[element].empty() || std::ranges::binary_search(working, element)) {
            continue;
        }
        if (many_dead && frames_.sign() * (off_level(element) - usual_off) < stuck_share * usual_change_) {
            dead[element] = {1, 0};
        } else {
            std::ranges::move(glass_.footprints->outlines(element), std::back_inserter(source.left_out));
        }
    }
    source.block = [&](cv::Point corner, int side) {
        const float off = block_light(frames_.off, corner, side);
        const float blend = ghost_free(off, block_light(frames_.on, corner, side) * on_scale_);
        if (!many_dead) {
            return blend;
        }
        // A dead element keeps its ghost in the blend. It is taken out as a working one's would have been.
        const auto cover =
            static_cast<float>(cv::mean(glass_.footprints->paint({corner, cv::Size(side, side)}, dead))[0]);
        return blend - frames_.sign() * ghosting_ * cover * usual_change_ * (frames_.negative() ? 1 : off / usual_off);
    };
    Background background = find_background(source, glass_, window, area_);
    background_ = std::move(background.light);
    mura_ = std::move(background.mura);
}

/// On negative glass the backlight is seen only through driven elements.
void UnitModel::fit_clear_light(const std::vector<int>& working) {
    constexpr int degree = 2;
    // Any finer, and the field would follow mura.
    constexpr double wide_detail_mm = 2.5;
    constexpr std::size_t enough_samples = 6000;
    // An LED's glow changes along one segment, so on segment glass the field goes on to finer detail, in turn.
    constexpr std::array details_mm{1.5, 0.7, 0.7};
    // A sample that is further than this share from its own segment's level is a pinhole.
    constexpr double most_departure = 0.4;
    const auto light_at = [this](cv::Point pixel) { return frames_.on.at(pixel) * on_scale_ - background_.at(pixel); };
    std::vector<FieldSample> samples;
    for (const int element : working) {
        const std::vector<cv::Point>& within = samples_[element];
        for (std::size_t i = 0; i < within.size(); i += within.size() * working.size() / enough_samples + 1) {
            samples.push_back({within[i], light_at(within[i])});
        }
    }
    clear_ = SmoothField(samples, area_.bounds(), degree, wide_detail_mm / pitch_.value);
    std::vector<float> leaks{0};
    for (const FieldSample& sample : samples) {
        leaks.push_back(background_.at(sample.pixel) / std::max(sample.value, least_light_level));
    }
    usual_leak_ = median(leaks);
    if (!segments_) {
        return;
    }
    std::vector<float> shares;
    for (const double detail : details_mm) {
        samples.clear();
        for (const int element : working) {
            // Each segment keeps its own level, so that a weak one is not taken for a dim lamp.
            shares.clear();
            for (const cv::Point pixel : samples_[element]) {
                shares.push_back(light_at(pixel) / std::max(clear_.at(pixel), least_light_level));
            }
            const float level = std::max(median(shares), least_light_level);
            for (const cv::Point pixel : samples_[element]) {
                samples.push_back({pixel, light_at(pixel) / level});
            }
        }
        clear_ = clear_.refined(samples, detail / pitch_.value, most_departure * usual_change_);
    }
}

bool UnitModel::has_stuck_element(float share) const {
    return std::ranges::any_of(values_, [share](cv::Vec2f value) { return value[0] > share; });
}

float UnitModel::hidden_glow(cv::Point2d pixel) const {
    // A smaller leak is under one grey level, and says nothing.
    constexpr float least_leak = 0.005F;
    // No LED is brighter than this beside its neighbourhood. What seems so is a reflection.
    constexpr float most_glow = 1.8F;
    const float expected = usual_leak_ * std::max(clear_.at(pixel), least_light_level);
    return usual_leak_ < least_leak ? 1 : std::clamp(background_.at(pixel) / expected, 1.0F, most_glow);
}

std::vector<UnitModel::Reading> UnitModel::readings(const std::vector<cv::Point>& pixels, bool close_together) const {
    std::vector<Reading> values;
    values.reserve(pixels.size());
    float background = 0;
    float scale = 0;
    for (const cv::Point pixel : pixels) {
        if (values.empty() || !close_together) {
            const cv::Point place = close_together ? pixels[pixels.size() / 2] : pixel;
            background = background_.at(place);
            scale = frames_.sign() / std::max(backlight(place), least_light_level);
        }
        const float off = frames_.off.at(pixel);
        const float on = frames_.on.at(pixel) * on_scale_;
        values.emplace_back((ghost_free(off, on) - background) * scale, (on - off) * scale / usual_swing_);
    }
    return values;
}

void UnitModel::read_elements(const std::vector<int>& working) {
    const int count = static_cast<int>(values_.size());
    // The samples of one dot lie so close together that the background is the same for all.
    constexpr std::size_t dot_samples = 25;
    constexpr float least_swing = 0.01F;
    constexpr float least_variance = 1e-5F;
    std::vector<float> spreads(count);
    cv::parallel_for_({0, count}, [&](const cv::Range& elements) {
        for (int element = elements.start; element < elements.end; ++element) {
            const std::vector<Reading> values = readings(samples_[element], samples_[element].size() <= dot_samples);
            values_[element] = mean_reading(values);
            for (const Reading& value : values) {
                const Reading off_mean = value - values_[element];
                spreads[element] += off_mean.dot(off_mean) / static_cast<float>(values.size());
            }
        }
    });
    std::vector<float> swings{1};
    std::vector<float> usual_spreads{0};
    for (const int element : working) {
        swings.push_back(values_[element][1]);
        usual_spreads.push_back(spreads[element]);
    }
    usual_swing_ = std::max(median(swings), least_swing);
    const float variance = median(usual_spreads) + least_variance;
    cv::parallel_for_({0, count}, [&](const cv::Range& elements) {
        for (int element = elements.start; element < elements.end; ++element) {
            values_[element][1] /= usual_swing_;
            if (spreads[element] > suspect_variance * variance ||
                (!samples_[element].empty() && swing(element) < suspect_swing)) {
                read_around_mark(element, std::sqrt(variance) / usual_swing_);
            }
        }
    });

    std::vector<cv::Vec2f> with_cover = values_;
    std::ranges::for_each(with_cover, [](cv::Vec2f& value) { value[1] = 1; });
    for (int element = 0; element < count; ++element) {
        if (values_[element][0] > suspect_cover && lies_under_mark(element, with_cover)) {
            values_[element] = {0, 1};
            readable_.set({element / readable_.columns(), element % readable_.columns()}, false);
        }
    }
}

/// A spot can cover most of a dot's usual samples. Marks only ever lessen the swing, so the element is its best pixels.
void UnitModel::read_around_mark(int element, float noise) {
    // With less of it working than this, and next to no mark on it, the element is faulty and not good with a hole.
    constexpr float least_working = 0.35F;
    constexpr float least_mark = 0.1F;
    // The clean pixels are those within some deviations of the best few.
    constexpr double best_quantile = 0.96;
    constexpr float clean_deviations = 4;
    // A stuck element has swing and cover both wrong. The swing counts for twice as much.
    constexpr float cover_weight = 0.5F;
    constexpr float good_swing = 0.8F;
    const std::vector<cv::Point> core = glass_.footprints->core(element);
    const std::vector<Reading> values = readings(core, false);
    const Reading mean = mean_reading(values);
    if (values.empty() ||
        (mean[1] < least_working && mean[0] < least_mark && std::abs(mean[0] - values_[element][0]) < noise)) {
        return;
    }
    const auto merit = [](const Reading& value) { return value[1] - cover_weight * std::abs(value[0]); };
    std::vector<float> merits(values.size());
    std::ranges::transform(values, merits.begin(), merit);
    const float least = quantile(merits, best_quantile) - clean_deviations * noise;
    const auto keep_clean = [&](const std::vector<cv::Point>& pixels, const std::vector<Reading>& read) {
        std::vector<cv::Point> clean;
        for (std::size_t i = 0; i < pixels.size(); ++i) {
            if (merit(read[i]) >= least) {
                clean.push_back(pixels[i]);
            }
        }
        return clean;
    };
    std::vector<cv::Point> clean = keep_clean(samples_[element], readings(samples_[element], false));
    const bool mostly_clean = 2 * clean.size() > samples_[element].size();
    if (!mostly_clean) {
        clean = keep_clean(core, values);
    }
    values_[element] = mean_reading(readings(clean, false));
    // Pixels at the rim of a mark and of the element tell that it works, but not its level to one per cent.
    if (!mostly_clean && swing(element) > good_swing) {
        values_[element] = {0, 1};
    }
    reader_.move({element / readable_.columns(), element % readable_.columns()}, std::move(clean));
}

/// An element that is stuck on stops at its edge. A blot covers the gaps around it too.
bool UnitModel::lies_under_mark(int element, std::span<const cv::Vec2f> with_cover) const {
    // The rim is where the element has between these shares of a pixel.
    constexpr float outer_cover = 0.1F;
    constexpr float inner_cover = 0.8F;
    // A rim pixel is covered when it has this share of the element's mark where the element is not, above the noise.
    constexpr float least_share = 0.4F;
    constexpr float noise_margin = 0.04F;
    const cv::Rect patch = grown(bounds_of(glass_.footprints->outlines(element)), 1) & frames_.bounds();
    const cv::Mat expected = glass_.footprints->paint(patch, with_cover);
    std::vector<cv::Point> rim;
    for (int y = 0; y < patch.height; ++y) {
        for (int x = 0; x < patch.width; ++x) {
            if (const float cover = expected.at<cv::Vec2f>(y, x)[1]; cover > outer_cover && cover < inner_cover) {
                rim.push_back(patch.tl() + cv::Point(x, y));
            }
        }
    }
    const std::vector<Reading> values = readings(rim, false);
    std::size_t covered = 0;
    for (std::size_t i = 0; i < rim.size(); ++i) {
        const auto& model = expected.at<cv::Vec2f>(rim[i] - patch.tl());
        covered += values[i][0] - model[0] > noise_margin + least_share * values_[element][0] * (1 - model[1]) ? 1 : 0;
    }
    // A third of the rim is more than noise covers, and less than a blot that is off centre does.
    return 3 * covered > rim.size();
}

std::vector<float> UnitModel::element_levels(const LightImage& frame, cv::Point shift) const {
    cv::Mat levels = reader_.read(frame, shift) / gain_of(frame, shift);
    cv::patchNaNs(levels);
    return {levels.begin<float>(), levels.end<float>()};
}

std::vector<float> UnitModel::level_corrections() const {
    std::vector<float> corrections(centres_.size(), 1);
    for (std::size_t element = 0; element < centres_.size(); ++element) {
        // The few elements of negative segment glass do not tell the lamp from their own faults.
        const float lamp =
            frames_.negative() && segments_ ? 1 : std::max(backlight(centres_[element]), least_light_level);
        corrections[element] = 1 / (lamp * mura_levels_[element]);
    }
    return corrections;
}

Residual UnitModel::residual(cv::Rect area) const {
    Residual left{cv::Mat::zeros(area.size(), CV_32F), cv::Mat::zeros(area.size(), CV_32F),
                  glass_.footprints->paint(area, values_)};
    cv::Mat rows(4, area.width, CV_32F);
    auto* const __restrict off = rows.ptr<float>(0);
    auto* const __restrict on = rows.ptr<float>(1);
    auto* const __restrict background = rows.ptr<float>(2);
    auto* const __restrict light = rows.ptr<float>(3);
    const float sign = frames_.sign();
    const float ghosting = ghosting_;
    const float on_scale = on_scale_;
    const float per_swing = 1 / usual_swing_;
    const cv::Rect inside = area & area_.bounds();
    for (int y = inside.y; y < inside.br().y; ++y) {
        const int first = std::max(area.x, area_.columns(y).start);
        const int count = std::min(area.br().x, area_.columns(y).end) - first;
        if (count <= 0) {
            continue;
        }
        frames_.off.row(y, {first, first + count}, off);
        frames_.on.row(y, {first, first + count}, on);
        background_.row({first, y}, {background, background + count});
        (frames_.negative() ? clear_ : background_).row({first, y}, {light, light + count});
        const auto* const __restrict expected = left.expected.ptr<float>(y - area.y, first - area.x);
        auto* const __restrict permanent = left.permanent.ptr<float>(y - area.y, first - area.x);
        auto* const __restrict driven = left.driven.ptr<float>(y - area.y, first - area.x);
        for (int x = 0; x < count; ++x) {
            const float scale = sign / (std::abs(light[x]) + least_light_level);
            const float change = on[x] * on_scale - off[x];
            const float mark = (off[x] - ghosting * change - background[x]) * scale - expected[2 * x];
            permanent[x] = mark;
            driven[x] = expected[2 * x + 1] * (1 - mark) - change * scale * per_swing;
        }
    }
    return left;
}

}  // namespace lcdqa::inspection::vision
