#pragma once

#include <cmath>
#include <functional>

#include <opencv2/imgproc.hpp>

#include "common/error.hpp"
#include "common/image/image_mat.hpp"
#include "hal/camera.hpp"

namespace lcdqa::testing {

inline const cv::Size scene_size(640, 480);

/// How the printed target lies under a lens.
struct TargetView {
    double mm_per_pixel = 0.08;
    double distortion = 0;
    double degrees = 0;
    double keystone = 0;
};

/// Dots of 1 mm, 2 mm apart, lit more brightly on the right.
inline cv::Mat target_scene(const TargetView& view) {
    cv::Mat light(scene_size, CV_32F);
    const double half_diagonal = std::hypot(light.cols, light.rows) / 2;
    const double turn = view.degrees * CV_PI / 180;
    const double cosine = std::cos(turn);
    const double sine = std::sin(turn);
    for (int row = 0; row < light.rows; ++row) {
        for (int column = 0; column < light.cols; ++column) {
            const double x = (column - (light.cols - 1) / 2.0) / half_diagonal;
            const double y = (row - (light.rows - 1) / 2.0) / half_diagonal;
            const double stretch = 1 + view.distortion * (x * x + y * y);
            const double mm = stretch / (1 + view.keystone * x * stretch) * half_diagonal * view.mm_per_pixel;
            const double from_dot = std::hypot(std::remainder((x * cosine - y * sine) * mm + 0.3, 2),
                                               std::remainder((x * sine + y * cosine) * mm - 0.7, 2));
            const double paper = 0.5 + 0.5 * std::tanh((from_dot - 0.5) / view.mm_per_pixel);
            light.at<float>(row, column) = static_cast<float>((0.1 + 0.6 * paper) * (1 + 0.25 * x));
        }
    }
    return light;
}

/// A camera with a black level, shading, dust, one hot and one dead pixel, and noise, on a clock that never waits.
class DustyCamera final : public hal::Camera, public common::Clock {
public:
    static inline const cv::Point dust{200, 150};
    static inline const cv::Point hot{400, 100};
    static inline const cv::Point dead{500, 300};

    DustyCamera() : response(scene_size, CV_32F, cv::Scalar(1)) {
        cv::circle(response, dust, 8, 0.7, cv::FILLED);
        cv::GaussianBlur(response, response, {}, 2);
        for (int column = 0; column < response.cols; ++column) {
            response.col(column) *= 1 - 0.3 * std::pow(column / 320.0 - 1, 2);
        }
        response.at<float>(dead) = 0;
    }

    void show(double even_light) { scene = cv::Mat(scene_size, CV_32F, cv::Scalar(even_light)); }
    common::Image image() { return grab({}, hal::Detail::full).image; }

    hal::CameraInfo info() const override { return {"dusty", gamma, {}}; }
    common::Duration exposure() const override { return exposure_; }
    void set_exposure(common::Duration exposure) override {
        if (exposure > longest) {
            throw common::StationFault(common::FaultKind::camera_missing, "too long", "shorten it");
        }
        exposure_ = exposure;
    }
    hal::Frame grab(common::Duration /*not_before*/, hal::Detail /*detail*/) override {
        cv::Mat light(scene.size(), CV_32F);
        random_.fill(light, cv::RNG::NORMAL, 0.03, 0.003);
        light += scene.mul(response, common::to_seconds(exposure_) / 0.02);
        light.at<float>(hot) = 1;
        cv::pow(cv::max(light, 0), 1 / gamma, light);
        light.convertTo(light, bits == 8 ? CV_8U : CV_16U, (1 << bits) - 1);
        return {common::to_image(light), {}, exposure_, 0};
    }
    common::Duration now() const override { return {}; }
    void sleep_until(common::Duration /*instant*/) override {}

    cv::Mat scene;  ///< As a share of full scale, at 20 ms.
    cv::Mat response;
    double gamma = 1;
    int bits = 8;
    common::Duration longest = std::chrono::milliseconds(200);

private:
    common::Duration exposure_ = std::chrono::milliseconds(20);
    cv::RNG random_{1};
};

}  // namespace lcdqa::testing
