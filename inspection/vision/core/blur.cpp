#include "inspection/vision/core/blur.hpp"

#include <algorithm>
#include <vector>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/frame_pair.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// Edges and marks lie at different depths in the glass, so the blur of a mark is never known better than this share.
constexpr double least_blur_uncertainty = 0.02;
/// Interpolating between pixels, as a colour camera does, leaves a halo of up to this share. That is not sharpening.
constexpr double interpolation_halo = 0.06;

}  // namespace

double Blur::edge(double inside) const {
    const double core = normal_share(inside / sigma);
    return skirt == 0 ? core : core + skirt * (normal_share(inside / (skirt_width * sigma)) - core);
}

cv::Mat Blur::kernel() const {
    constexpr double pixel_variance = 1.0 / 12;
    constexpr double least_variance = 0.05;
    // A skirt with less of the light than this changes no size, and makes the kernel twice as long.
    constexpr double least_skirt = 0.03;
    constexpr double core_reach = 3.2;
    constexpr double skirt_reach = 2 * skirt_width;
    const double core = std::sqrt(std::max(sigma * sigma - pixel_variance, least_variance));
    if (skirt < least_skirt) {
        return cv::getGaussianKernel(2 * cvCeil(core_reach * core) + 1, core, CV_32F);
    }
    const int size = 2 * cvCeil(skirt_reach * sigma) + 1;
    return (1 - skirt) * cv::getGaussianKernel(size, core, CV_32F) +
           skirt * cv::getGaussianKernel(size, skirt_width * sigma, CV_32F);
}

BlurField::BlurField(std::span<const BlurSample> samples, double skirt, cv::Size image)
    : middle_(image.width / 2.0, image.height / 2.0) {
    // Holds the field level in a direction along which the samples do not spread.
    constexpr double stiffness = 0.002;
    // A zone that differs from the field by this share of the blur has a mark or a fault in it.
    constexpr double wild_share = 0.35;
    constexpr int rounds = 3;
    // The field may run on this far past its softest sample, since the window reaches beyond the elements.
    constexpr double room_to_soften = 1.15;
    std::vector<double> sigmas;
    for (const BlurSample& sample : samples) {
        sigmas.push_back(sample.sigma);
    }
    usual_ = {sigmas.empty() ? 1 : median(sigmas), 0, std::max(skirt, 0.0), std::max(-skirt - interpolation_halo, 0.0)};
    factors_[0] = usual_.sigma;
    std::vector<double> errors(samples.size());
    for (int round = 0; round < rounds; ++round) {
        cv::Matx44d normal = cv::Matx44d::eye() * stiffness;
        cv::Vec4d pull(stiffness * usual_.sigma, 0, 0, 0);
        for (const BlurSample& sample : samples) {
            const cv::Vec4d terms = terms_at(sample.pixel);
            const double tolerance = (round == 0 ? 1 : wild_share) * usual_.sigma;
            const double weight = biweight(sample.sigma - terms.dot(factors_), tolerance);
            normal += terms * terms.t() * weight;
            pull += terms * (sample.sigma * weight);
        }
        factors_ = normal.solve(pull, cv::DECOMP_CHOLESKY);
    }
    sharpest_ = softest_ = usual_.sigma;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const double fitted = terms_at(samples[i].pixel).dot(factors_);
        errors[i] = samples[i].sigma - fitted;
        sharpest_ = std::max(Blur::sharpest, std::min(sharpest_, fitted));
        softest_ = std::max(softest_, fitted);
    }
    softest_ = std::min(softest_ * room_to_soften, 2 * softest_ - sharpest_);
    usual_.uncertainty =
        std::hypot(errors.empty() ? 0 : spread_about(errors, 0.0), least_blur_uncertainty * usual_.sigma);
}

cv::Vec4d BlurField::terms_at(cv::Point2d pixel) const {
    const cv::Point2d place = (pixel - middle_) / std::max(1.0, cv::norm(middle_));
    return {1, place.x, place.y, place.dot(place)};
}

Blur BlurField::at(cv::Point2d pixel) const {
    // A lens softens by its aberrations, which are no Gaussian. So this share of the softening is in doubt.
    constexpr double softening_error = 0.07;
    const double sigma = std::clamp(terms_at(pixel).dot(factors_), sharpest_, softest_);
    return {sigma, std::hypot(usual_.uncertainty, softening_error * (sigma - sharpest_)), usual_.skirt, usual_.halo};
}

}  // namespace lcdqa::inspection::vision
