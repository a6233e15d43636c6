#include "inspection/vision/marks/marks.hpp"

#include <algorithm>
#include <numbers>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/marks/detection.hpp"
#include "inspection/vision/marks/shapes.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// The most lines into which one tangle is taken apart. What is left of it is one spot.
constexpr int most_strands = 12;
/// A speck too small to show its strength is taken to have at least this much.
constexpr double faintest_speck = 0.3;

class MarkSizer {
public:
    MarkSizer(const FramePair& frames, const Glass& glass, const UnitModel& unit, const Criteria& criteria,
              const Sensitivity& sensitivity, const cv::Mat& taken)
        : frames_(frames), glass_(glass), unit_(unit), criteria_(criteria), sensitivity_(sensitivity), taken_(taken) {}

    /// Lines that cross or branch are one blob and several marks.
    std::vector<Mark> size(const Blob& whole) const {
        std::vector<Mark> marks;
        std::vector<Blob> parts{whole};
        for (int strands = 0; !parts.empty(); ++strands) {
            const Blob blob = std::move(parts.back());
            parts.pop_back();
            const cv::Rect area = grown(cv::boundingRect(blob.pixels), 2 + cvCeil(2.5 * glass_.blur.sigma));
            const MarkPatch patch = patch_of(blob, area);
            const std::optional<TracedLine> line = strands < most_strands ? as_line(patch) : std::nullopt;
            marks.push_back(mark_of(line ? line->shape : as_spot(patch), blob.sense, area.tl()));
            if (line) {
                add_offshoots(patch, *line, blob.sense, area.tl(), parts);
            }
        }
        return marks;
    }

private:
    bool is_bright(Sense sense) const {
        return (sense == Sense::like_driven || sense == Sense::excess) == frames_.negative();
    }

    MarkPatch patch_of(const Blob& blob, cv::Rect area) const {
        const Residual left = unit_.residual(area);
        const bool driven = only_when_driven(blob.sense);
        const double sign = blob.sense == Sense::like_driven || blob.sense == Sense::hole ? 1 : -1;
        // Smoothing lessens the noise by this much.
        const double noise_gain = 2 * std::sqrt(std::numbers::pi) * sensitivity_.smoothing;
        MarkPatch patch{.values = (driven ? left.driven : left.permanent) * sign,
                        .shows = cv::Mat::ones(area.size(), CV_32F),
                        .blur = glass_.blur,
                        .noise = std::max(0.002, sensitivity_.of(blob.sense).noise * noise_gain),
                        // Nothing is darker than opaque, but a flaw in a polariser can outshine a driven element.
                        .strongest = !driven && is_bright(blob.sense) ? 2 : 1.03};
        if (blob.sense == Sense::hole) {
            cv::extractChannel(left.expected, patch.shows, 1);
        }
        cv::Mat others = cv::Mat::zeros(area.size(), CV_8U);
        const cv::Rect seen = area & frames_.bounds();
        taken_(seen).copyTo(others(seen - area.tl()));
        for (const cv::Point pixel : blob.pixels) {
            others.at<std::uint8_t>(patch.pixels.emplace_back(pixel - area.tl())) = 0;
        }
        patch.values.setTo(0, others);
        patch.shows.setTo(0, others);
        patch.smooth = sensitivity_.smoothed(patch.values);
        return patch;
    }

    double ignored_pixels() const { return criteria_.ignored_diameter / sensitivity_.resolution.pixel_pitch; }

    std::optional<TracedLine> as_line(const MarkPatch& patch) const {
        const MarkMoments moments = moments_of(patch);
        const double blur = patch.blur.sigma * patch.blur.sigma;
        const double ellipse_area = 4 * std::numbers::pi * std::sqrt(moments.long_variance * moments.short_variance);
        const bool slender = moments.long_variance - blur > 3 * (moments.short_variance - blur);
        const bool curled = static_cast<double>(patch.pixels.size()) < 0.7 * ellipse_area;
        if (moments.long_variance < 2 * blur || !(slender || curled)) {
            return std::nullopt;
        }
        std::optional<TracedLine> line = trace_line(patch);
        const bool long_enough =
            line && line->shape.length.value > std::max({criteria_.line_aspect * line->breadth,
                                                         criteria_.line_aspect * line->shape.width.value,
                                                         ignored_pixels(), 4 * patch.blur.sigma});
        return long_enough ? line : std::nullopt;
    }

    MarkShape as_spot(const MarkPatch& patch) const {
        MarkShape spot = measure_spot(patch);
        const double widest = 2 * std::sqrt(spot.light / (std::numbers::pi * faintest_speck));
        if (widest < ignored_pixels()) {
            const double diameter = std::min(spot.diameter.value, widest);
            spot.diameter = {diameter, std::min(spot.diameter.uncertainty, std::max(widest - diameter, 0.0))};
            spot.length = spot.width = spot.diameter;
        }
        // It was not found to be a line, so noise in its shape must not make it one.
        const double most = 0.9 * criteria_.line_aspect;
        if (spot.length.value > most * spot.width.value && most > 1) {
            spot.width.value = 2 * spot.diameter.value / (1 + most);
            spot.length.value = most * spot.width.value;
        }
        return spot;
    }

    void add_offshoots(const MarkPatch& patch, const TracedLine& line, Sense sense, cv::Point origin,
                       std::vector<Blob>& parts) const {
        cv::Mat rest = cv::Mat::zeros(patch.values.size(), CV_8U);
        for (const cv::Point pixel : patch.pixels) {
            rest.at<std::uint8_t>(pixel) = 1;
        }
        const std::vector<cv::Point> path(line.path.begin(), line.path.end());
        cv::polylines(rest, path, false, 0, 2 * cvCeil(line.reach) + 3);
        for (const cv::Point pixel : patch.pixels) {
            if (rest.at<std::uint8_t>(pixel) == 1 &&
                patch.smooth.at<float>(pixel) > 1.5F * sensitivity_.of(sense).sure) {
                Blob& part = parts.emplace_back(Blob{sense, take_joined(rest, pixel, 0)});
                std::ranges::for_each(part.pixels, [origin](cv::Point& place) { place += origin; });
            }
        }
    }

    Mark mark_of(const MarkShape& shape, Sense sense, cv::Point origin) const {
        constexpr double scale_uncertainty = 0.01;
        const PixelPoint pixel = pixel_point(shape.centre + cv::Point2d(origin));
        const modules::Point position = glass_.map.to_panel(pixel);
        const common::Millimetres pitch = glass_.map.pixel_pitch(position);
        const auto extent = [pitch](PixelExtent size) {
            return Extent{pitch * size.value, pitch * std::hypot(size.uncertainty, scale_uncertainty * size.value)};
        };
        return {.polarity = is_bright(sense) ? MarkPolarity::bright : MarkPolarity::dark,
                .driven_only = only_when_driven(sense),
                .pixel = pixel,
                .position = position,
                .diameter = extent(shape.diameter),
                .length = extent(shape.length),
                .width = extent(shape.width)};
    }

    const FramePair& frames_;
    const Glass& glass_;
    const UnitModel& unit_;
    const Criteria& criteria_;
    const Sensitivity& sensitivity_;
    const cv::Mat& taken_;
};

}  // namespace

FoundMarks find_marks(const FramePair& frames, const Glass& glass, const ViewingArea& area, const UnitModel& unit,
                      const Criteria& criteria) {
    const Sensitivity sensitivity = find_sensitivity(unit, glass, area, criteria);
    const Detections detections = detect_marks(unit, glass, area, sensitivity, frames.bounds().size());
    const MarkSizer sizer(frames, glass, unit, criteria, sensitivity, detections.taken);
    std::vector<std::vector<Mark>> sized(detections.blobs.size());
    cv::parallel_for_({0, static_cast<int>(sized.size())}, [&](const cv::Range& blobs) {
        for (int blob = blobs.start; blob < blobs.end; ++blob) {
            sized[blob] = sizer.size(detections.blobs[blob]);
        }
    });
    FoundMarks found{.resolution = sensitivity.resolution};
    for (const std::vector<Mark>& marks : sized) {
        found.marks.insert(found.marks.end(), marks.begin(), marks.end());
    }
    return found;
}

}  // namespace lcdqa::inspection::vision
