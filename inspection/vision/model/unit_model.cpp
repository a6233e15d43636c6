#include "inspection/vision/model/unit_model.hpp"

#include <algorithm>
#include <numeric>

#include <opencv2/core.hpp>

#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

constexpr float least_light_level = 1e-4F;
constexpr float working_swing = 0.6F;

std::vector<std::vector<cv::Point>> sample_pixels(const Footprints& footprints, int count) {
    std::vector<std::vector<cv::Point>> samples(count);
    cv::parallel_for_({0, count}, [&](const cv::Range& elements) {
        for (int element = elements.start; element < elements.end; ++element) {
            samples[element] = footprints.samples(element);
        }
    });
    return samples;
}

/// The middles of about `count` equal squares of the area, and their side.
std::pair<std::vector<cv::Point>, int> lattice_over(const ViewingArea& area, double count) {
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
    return {pixels, step};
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

UnitModel::UnitModel(const FramePair& frames, const Glass& glass, const ViewingArea& area,
                     const modules::Geometry& geometry)
    : frames_(frames),
      glass_(glass),
      area_(area),
      samples_(sample_pixels(*glass.footprints, geometry.rows * geometry.columns)),
      reader_(geometry.rows, geometry.columns, samples_),
      readable_(geometry.rows, geometry.columns),
      centres_(samples_.size()),
      values_(samples_.size()) {
    find_bare_glass();
    on_scale_ = 1 / gain_of(frames.on);

    std::vector<float> depths(samples_.size());
    for (std::size_t element = 0; element < samples_.size(); ++element) {
        if (samples_[element].empty()) {
            continue;
        }
        readable_.set({static_cast<int>(element) / geometry.columns, static_cast<int>(element) % geometry.columns},
                      true);
        const auto count = static_cast<float>(samples_[element].size());
        float off = 0;
        float on = 0;
        for (const cv::Point pixel : samples_[element]) {
            off += frames.off.at(pixel) / count;
            on += frames.on.at(pixel) * on_scale_ / count;
            centres_[element] += cv::Point2d(pixel) / count;
        }
        depths[element] = frames.negative() ? on - off : 1 - on / std::max(off, least_light_level);
    }
    const float good_depth = quantile(depths, 0.98);
    std::vector<int> working;
    for (std::size_t element = 0; element < samples_.size(); ++element) {
        // On negative glass the backlight's shape is still in the figure.
        if (!samples_[element].empty() && depths[element] >= (frames.negative() ? 0.3F : working_swing) * good_depth) {
            working.push_back(static_cast<int>(element));
        }
    }
    find_ghosting(working);
    fit_fields(working);
    read_elements(working);
}

void UnitModel::find_bare_glass() {
    const std::vector<cv::Vec2f> all(values_.size(), {1, 1});
    for (const cv::Point pixel : lattice_over(area_, 1500).first) {
        if (cv::sum(glass_.footprints->paint({pixel.x - 1, pixel.y - 1, 3, 3}, all))[0] < 0.01) {
            bare_.push_back(pixel);
        }
    }
}

/// Against all-off. The bare glass of a negative panel is too dark to tell.
float UnitModel::gain_of(const LightImage& frame) const {
    if (frames_.negative() || bare_.size() < 10) {
        return 1;
    }
    std::vector<float> gains;
    gains.reserve(bare_.size());
    for (const cv::Point pixel : bare_) {
        gains.push_back(mean_about(frame, pixel) / std::max(mean_about(frames_.off, pixel), least_light_level));
    }
    return std::clamp(inlier_mean(gains, 0.002F), 0.5F, 2.0F);
}

/// The blend that leaves no trace of the elements. It is fitted to their drawn shapes, which have no noise.
void UnitModel::find_ghosting(const std::vector<int>& working) {
    const std::vector<cv::Vec2f> all(values_.size(), {1, 1});
    std::vector<float> blends;
    for (std::size_t i = 0; i < working.size(); i += working.size() / 80 + 1) {
        const cv::Point corner(glass_.footprints->outlines(working[i]).front().front());
        const cv::Rect patch = grown({corner, cv::Size(1, 1)}, 24);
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
    ghosting_ = blends.empty() ? 0 : std::clamp(median(blends), -0.5F, 2.0F);
}

void UnitModel::fit_fields(const std::vector<int>& working) {
    // The blend does not remove the ghost of an element that fails to respond.
    std::vector<cv::Vec2f> dead(values_.size(), {1, 1});
    for (const int element : working) {
        dead[element] = {};
    }
    const bool all_work = std::ssize(working) == readable_.count();
    const auto [pixels, step] = lattice_over(area_, 9000);
    std::vector<FieldSample> samples;
    for (const cv::Point pixel : pixels) {
        if (all_work || glass_.footprints->paint({pixel, cv::Size(1, 1)}, dead).at<cv::Vec2f>(0)[0] < 0.02F) {
            samples.push_back(
                {pixel, ghost_free(mean_about(frames_.off, pixel), mean_about(frames_.on, pixel) * on_scale_)});
        }
    }
    background_ = SmoothField(samples, area_.bounds(), 4, 1.5 * step);
    if (frames_.negative()) {
        samples.clear();
        for (const int element : working) {
            // Several to an element, since the backlight can change along one segment.
            const std::vector<cv::Point>& within = samples_[element];
            for (std::size_t i = 0; i < within.size(); i += within.size() / 24 + 1) {
                samples.push_back({within[i], frames_.on.at(within[i]) * on_scale_ - background_.at(within[i])});
            }
        }
        clear_ = SmoothField(samples, area_.bounds(), 2, area_.bounds().width / 30.0);
    }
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
    std::vector<float> spreads(count);
    cv::parallel_for_({0, count}, [&](const cv::Range& elements) {
        for (int element = elements.start; element < elements.end; ++element) {
            const std::vector<Reading> values = readings(samples_[element], samples_[element].size() <= 25);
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
    usual_swing_ = std::max(median(swings), 0.01F);
    const float variance = median(usual_spreads) + 1e-5F;
    cv::parallel_for_({0, count}, [&](const cv::Range& elements) {
        for (int element = elements.start; element < elements.end; ++element) {
            values_[element][1] /= usual_swing_;
            if (spreads[element] > 2.5F * variance || (!samples_[element].empty() && swing(element) < 0.85F)) {
                read_around_mark(element, std::sqrt(variance) / usual_swing_);
            }
        }
    });

    std::vector<cv::Vec2f> with_cover = values_;
    std::ranges::for_each(with_cover, [](cv::Vec2f& value) { value[1] = 1; });
    for (int element = 0; element < count; ++element) {
        if (values_[element][0] > 0.12F && lies_under_mark(element, with_cover)) {
            values_[element] = {0, 1};
            readable_.set({element / readable_.columns(), element % readable_.columns()}, false);
        }
    }
}

/// A spot can cover most of a dot's usual samples. Marks only ever lessen the swing, so the element is its best pixels.
void UnitModel::read_around_mark(int element, float noise) {
    const std::vector<cv::Point> core = glass_.footprints->core(element);
    const std::vector<Reading> values = readings(core, false);
    const Reading mean = mean_reading(values);
    // With so little of it working, it is a faulty element and not a good one with a hole.
    if (values.empty() || (mean[1] < 0.35F && mean[0] < 0.1F && std::abs(mean[0] - values_[element][0]) < noise)) {
        return;
    }
    const auto merit = [](const Reading& value) { return value[1] - 0.5F * std::abs(value[0]); };
    std::vector<float> merits(values.size());
    std::ranges::transform(values, merits.begin(), merit);
    const float least = quantile(merits, 0.96) - 4 * noise;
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
    if (!mostly_clean && swing(element) > 0.8F) {
        values_[element] = {0, 1};
    }
    reader_.move({element / readable_.columns(), element % readable_.columns()}, std::move(clean));
}

/// An element that is stuck on stops at its edge. A blot covers the gaps around it too.
bool UnitModel::lies_under_mark(int element, std::span<const cv::Vec2f> with_cover) const {
    const cv::Rect patch = grown(bounds_of(glass_.footprints->outlines(element)), 1) & frames_.bounds();
    const cv::Mat expected = glass_.footprints->paint(patch, with_cover);
    std::vector<cv::Point> rim;
    for (int y = 0; y < patch.height; ++y) {
        for (int x = 0; x < patch.width; ++x) {
            if (const float cover = expected.at<cv::Vec2f>(y, x)[1]; cover > 0.1F && cover < 0.8F) {
                rim.push_back(patch.tl() + cv::Point(x, y));
            }
        }
    }
    const std::vector<Reading> values = readings(rim, false);
    std::size_t covered = 0;
    for (std::size_t i = 0; i < rim.size(); ++i) {
        const auto& model = expected.at<cv::Vec2f>(rim[i] - patch.tl());
        covered += values[i][0] - model[0] > 0.04F + 0.4F * values_[element][0] * (1 - model[1]) ? 1 : 0;
    }
    return 3 * covered > rim.size();
}

std::vector<float> UnitModel::element_levels(const LightImage& frame) const {
    cv::Mat levels = reader_.read(frame.stored(), frame.table()) / gain_of(frame);
    cv::patchNaNs(levels);
    return {levels.begin<float>(), levels.end<float>()};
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
        linear_row(frames_.off.stored().colRange(first, first + count), y, frames_.off.table(), off);
        linear_row(frames_.on.stored().colRange(first, first + count), y, frames_.on.table(), on);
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
