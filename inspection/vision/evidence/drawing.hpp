#pragma once

#include <span>
#include <string>
#include <vector>

#include <opencv2/core/mat.hpp>

#include "common/units.hpp"
#include "inspection/result.hpp"

namespace lcdqa::inspection::evidence {

/// Red, amber and blue, which readers with any common colour blindness can tell apart.
cv::Scalar colour_of(Outcome outcome);

/// An 8-bit colour picture of part of a captured image, drawn on in that image's coordinates.
class Canvas {
public:
    /// `pixels` shows `window` of the captured image, at any scale. `pen` is a line's width in the canvas's pixels.
    Canvas(cv::Mat pixels, cv::Rect window, int pen);

    cv::Point2d place(PixelPoint point) const;
    double scale() const { return scale_; }
    const cv::Mat& pixels() const { return pixels_; }

    void outline(std::span<const PixelPoint> polygon, const cv::Scalar& colour);
    void box(const cv::Rect& area, const cv::Scalar& colour);
    void ring(PixelPoint centre, double radius, const cv::Scalar& colour);
    /// Puts the label above `area`, or else below, beside or inside it, avoiding earlier labels if it can. ASCII only.
    void label(const std::string& text, const cv::Rect& area, const cv::Scalar& colour);

    /// The picture with a strip below it that holds a scale bar and an ASCII caption.
    cv::Mat with_scale_bar(common::Millimetres pixel_pitch, const std::string& caption) const;

private:
    cv::Rect on_canvas(const cv::Rect& area) const;

    cv::Mat pixels_;
    cv::Rect window_;
    double scale_;
    int pen_;
    std::vector<cv::Rect> labels_;
};

}  // namespace lcdqa::inspection::evidence
