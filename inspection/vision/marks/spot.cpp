#include "inspection/vision/marks/spot.hpp"

#include <algorithm>
#include <numbers>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/locate/segment_footprints.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// Past this many blurs in radius, a spot's outline can be read off directly, whatever its shape.
constexpr double plain_radius = 9;
/// No spot is fitted smaller than this, in pixels, or fainter than this share of an opaque one.
constexpr double least_radius = 0.25;
constexpr double least_strength = 0.01;
/// Pixels place an edge no better than this.
constexpr double least_size_uncertainty = 0.1;

/// The centre; the symmetric matrix that takes the unit circle to the ellipse (xx, yy, xy); and the strength.
using Ellipse = cv::Vec<double, 6>;
constexpr int strength_index = 5;

cv::Vec2d semi_axes(const Ellipse& ellipse) {
    const double mean = (ellipse[2] + ellipse[3]) / 2;
    const double half_difference = std::hypot((ellipse[2] - ellipse[3]) / 2, ellipse[4]);
    return {mean + half_difference, mean - half_difference};
}

class EllipseFit {
public:
    explicit EllipseFit(const MarkPatch& patch) : patch_(patch), kernel_(patch.blur.kernel()) {}

    /// Levenberg and Marquardt's method.
    MarkShape from(Ellipse ellipse) const {
        constexpr int most_iterations = 12;
        // The fit has settled when it gains less than this share of one pixel's noise variance.
        constexpr double least_gain = 0.05;
        cv::Mat drawn = draw(ellipse);
        double misfit = misfit_of(drawn, ellipse);
        double damping = 1e-3;
        cv::Matx66d normal;
        for (int iteration = 0; iteration < most_iterations; ++iteration) {
            Ellipse pull;
            linearise(ellipse, drawn, normal, pull);
            const double before = misfit;
            for (int attempt = 0; attempt < 5 && misfit == before; ++attempt) {
                const Ellipse tried = stepped(ellipse, normal, pull, damping);
                const cv::Mat redrawn = draw(tried);
                if (const double value = misfit_of(redrawn, tried); value < misfit) {
                    misfit = value;
                    ellipse = tried;
                    drawn = redrawn;
                }
                damping *= misfit < before ? 0.2 : 10;
            }
            if (before - misfit < least_gain * patch_.noise * patch_.noise) {
                break;
            }
        }
        return shape_of(ellipse, normal, drawn);
    }

private:
    cv::Mat draw(const Ellipse& e) const {
        constexpr int corners = 20;
        // A polygon with the circle's area.
        static const Outline circle = [] {
            constexpr double step = 2 * std::numbers::pi / corners;
            Outline points;
            for (int corner = 0; corner < corners; ++corner) {
                points.push_back(cv::Point2d(std::cos(corner * step), std::sin(corner * step)) *
                                 std::sqrt(step / std::sin(step)));
            }
            return points;
        }();
        const cv::Size size = patch_.values.size();
        Outline outline = circle;
        for (cv::Point2d& p : outline) {
            p = {std::clamp(e[0] + e[2] * p.x + e[4] * p.y, 0.0, size.width - 2.0),
                 std::clamp(e[1] + e[4] * p.x + e[3] * p.y, 0.0, size.height - 2.0)};
        }
        cv::Mat drawn;
        cv::sepFilter2D(filled_share({&outline, 1}, {{}, size}), drawn, CV_32F, kernel_, kernel_);
        cv::multiply(drawn, patch_.shows, drawn);
        return drawn;
    }

    double misfit_of(const cv::Mat& drawn, const Ellipse& ellipse) const {
        double sum = 0;
        for (std::size_t i = 0; i < drawn.total(); ++i) {
            const double error = patch_.values.ptr<float>()[i] - ellipse[strength_index] * drawn.ptr<float>()[i];
            sum += error * error;
        }
        return sum;
    }

    void linearise(const Ellipse& ellipse, const cv::Mat& drawn, cv::Matx66d& normal, Ellipse& pull) const {
        constexpr double nudge = 0.03;
        std::array<cv::Mat, strength_index> nudged;
        for (int i = 0; i < strength_index; ++i) {
            Ellipse moved = ellipse;
            moved[i] += nudge;
            nudged[i] = draw(moved);
        }
        normal = cv::Matx66d::eye() * 1e-7;
        for (std::size_t pixel = 0; pixel < drawn.total(); ++pixel) {
            const double value = drawn.ptr<float>()[pixel];
            if (value < 1e-4) {
                continue;
            }
            Ellipse slope;
            for (int i = 0; i < strength_index; ++i) {
                slope[i] = ellipse[strength_index] * (nudged[i].ptr<float>()[pixel] - value) / nudge;
            }
            slope[strength_index] = value;
            normal += slope * slope.t();
            pull += slope * (patch_.values.ptr<float>()[pixel] - ellipse[strength_index] * value);
        }
    }

    Ellipse stepped(const Ellipse& ellipse, cv::Matx66d normal, const Ellipse& pull, double damping) const {
        for (int i = 0; i < Ellipse::channels; ++i) {
            normal(i, i) *= 1 + damping;
        }
        Ellipse next = ellipse + Ellipse(normal.solve(pull, cv::DECOMP_CHOLESKY));
        const double strength = std::clamp(next[strength_index], least_strength, patch_.strongest);
        if (strength != next[strength_index]) {
            constexpr double held = 1e6;
            Ellipse held_pull = pull;
            normal(strength_index, strength_index) += held;
            held_pull[strength_index] += held * (strength - ellipse[strength_index]);
            next = ellipse + Ellipse(normal.solve(held_pull, cv::DECOMP_CHOLESKY));
            next[strength_index] = strength;
        }
        const double lacking = std::max(0.0, least_radius - semi_axes(next)[1]);
        next[2] += lacking;
        next[3] += lacking;
        return next;
    }

    MarkShape shape_of(const Ellipse& ellipse, cv::Matx66d normal, const cv::Mat& drawn) const {
        // A spot that is no ellipse fits worse than the noise explains, and is that much less certain.
        double misfit = 0;
        for (const cv::Point pixel : patch_.pixels) {
            misfit += std::pow(patch_.values.at<float>(pixel) - ellipse[strength_index] * drawn.at<float>(pixel), 2);
        }
        const double variance =
            std::max(patch_.noise * patch_.noise, misfit / static_cast<double>(patch_.pixels.size()));
        // A speck's size can be traded against its strength, but only as far as strengths go.
        constexpr double strength_spread = 0.15;
        normal(strength_index, strength_index) += variance / (strength_spread * strength_spread);
        const cv::Matx66d covariance = normal.inv(cv::DECOMP_SVD) * variance;
        const double noise_uncertainty =
            2 * std::sqrt(std::abs(covariance(2, 2) + covariance(3, 3) + 2 * covariance(2, 3)));
        const double shape_uncertainty =
            2 * std::sqrt(std::abs(covariance(2, 2) + covariance(3, 3) - 2 * covariance(2, 3)));

        // A disc's variance is r² / 4, so an error in the blur's passes straight into it.
        const cv::Vec2d radii = semi_axes(ellipse);
        const double radius = (radii[0] + radii[1]) / 2;
        const double sigma = patch_.blur.sigma;
        const double variance_uncertainty = 2 * sigma * 2 * patch_.blur.uncertainty;
        const double blur_uncertainty = 2 * (std::sqrt(radius * radius + 4 * variance_uncertainty) - radius);
        const double uncertainty = std::hypot(noise_uncertainty, blur_uncertainty, least_size_uncertainty);
        return {.centre = {ellipse[0], ellipse[1]},
                .length = {2 * radii[0], std::hypot(uncertainty, shape_uncertainty)},
                .width = {2 * radii[1], std::hypot(uncertainty, shape_uncertainty)},
                .diameter = {2 * radius, uncertainty},
                .strength = ellipse[strength_index],
                .light = std::numbers::pi * radii[0] * radii[1] * ellipse[strength_index]};
    }

    const MarkPatch& patch_;
    cv::Mat kernel_;
};

/// The box around all that is more than half as strong as the spot's body.
MarkShape outlined_spot(const MarkPatch& patch, const MarkMoments& moments) {
    // The body's level is taken above the rim's faint pixels, and below the noise on top.
    constexpr double body_quantile = 0.8;
    // The outermost pixel's middle lies a little inside the edge. Whole pixels place each edge to about half of one.
    constexpr double beyond_middles = 0.6;
    constexpr double side_uncertainty = 0.8;
    constexpr double diameter_uncertainty = 0.6;
    std::vector<float> levels;
    levels.reserve(patch.pixels.size());
    for (const cv::Point pixel : patch.pixels) {
        levels.push_back(patch.smooth.at<float>(pixel));
    }
    const float half = quantile_in_place(levels, body_quantile) / 2;
    std::vector<cv::Point> body;
    std::ranges::copy_if(patch.pixels, std::back_inserter(body),
                         [&](cv::Point pixel) { return patch.smooth.at<float>(pixel) >= half; });
    const cv::Size2d box = cv::minAreaRect(body.empty() ? patch.pixels : body).size;
    const double length = std::max(box.width, box.height) + beyond_middles;
    const double width = std::min(box.width, box.height) + beyond_middles;
    return {moments.centre,
            {length, side_uncertainty},
            {width, side_uncertainty},
            {(length + width) / 2, diameter_uncertainty},
            2 * half,
            moments.light};
}

}  // namespace

MarkShape measure_spot(const MarkPatch& patch) {
    const MarkMoments moments = moments_of(patch);
    const auto radius = [&patch](double variance) {
        return 2 * std::sqrt(std::max(variance - patch.blur.sigma * patch.blur.sigma, 0.2));
    };
    const double longer = radius(moments.long_variance);
    const double shorter = radius(moments.short_variance);
    if (longer > plain_radius * std::max(1.0, patch.blur.sigma)) {
        return outlined_spot(patch, moments);
    }
    const cv::Point2d along = moments.along;
    const double strength =
        std::clamp(moments.light / (std::numbers::pi * longer * shorter), 2 * least_strength, patch.strongest);
    return EllipseFit(patch).from({moments.centre.x, moments.centre.y, shorter + (longer - shorter) * along.x * along.x,
                                   shorter + (longer - shorter) * along.y * along.y,
                                   (longer - shorter) * along.x * along.y, strength});
}

}  // namespace lcdqa::inspection::vision
