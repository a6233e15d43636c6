#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include <opencv2/imgproc.hpp>

#include "common/image/image_mat.hpp"
#include "inspection/vision/photograph/photograph.hpp"

namespace lcdqa::testing {

/// A display photographed at a slant, in light that falls off towards its ends.
struct PhotoScene {
    inspection::DotLayout layout{.lines = 2, .cells_per_line = 16};
    modules::Polarity polarity = modules::Polarity::positive;
    double pixels_per_dot = 5;
    double turn_degrees = 4;
    double ghost = 0.1;     ///< How far undriven dots are driven.
    double crosstalk = 0;   ///< How much further, in a column that is driven throughout.
    double dot_shadow = 0;  ///< The depth of the shadow that a dot casts on the reflector, most of a dot below it.
    double shade = 0;       ///< The share of the light that is lost beyond a sharp, slanting edge.
    double glare = 0;       ///< At the middle of a patch, as a share of the backlight.

    /// Sparse dots in all but the last of each eight rows, as in text.
    modules::Bitmap text(unsigned seed) const {
        std::mt19937 random(seed);
        modules::Bitmap dots(layout.rows(), layout.columns());
        for (int index = 0; index < dots.rows() * dots.columns(); ++index) {
            const modules::Element dot{index / dots.columns(), index % dots.columns()};
            dots.set(dot, dot.row % 8 != 7 && dot.column / 5 % 5 != 3 && random() % 3 == 0);
        }
        return dots;
    }

    inspection::Corners corners() const {
        const cv::Rect2f area = dot_area();
        const double turn = turn_degrees * CV_PI / 180;
        inspection::Corners corners;
        for (int index = 0; index < 4; ++index) {
            const bool right = index == 1 || index == 2;
            const double x = (right ? 0.5 : -0.5) * area.width * pixels_per_dot / drawn;
            const double y = (index >= 2 ? 0.5 : -0.5) * area.height * pixels_per_dot / drawn * (right ? 0.96 : 1.04);
            corners[index] = {side() / 2.0 + x * std::cos(turn) - y * std::sin(turn),
                              side() / 2.0 + x * std::sin(turn) + y * std::cos(turn)};
        }
        return corners;
    }

    /// Each up to `dots` out, across and down.
    inspection::Corners clicks(double dots, unsigned seed) const {
        cv::RNG random(0x9e3779b97f4a7c15ULL * seed);
        inspection::Corners clicked = corners();
        for (inspection::PixelPoint& corner : clicked) {
            corner.x += random.uniform(-dots, dots) * pixels_per_dot;
            corner.y += random.uniform(-dots, dots) * pixels_per_dot;
        }
        return clicked;
    }

    common::Image photograph(const modules::Bitmap& dots) const {
        const cv::Rect2f area = dot_area();
        const std::array<cv::Point2f, 4> from{area.tl(), {area.br().x, area.y}, area.br(), {area.x, area.br().y}};
        std::array<cv::Point2f, 4> to;
        std::ranges::transform(corners(), to.begin(), [](auto at) { return cv::Point2d(at.x, at.y); });
        cv::Mat light;
        cv::GaussianBlur(lit(drive(dots)), light, {}, 0.6 * drawn / pixels_per_dot);
        cv::warpPerspective(light, light, cv::getPerspectiveTransform(from.data(), to.data()), {side(), side()});
        cv::pow(light, 1 / 2.2, light);
        cv::Mat noise(light.size(), CV_32F);
        cv::RNG(3).fill(noise, cv::RNG::NORMAL, 0, 2);
        cv::Mat grey;
        cv::Mat(210 * light + noise).convertTo(grey, CV_8U);
        // Yellow-green, or white on blue.
        cv::Mat colour;
        cv::merge(polarity == modules::Polarity::positive
                      ? std::vector<cv::Mat>{0.3 * grey, grey, 0.85 * grey}
                      : std::vector<cv::Mat>{0.3 * grey + 180, grey, 1.2 * grey - 60},
                  colour);
        return common::to_image(colour);
    }

private:
    static constexpr int drawn = 10;  ///< Pixels to a dot, before the camera.
    static constexpr int border = 4 * drawn;

    cv::Rect dot_rect(modules::Element dot) const {
        const int position = dot.column / layout.cell_columns;
        const int line = dot.row / layout.cell_rows;
        return {border + cvRound(drawn * (dot.column + position * layout.column_gap)),
                border + cvRound(drawn * (dot.row + line * layout.line_gap)), drawn - 1, drawn - 1};
    }

    cv::Rect2f dot_area() const {
        return cv::Rect2f(dot_rect({}) | dot_rect({layout.rows() - 1, layout.columns() - 1})) - cv::Point2f(0.5F, 0.5F);
    }

    int side() const {
        return cvRound((std::hypot(dot_area().width, dot_area().height) / drawn + 10) * pixels_per_dot);
    }

    cv::Mat drive(const modules::Bitmap& dots) const {
        cv::Mat drive = cv::Mat::zeros(cv::Size(dot_area().size()) + cv::Size(2 * border, 2 * border), CV_32F);
        for (int column = 0; column < dots.columns(); ++column) {
            double undriven = ghost;
            for (int row = 0; row < dots.rows(); ++row) {
                undriven += dots.at({row, column}) ? crosstalk / dots.rows() : 0;
            }
            for (int row = 0; row < dots.rows(); ++row) {
                drive(dot_rect({row, column})) = dots.at({row, column}) ? 1 : undriven;
            }
        }
        return drive;
    }

    cv::Mat lit(const cv::Mat& drive) const {
        cv::Mat shadow;
        cv::warpAffine(drive, shadow, cv::Matx23d(1, 0, 0.4 * drawn, 0, 1, 0.8 * drawn), drive.size());
        cv::GaussianBlur(shadow, shadow, {}, 0.25 * drawn);
        cv::Mat light = polarity == modules::Polarity::positive ? cv::Mat(1 - 0.8 * drive) : cv::Mat(0.1 + 0.9 * drive);
        light = light.mul(1 - dot_shadow * shadow);
        for (int y = 0; y < light.rows; ++y) {
            auto* row = light.ptr<float>(y);
            for (int x = 0; x < light.cols; ++x) {
                const double u = 2.0 * x / light.cols - 1;
                const double v = 2.0 * y / light.rows - 1;
                const double backlight = (1 - 0.45 * u * u) * (u + 0.2 * v > 0.3 ? 1 - shade : 1);
                row[x] =
                    static_cast<float>(row[x] * backlight + glare * std::exp(-30 * (u + 0.4) * (u + 0.4) - 2 * v * v));
            }
        }
        return light;
    }
};

}  // namespace lcdqa::testing
