#include "inspection/vision/evidence/evidence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

#include "common/image/image_file.hpp"
#include "common/image/image_mat.hpp"
#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/evidence/drawing.hpp"

namespace lcdqa::inspection {
namespace {

using evidence::Canvas;

/// These sizes, in pixels, and the quality trade detail against the size of each stored result.
constexpr int crop_side = 320;
constexpr int overview_width = 1400;
constexpr int pattern_width = 640;
constexpr int stored_jpeg_quality = 85;
// More outlines or labels than this would hide the picture. The boxes around the defects are still drawn.
constexpr std::size_t max_elements_outlined = 400;
constexpr std::size_t max_defects_labelled = 60;

/// Turns captured frames into pictures for a screen: one brightness for all of a unit's, and a display's gamma.
class PictureMaker {
public:
    explicit PictureMaker(const EvidenceScene& scene) : scene_(scene), tones_(1, 256, CV_8U) {
        // A few thousand pixels give the bright level well enough, and the quantile ignores glints.
        constexpr int sample_side = 64;
        constexpr double white_quantile = 0.99;
        // A picture is brightened only this far, so that a dark unit still looks dark.
        constexpr double min_white = 128;
        // White is shown below full scale, so that bright marks remain visible.
        constexpr double shown_white = 240;
        // Screens show sRGB, whose curve is close to this power.
        constexpr double screen_gamma = 2.2;
        const bool positive = scene.polarity == modules::Polarity::positive;
        const common::Image& lit = positive ? scene.all_off : scene.all_on;
        double white = 255;
        if (!lit.empty()) {
            const cv::Mat sample = eight_bits(common::as_mat(lit), {sample_side, sample_side}, cv::INTER_NEAREST);
            white =
                std::max<double>(vision::quantile<int>({sample.datastart, sample.dataend}, white_quantile), min_white);
        }
        for (int value = 0; value < 256; ++value) {
            tones_.at<std::uint8_t>(value) =
                cv::saturate_cast<std::uint8_t>(shown_white * std::pow(value / white, scene.gamma / screen_gamma));
        }
    }

    /// Enlarged pixels stay square, so that nobody mistakes smoothing for detail.
    cv::Mat render(const common::Image& frame, const cv::Rect& window, double scale) const {
        const cv::Size size(std::max(1, cvRound(window.width * scale)), std::max(1, cvRound(window.height * scale)));
        cv::Mat part = common::as_mat(frame)(window);
        // Halving is many times quicker than averaging over odd areas.
        while (part.cols >= 2 * size.width && part.rows >= 2 * size.height) {
            cv::Mat half;
            cv::resize(part(cv::Rect(0, 0, part.cols / 2 * 2, part.rows / 2 * 2)), half, {}, 0.5, 0.5, cv::INTER_AREA);
            part = half;
        }
        cv::Mat picture;
        cv::LUT(eight_bits(part, size, scale < 1 ? cv::INTER_LINEAR : cv::INTER_NEAREST), tones_, picture);
        if (picture.channels() == 1) {
            cv::cvtColor(picture, picture, cv::COLOR_GRAY2BGR);
        }
        return picture;
    }

    const common::Image& frame_for(const Defect& defect, std::size_t index) const {
        if (index < scene_.seen_in.size() && !scene_.seen_in[index].empty()) {
            return scene_.seen_in[index];
        }
        if (defect.mark && !defect.mark->driven_only) {
            const bool off_is_bright = scene_.polarity == modules::Polarity::positive;
            return off_is_bright || defect.mark->polarity == MarkPolarity::bright ? scene_.all_off : scene_.all_on;
        }
        return defect.kind == DefectKind::stuck_on ? scene_.all_off : scene_.all_on;
    }

private:
    static cv::Mat eight_bits(const cv::Mat& image, cv::Size size, int interpolation) {
        cv::Mat sized;
        cv::resize(image, sized, size, 0, 0, interpolation);
        if (sized.depth() != CV_8U) {
            sized.convertTo(sized, CV_8U, 1.0 / 257);
        }
        return sized;
    }

    const EvidenceScene& scene_;
    cv::Mat tones_;
};

cv::Rect whole_image(const common::Image& image) {
    return {0, 0, image.width, image.height};
}

double pixels_in(common::Millimetres length, const EvidenceScene& scene) {
    // This is assumed when the scale is unknown. It affects only the margins of pictures.
    constexpr common::Millimetres usual_pitch{0.025};
    return length / (scene.pixel_pitch.value > 0 ? scene.pixel_pitch : usual_pitch);
}

cv::Rect bounds_with_margin(const PixelOutline& points, double margin) {
    const auto [left, right] = std::ranges::minmax(points, {}, &PixelPoint::x);
    const auto [top, bottom] = std::ranges::minmax(points, {}, &PixelPoint::y);
    return {cv::Point(cvFloor(left.x - margin), cvFloor(top.y - margin)),
            cv::Point(cvCeil(right.x + margin) + 1, cvCeil(bottom.y + margin) + 1)};
}

cv::Rect panel_window(const EvidenceScene& scene, const common::Image& frame) {
    if (scene.viewing_area.empty()) {
        return whole_image(frame);
    }
    // The margin shows the edge of the bezel.
    constexpr common::Millimetres bezel_margin{1.5};
    const cv::Rect window = bounds_with_margin(scene.viewing_area, pixels_in(bezel_margin, scene)) & whole_image(frame);
    return window.empty() ? whole_image(frame) : window;
}

/// Where a defect is in the captured image. The box is empty for one that has no place.
struct DefectPlace {
    cv::Rect box;
    std::vector<PixelOutline> parts;
};

DefectPlace place_of_defect(const Defect& defect, const EvidenceScene& scene) {
    // The box stands this far from the defect, so that it does not cover it.
    constexpr common::Millimetres clearance{0.3};
    const double margin = pixels_in(clearance, scene);
    DefectPlace place;
    if (defect.mark) {
        place.box = bounds_with_margin({defect.mark->pixel}, pixels_in(defect.mark->length.value, scene) / 2 + margin);
    } else if (scene.outlines) {
        for (const modules::Element element : defect.elements) {
            for (PixelOutline& part : scene.outlines(element)) {
                if (!part.empty()) {
                    place.box |= bounds_with_margin(part, margin);
                    place.parts.push_back(std::move(part));
                }
            }
        }
    }
    place.box &= whole_image(scene.all_on);
    if (place.parts.size() > max_elements_outlined) {
        place.parts.clear();
    }
    return place;
}

std::string defect_caption(const Defect& defect) {
    if (!defect.mark) {
        return common::name_of(defect.kind);
    }
    return defect.kind == DefectKind::line
               ? fmt::format("{:.2f} x {:.3f} mm", defect.mark->length.value.value, defect.mark->width.value.value)
               : fmt::format("D {:.3f} mm", defect.mark->diameter.value.value);
}

std::vector<std::size_t> most_serious_first(std::span<const Defect> defects) {
    std::vector<std::size_t> order(defects.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [defects](std::size_t index) {
        const Defect& defect = defects[index];
        return std::tuple(defect.outcome != Outcome::fail, defect.outcome != Outcome::review,
                          defect.mark ? -defect.mark->diameter.value.value : -HUGE_VAL);
    });
    return order;
}

/// A square around the defect, or around the start of one too long to magnify, moved to lie inside the image.
cv::Rect crop_window(const DefectPlace& place, const EvidenceScene& scene) {
    // A longer and thinner defect, such as a whole row, would be reduced until its dots could not be seen.
    constexpr int max_whole_length = 2 * crop_side;
    constexpr int max_whole_aspect = 4;
    cv::Rect subject = place.box;
    const auto [narrow, wide] = std::minmax(subject.width, subject.height);
    if (wide > max_whole_length && wide > max_whole_aspect * narrow && !place.parts.empty()) {
        subject = bounds_with_margin(place.parts.front(), crop_side / 4.0) & place.box;
    }
    // A mark needs little glass around it. An element is shown with its neighbours, for comparison.
    constexpr common::Millimetres around_mark{0.3};
    constexpr common::Millimetres around_element{1.2};
    const double context = pixels_in(place.parts.empty() ? around_mark : around_element, scene);
    const double wanted = std::max(subject.width, subject.height) + context;
    const int side = wanted < crop_side ? crop_side / cvFloor(crop_side / wanted) : cvCeil(wanted);
    const cv::Size size(std::min(side, scene.all_on.width), std::min(side, scene.all_on.height));
    const cv::Point corner = (subject.tl() + subject.br() - cv::Point(size)) / 2;
    return {{std::clamp(corner.x, 0, scene.all_on.width - size.width),
             std::clamp(corner.y, 0, scene.all_on.height - size.height)},
            size};
}

/// Draws the all-on frame. The box around each defect is filled from the frame that shows that defect best.
cv::Mat drawn_overview(std::span<const Defect> defects, const EvidenceScene& scene, int max_width) {
    const PictureMaker maker(scene);
    const cv::Rect window = panel_window(scene, scene.all_on);
    const double scale = std::min(1.0, static_cast<double>(max_width) / window.width);
    cv::Mat pixels = maker.render(scene.all_on, window, scale);
    std::vector<std::pair<std::size_t, DefectPlace>> placed;
    for (const std::size_t index : most_serious_first(defects)) {
        DefectPlace place = place_of_defect(defects[index], scene);
        if (place.box &= window; !place.box.empty()) {
            placed.emplace_back(index, std::move(place));
        }
    }
    auto largest_first = placed;
    std::ranges::stable_sort(largest_first, {}, [](const auto& entry) { return -entry.second.box.area(); });
    for (const auto& [index, place] : largest_first) {
        const cv::Mat inset = maker.render(maker.frame_for(defects[index], index), place.box, scale);
        const cv::Point corner = cv::Point2d(place.box.tl() - window.tl()) * scale;
        if (const cv::Rect to = cv::Rect(corner, inset.size()) & cv::Rect({}, pixels.size()); !to.empty()) {
            inset(cv::Rect({}, to.size())).copyTo(pixels(to));
        }
    }
    Canvas canvas(pixels, window, std::max(2, pixels.cols / 700));
    for (auto entry = placed.rbegin(); entry != placed.rend(); ++entry) {
        const cv::Scalar colour = evidence::colour_of(defects[entry->first].outcome);
        for (const PixelOutline& part : entry->second.parts) {
            canvas.outline(part, colour);
        }
        canvas.box(entry->second.box, colour);
    }
    placed.resize(std::min(placed.size(), max_defects_labelled));
    for (const auto& [index, place] : placed) {
        const Defect& defect = defects[index];
        const std::string kind = defect.outcome == Outcome::pass ? "" : " " + common::name_of(defect.kind);
        canvas.label(fmt::format("{}{}", index + 1, kind), place.box, evidence::colour_of(defect.outcome));
    }
    return canvas.with_scale_bar(scene.pixel_pitch, placed.empty() ? "" : "red: fails   amber: review   blue: allowed");
}

}  // namespace

void add_crops(std::span<Defect> defects, const EvidenceScene& scene) {
    const PictureMaker maker(scene);
    int made = 0;
    for (const std::size_t index : most_serious_first(defects)) {
        Defect& defect = defects[index];
        const DefectPlace place = place_of_defect(defect, scene);
        if (place.box.empty()) {
            continue;
        }
        const cv::Rect window = crop_window(place, scene);
        const double fit = static_cast<double>(crop_side) / std::max(window.width, window.height);
        Canvas canvas(maker.render(maker.frame_for(defect, index), window, fit < 1 ? fit : std::floor(fit)), window, 2);
        const cv::Scalar colour = evidence::colour_of(defect.outcome);
        for (const PixelOutline& part : place.parts) {
            canvas.outline(part, colour);
        }
        if (defect.mark) {
            // The ring stands this far from the mark, so that its edge can be seen.
            constexpr common::Millimetres ring_clearance{0.2};
            canvas.ring(defect.mark->pixel, pixels_in(defect.mark->length.value / 2 + ring_clearance, scene), colour);
        }
        defect.crop =
            common::encode_png(common::to_image(canvas.with_scale_bar(scene.pixel_pitch, defect_caption(defect))));
        if (++made == max_crops) {
            break;
        }
    }
}

common::Image annotated_image(std::span<const Defect> defects, const EvidenceScene& scene) {
    return common::to_image(drawn_overview(defects, scene, scene.all_on.width));
}

Picture overview_picture(std::span<const Defect> defects, const EvidenceScene& scene) {
    const cv::Mat overview = drawn_overview(defects, scene, overview_width);
    return {"overview", common::encode_jpeg(common::to_image(overview), stored_jpeg_quality)};
}

Picture pattern_picture(std::string name, const common::Image& frame, const EvidenceScene& scene) {
    const cv::Rect window = panel_window(scene, frame);
    const cv::Mat picture =
        PictureMaker(scene).render(frame, window, std::min(1.0, double{pattern_width} / window.width));
    return {std::move(name), common::encode_jpeg(common::to_image(picture), stored_jpeg_quality)};
}

}  // namespace lcdqa::inspection
