#pragma once

#include <span>

#include <opencv2/core/mat.hpp>

namespace lcdqa::inspection::vision {

struct FieldSample {
    cv::Point2d pixel;
    float value = 0;
};

/// A level that changes slowly over the image, such as the backlight's.
class SmoothField {
public:
    SmoothField() = default;
    /// A polynomial of `degree` that wild samples do not move, and on top of it whatever the samples within about
    /// `detail` pixels agree on. So a blot is left out, however large.
    SmoothField(std::span<const FieldSample> samples, cv::Rect area, int degree, double detail);
    /// From its CV_32F values at every `step` pixels from `origin`.
    SmoothField(cv::Mat nodes, cv::Point2d origin, int step) : origin_(origin), step_(step), nodes_(std::move(nodes)) {}

    /// Follows the samples down to `detail` pixels. Those further than `tolerance` from this field are left out.
    SmoothField refined(std::span<const FieldSample> samples, double detail, double tolerance) const;

    float at(cv::Point2d pixel) const;
    /// Fills `out` from `start` rightwards.
    void row(cv::Point start, std::span<float> out) const;

private:
    void follow(std::span<const FieldSample> samples, double detail, double tolerance);

    cv::Point2d origin_;
    int step_ = 1;
    cv::Mat nodes_;
};

}  // namespace lcdqa::inspection::vision
