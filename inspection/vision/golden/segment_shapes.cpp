#include "inspection/vision/golden/segment_shapes.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// Parts and holes smaller than a spot of 0.3 mm are the golden unit's own blemishes.
constexpr double least_part_mm2 = 0.07;

/// Tells which element a pixel belongs to from the frames in which it is driven.
class CodeBook {
public:
    static constexpr int unclear = -1;

    CodeBook(const Capture& capture, const modules::Module& module) {
        const modules::Geometry& geometry = module.geometry;
        std::vector<std::uint64_t> codes(static_cast<std::size_t>(geometry.rows) * geometry.columns);
        for (const CapturedFrame& frame : capture.frames) {
            const auto& bitmap = std::get<modules::Bitmap>(frame.shows);
            if (frame.check != modules::Check::elements || bitmap.all_on() || bitmap.all_off() ||
                frames_.size() == 64) {
                continue;
            }
            frames_.emplace_back(frame.image, capture.optics.gamma);
            for (int element = 0; element < std::ssize(codes); ++element) {
                codes[element] =
                    2 * codes[element] + (bitmap.at({element / geometry.columns, element % geometry.columns}) ? 1 : 0);
            }
        }
        for (int element = 0; element < std::ssize(codes); ++element) {
            if (element % geometry.columns < geometry.segment_lines &&
                !elements_.emplace(codes[element], element).second) {
                throw common::InputError(fmt::format(
                    "the capture's patterns always drive segments [{}, {}] and [{}, {}] alike, so they cannot be told "
                    "apart: teach from a live unit, which shows the patterns that are needed",
                    elements_[codes[element]] / geometry.columns, elements_[codes[element]] % geometry.columns,
                    element / geometry.columns, element % geometry.columns));
            }
        }
    }

    int element_at(const FramePair& pair, cv::Point pixel) const {
        const float off = pair.off.at(pixel);
        const float change = pair.on.at(pixel) - off;
        std::uint64_t code = 0;
        for (const LightImage& frame : frames_) {
            const float drive = (frame.at(pixel) - off) / change;
            if (std::abs(drive - 0.5F) < 0.15F) {
                return unclear;
            }
            code = 2 * code + (drive > 0.5F ? 1 : 0);
        }
        const auto found = elements_.find(code);
        return found == elements_.end() ? unclear : found->second;
    }

private:
    std::vector<LightImage> frames_;
    std::map<std::uint64_t, int> elements_;
};

/// Moves a pixel of a shape's rim to where the shape has half its level.
cv::Point2f on_half_level(const cv::Mat& share, cv::Point2d place) {
    for (int round = 0; round < 3; ++round) {
        const auto read = [&](double x, double y) { return value_between(share, place + cv::Point2d(x, y)); };
        const cv::Point2d slope(read(0.5, 0) - read(-0.5, 0), read(0, 0.5) - read(0, -0.5));
        place += unit_vector(slope) * std::clamp((0.5 - read(0, 0)) / std::max(cv::norm(slope), 0.1), -0.7, 0.7);
    }
    return place;
}

std::vector<std::vector<modules::Point>> outlines_of(const std::vector<cv::Point>& pixels, const FramePair& frames,
                                                     const PanelMap& map, double blur) {
    const int rim = 2 + cvCeil(blur);
    const cv::Rect area = grown(cv::boundingRect(pixels), rim + 1) & frames.bounds();
    cv::Mat own = cv::Mat::zeros(area.size(), CV_8U);
    for (const cv::Point pixel : pixels) {
        own.at<std::uint8_t>(pixel - area.tl()) = 255;
    }
    const cv::Mat swing = frames.sign() * (frames.on.patch(area) - frames.off.patch(area));
    cv::Mat parts;
    cv::dilate(own, parts, cv::Mat(), {-1, -1}, rim - 1);
    const int count = cv::connectedComponents(parts.clone(), parts);
    // Each part has its own level, since the parts of an icon may lie far apart on the backlight.
    std::vector<std::vector<float>> levels(count);
    for (const cv::Point pixel : pixels) {
        levels[parts.at<int>(pixel - area.tl())].push_back(swing.at<float>(pixel - area.tl()));
    }
    std::vector<float> scales(count);
    for (int part = 1; part < count; ++part) {
        scales[part] = 1 / quantile_in_place(levels[part], 0.6);
    }
    cv::Mat share(area.size(), CV_32F);
    share.forEach<float>([&](float& value, const int* at) { value = swing.at<float>(at) * scales[parts.at<int>(at)]; });

    std::vector<std::vector<cv::Point>> rims;
    cv::findContours(share >= 0.5, rims, cv::RETR_LIST, cv::CHAIN_APPROX_NONE);
    const double pitch = map.pixel_pitch(map.to_panel(pixel_point(area.tl()))).value;
    std::vector<std::vector<modules::Point>> outlines;
    for (const std::vector<cv::Point>& border : rims) {
        if (cv::contourArea(border) * pitch * pitch < least_part_mm2) {
            continue;
        }
        std::vector<cv::Point2f> exact;
        std::ranges::transform(border, std::back_inserter(exact), [&](cv::Point p) { return on_half_level(share, p); });
        std::vector<cv::Point2f> corners;
        cv::approxPolyDP(exact, corners, 0.15, true);
        if (corners.size() >= 3) {
            std::ranges::transform(corners, std::back_inserter(outlines.emplace_back()), [&](cv::Point2d corner) {
                // Rounded here, so that a saved reference is short and yet grades exactly as this one does.
                const cv::Point2d mm = place_of(map, corner + cv::Point2d(area.tl()));
                return panel_point({std::round(mm.x * 1e4) / 1e4, std::round(mm.y * 1e4) / 1e4});
            });
        }
    }
    return outlines;
}

}  // namespace

std::vector<SegmentShape> learn_segments(const FramePair& frames, const CoarseView& look, const Capture& capture,
                                         const modules::Module& module) {
    const modules::Geometry& geometry = module.geometry;
    const PanelMap map = golden_map(frames, look, module, capture.optics);
    const CodeBook codes(capture, module);
    std::vector<std::vector<cv::Point>> pixels(static_cast<std::size_t>(geometry.rows) * geometry.columns);
    double responding = 0;
    double unclear = 0;
    for (int y = 0; y < frames.bounds().height; ++y) {
        for (int x = 0; x < frames.bounds().width; ++x) {
            if (frames.swing_at({x, y}) > 0.3F * look.full_swing) {
                const int element = codes.element_at(frames, {x, y});
                ++responding;
                if (element == CodeBook::unclear) {
                    ++unclear;
                } else {
                    pixels[element].emplace_back(x, y);
                }
            }
        }
    }
    if (unclear > 0.004 * responding) {
        throw common::InputError(
            fmt::format("{:.1f} % of the golden unit's segments follow no one RAM bit: it has a short, it moved, or "
                        "the crystal had "
                        "not settled",
                        100 * unclear / responding));
    }
    std::vector<SegmentShape> shapes;
    for (int element = 0; element < std::ssize(pixels); ++element) {
        if (pixels[element].empty()) {
            continue;
        }
        if (auto outlines = outlines_of(pixels[element], frames, map, look.blur); !outlines.empty()) {
            shapes.push_back({{element / geometry.columns, element % geometry.columns}, std::move(outlines)});
        }
    }
    if (shapes.empty()) {
        throw common::InputError("the golden unit shows no segment");
    }
    return shapes;
}

}  // namespace lcdqa::inspection::vision
