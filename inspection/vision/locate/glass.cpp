#include "inspection/vision/locate/glass.hpp"

namespace lcdqa::inspection::vision {

cv::Rect bounds_of(std::span<const Outline> outlines) {
    cv::Rect bounds;
    for (const Outline& outline : outlines) {
        for (const cv::Point2d corner : outline) {
            bounds |= cv::Rect(cv::Point(corner), cv::Size(1, 1));
        }
    }
    return bounds;
}

}  // namespace lcdqa::inspection::vision
