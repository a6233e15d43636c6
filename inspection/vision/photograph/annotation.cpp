#include "inspection/vision/photograph/annotation.hpp"

#include <algorithm>

#include <opencv2/imgproc.hpp>

#include "common/image/image_mat.hpp"
#include "inspection/vision/evidence/drawing.hpp"

namespace lcdqa::inspection {

common::Image annotated_photograph(const common::Image& photo, const PhotoReading& reading,
                                   const std::vector<modules::Element>& differing) {
    constexpr double drawn_pixels_per_dot = 14;
    constexpr double longest_side = 6000;
    const double pitch = reading.pixels_per_dot;
    const auto [left, right] = std::ranges::minmax(reading.corners, {}, &PixelPoint::x);
    const auto [top, bottom] = std::ranges::minmax(reading.corners, {}, &PixelPoint::y);
    const cv::Point2d margin(6 * pitch, 6 * pitch);
    const cv::Rect window = cv::Rect(cv::Point2d(left.x, top.y) - margin, cv::Point2d(right.x, bottom.y) + margin) &
                            cv::Rect(0, 0, photo.width, photo.height);
    const double scale = std::min(drawn_pixels_per_dot / pitch, longest_side / std::max(window.width, window.height));
    cv::Mat pixels;
    cv::resize(common::as_mat(photo)(window), pixels, {}, scale, scale, scale < 1 ? cv::INTER_AREA : cv::INTER_CUBIC);
    pixels.convertTo(pixels, CV_8U, photo.bits == 16 ? 1.0 / 257 : 1);
    if (pixels.channels() == 1) {
        cv::cvtColor(pixels, pixels, cv::COLOR_GRAY2BGR);
    }

    evidence::Canvas canvas(pixels, window, 2);
    canvas.outline(reading.corners, cv::Scalar::all(255));
    const int columns = reading.dots.columns();
    const auto mark = [&](modules::Element dot, double radius, const cv::Scalar& colour, int pen) {
        cv::circle(pixels, canvas.place(reading.centres[dot.row * columns + dot.column]),
                   cvRound(radius * pitch * scale), colour, pen, cv::LINE_AA);
    };
    const cv::Scalar against_driven = cv::Scalar::all(reading.polarity == modules::Polarity::positive ? 255 : 0);
    for (modules::Element dot; dot.row < reading.dots.rows(); ++dot.row) {
        for (dot.column = 0; dot.column < columns; ++dot.column) {
            if (reading.dots.at(dot)) {
                mark(dot, 0.15, against_driven, cv::FILLED);
            }
        }
    }
    for (const modules::Element dot : reading.unsure) {
        mark(dot, 0.45, evidence::colour_of(Outcome::review), 2);
    }
    for (const modules::Element dot : differing) {
        mark(dot, 0.7, evidence::colour_of(Outcome::fail), 2);
    }
    return common::to_image(canvas.with_scale_bar({}, "point: driven   amber: unsure   red: differs"));
}

}  // namespace lcdqa::inspection
