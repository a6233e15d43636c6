#pragma once

#include <array>
#include <span>

#include <opencv2/core/mat.hpp>

namespace lcdqa::inspection::vision {

/// What the lens and the pixel do to a point of light, in pixels: a Gaussian core, and a wider skirt of glare.
struct Blur {
    /// How many times as wide as the core the skirt is. Light that is scattered much further is only a veil, which
    /// changes no edge.
    static constexpr double skirt_width = 3.5;
    /// No image is sharper than its own pixels.
    static constexpr double sharpest = 0.3;

    double sigma = 1;
    double uncertainty = 0;  ///< Of `sigma`, as one standard deviation.
    double skirt = 0;        ///< The share of the light that is in the skirt.
    /// A camera that sharpens leaves a dark halo about bright things, as a skirt of less than nothing would. This is
    /// the share of the light that the halo takes.
    double halo = 0;

    /// The share of a bright half-plane that is seen `inside` pixels from its edge.
    double edge(double inside) const;
    /// The share of a bright bar of this width that is seen `distance` pixels from its middle.
    double bar(double distance, double width) const { return edge(distance + width / 2) - edge(distance - width / 2); }
    /// A CV_32F column for blurring shapes that were drawn by filling whole pixels.
    cv::Mat kernel() const;
};

struct BlurSample {
    cv::Point2d pixel;
    double sigma = 1;
};

/// The blur over the image. A lens is softer towards its rim, and a unit that leans is softer at one end.
class BlurField {
public:
    BlurField() = default;
    /// A negative `skirt` is a halo.
    BlurField(std::span<const BlurSample> samples, double skirt, cv::Size image);

    Blur at(cv::Point2d pixel) const;
    /// The median, the minimum and the maximum over the glass.
    const Blur& usual() const { return usual_; }
    Blur sharpest() const { return {sharpest_, usual_.uncertainty, usual_.skirt, usual_.halo}; }
    Blur softest() const { return {softest_, usual_.uncertainty, usual_.skirt, usual_.halo}; }

private:
    cv::Vec4d terms_at(cv::Point2d pixel) const;

    cv::Point2d middle_;
    cv::Vec4d factors_{1, 0, 0, 0};
    Blur usual_;
    double sharpest_ = 1;
    double softest_ = 1;
};

}  // namespace lcdqa::inspection::vision
