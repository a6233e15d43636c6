#include "inspection/vision/evidence/drawing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

namespace lcdqa::inspection::evidence {
namespace {

constexpr int canvas_font = cv::FONT_HERSHEY_SIMPLEX;
constexpr int fraction_bits = 4;

cv::Point fixed_point(cv::Point2d point) {
    return point * std::ldexp(1.0, fraction_bits);
}

/// The longest of 1, 2 and 5 times a power of ten that fits.
double round_length(double max_length) {
    const double decade = std::pow(10, std::floor(std::log10(max_length)));
    return decade * (max_length >= 5 * decade ? 5 : max_length >= 2 * decade ? 2 : 1);
}

}  // namespace

cv::Scalar colour_of(Outcome outcome) {
    switch (outcome) {
        case Outcome::fail: return {40, 40, 235};
        case Outcome::review: return {0, 175, 255};
        default: return {235, 150, 30};
    }
}

Canvas::Canvas(cv::Mat pixels, cv::Rect window, int pen)
    : pixels_(std::move(pixels)),
      window_(window),
      scale_(static_cast<double>(pixels_.cols) / window.width),
      pen_(pen) {}

cv::Point2d Canvas::place(PixelPoint point) const {
    return {(point.x - window_.x + 0.5) * scale_ - 0.5, (point.y - window_.y + 0.5) * scale_ - 0.5};
}

cv::Rect Canvas::on_canvas(const cv::Rect& area) const {
    return {cv::Point(cv::Point2d(area.tl() - window_.tl()) * scale_),
            cv::Point(cv::Point2d(area.br() - window_.tl()) * scale_)};
}

void Canvas::outline(std::span<const PixelPoint> polygon, const cv::Scalar& colour) {
    std::vector<cv::Point> points;
    for (const PixelPoint point : polygon) {
        points.push_back(fixed_point(place(point)));
    }
    if (!points.empty()) {
        cv::polylines(pixels_, points, true, colour, std::max(1, pen_ / 2), cv::LINE_AA, fraction_bits);
    }
}

void Canvas::box(const cv::Rect& area, const cv::Scalar& colour) {
    cv::rectangle(pixels_, on_canvas(area), colour, pen_);
}

void Canvas::ring(PixelPoint centre, double radius, const cv::Scalar& colour) {
    cv::circle(pixels_, fixed_point(place(centre)), fixed_point({radius * scale_, 0}).x, colour, std::max(1, pen_ / 2),
               cv::LINE_AA, fraction_bits);
}

void Canvas::label(const std::string& text, const cv::Rect& area, const cv::Scalar& colour) {
    const double size = 0.3 * pen_;
    const int weight = std::max(1, 2 * pen_ / 3);
    const int pad = 2 * pen_;
    const cv::Size tag = cv::getTextSize(text, canvas_font, size, weight, nullptr) + cv::Size(2 * pad, 3 * pad);
    const cv::Rect around = on_canvas(area);
    const int left = std::max(0, std::min(around.x, pixels_.cols - tag.width));
    const std::array choices{cv::Rect({left, around.y - tag.height}, tag), cv::Rect({left, around.br().y}, tag),
                             cv::Rect({around.br().x, around.y}, tag), cv::Rect({around.x - tag.width, around.y}, tag)};
    const auto free = std::ranges::find_if(choices, [this](const cv::Rect& choice) {
        return (choice & cv::Rect({}, pixels_.size())) == choice &&
               std::ranges::none_of(labels_, [&](const cv::Rect& other) { return !(choice & other).empty(); });
    });
    const cv::Rect chosen = free != choices.end() ? *free : cv::Rect({left, std::max(0, around.y)}, tag);
    labels_.push_back(chosen);
    cv::rectangle(pixels_, chosen, colour, cv::FILLED);
    const cv::Scalar ink = cv::Scalar::all(colour[1] > 160 ? 0 : 255);
    cv::putText(pixels_, text, {chosen.x + pad, chosen.br().y - 7 * pad / 4}, canvas_font, size, ink, weight,
                cv::LINE_AA);
}

cv::Mat Canvas::with_scale_bar(common::Millimetres pixel_pitch, const std::string& caption) const {
    const int strip = 16 * pen_;
    const int margin = 4 * pen_;
    const int weight = std::max(1, pen_ / 2);
    const double size = 0.25 * pen_;
    const cv::Scalar white = cv::Scalar::all(255);
    cv::Mat framed;
    cv::copyMakeBorder(pixels_, framed, 0, strip, 0, 0, cv::BORDER_CONSTANT, cv::Scalar::all(32));
    const int baseline = pixels_.rows + 11 * pen_;
    int used = 0;
    if (const double mm_per_pixel = pixel_pitch.value / scale_; mm_per_pixel > 0 && std::isfinite(mm_per_pixel)) {
        const double length = round_length(0.25 * pixels_.cols * mm_per_pixel);
        const cv::Rect bar(margin, pixels_.rows + 7 * pen_, cvRound(length / mm_per_pixel), 2 * pen_);
        cv::rectangle(framed, bar, white, cv::FILLED);
        const std::string text = fmt::format("{:g} mm", length);
        cv::putText(framed, text, {bar.br().x + margin, baseline}, canvas_font, size, white, weight, cv::LINE_AA);
        used = bar.br().x + margin + cv::getTextSize(text, canvas_font, size, weight, nullptr).width;
    }
    const int left = pixels_.cols - margin - cv::getTextSize(caption, canvas_font, size, weight, nullptr).width;
    if (left > used + margin) {
        cv::putText(framed, caption, {left, baseline}, canvas_font, size, white, weight, cv::LINE_AA);
    }
    return framed;
}

}  // namespace lcdqa::inspection::evidence
