#include "inspection/vision/marks/mark_patch.hpp"

#include <algorithm>

namespace lcdqa::inspection::vision {

MarkMoments moments_of(const MarkPatch& patch) {
    double light = 0;
    cv::Vec2d first;
    cv::Matx22d second;
    for (const cv::Point pixel : patch.pixels) {
        const double value = std::max(1e-4F, patch.values.at<float>(pixel));
        const cv::Vec2d place(pixel.x, pixel.y);
        light += value;
        first += place * value;
        second += place * place.t() * value;
    }
    first /= light;
    second = second * (1 / light) - first * first.t();
    const double mean = (second(0, 0) + second(1, 1)) / 2;
    const double half_difference = std::hypot((second(0, 0) - second(1, 1)) / 2, second(0, 1));
    const double angle = std::atan2(2 * second(0, 1), second(0, 0) - second(1, 1)) / 2;
    return {first, {std::cos(angle), std::sin(angle)}, mean + half_difference, mean - half_difference, light};
}

}  // namespace lcdqa::inspection::vision
