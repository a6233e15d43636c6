#include "inspection/vision/core/frame_pair.hpp"

#include <algorithm>
#include <utility>

#include "common/image/image_mat.hpp"

namespace lcdqa::inspection::vision {
namespace {

template <typename Read>
float interpolated(cv::Point2d place, cv::Size size, Read read) {
    const int left = static_cast<int>(place.x);
    const int top = static_cast<int>(place.y);
    const int right = std::min(left + 1, size.width - 1);
    const int bottom = std::min(top + 1, size.height - 1);
    const auto across = static_cast<float>(place.x - left);
    const auto down = static_cast<float>(place.y - top);
    return (read(left, top) * (1 - across) + read(right, top) * across) * (1 - down) +
           (read(left, bottom) * (1 - across) + read(right, bottom) * across) * down;
}

}  // namespace

LightImage::LightImage(common::Image image, double gamma)
    : image_(std::move(image)),
      stored_(common::as_mat(image_)),
      table_(std::make_shared<const std::vector<float>>(light_table(image_.bits, gamma))) {}

float LightImage::between(cv::Point2d place) const {
    // Written so that a place that is not a number lands on the border too.
    const cv::Point2d inside(place.x > 0 ? std::min(place.x, stored_.cols - 1.0) : 0,
                             place.y > 0 ? std::min(place.y, stored_.rows - 1.0) : 0);
    return interpolated(inside, {stored_.cols, stored_.rows}, [this](int x, int y) { return at({x, y}); });
}

float value_between(const cv::Mat& values, cv::Point2d place) {
    const bool inside = place.x >= 0 && place.y >= 0 && place.x <= values.cols - 1 && place.y <= values.rows - 1;
    const auto read = [&values](int x, int y) { return values.at<float>(y, x); };
    return inside ? interpolated(place, {values.cols, values.rows}, read) : 0;
}

PanelMap placed_map(cv::Point2d mm, cv::Point2d pixel, cv::Point2d x_step, cv::Size image) {
    const cv::Point2d y_step = turned(x_step);
    const cv::Point2d origin = pixel - x_step * mm.x - y_step * mm.y;
    return PanelMap({x_step.x, y_step.x, origin.x, x_step.y, y_step.y, origin.y, 0, 0, 1}, {})
        .centred(image.width, image.height);
}

}  // namespace lcdqa::inspection::vision
