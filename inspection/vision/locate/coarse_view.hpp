#pragma once

#include <optional>
#include <vector>

#include "inspection/vision/core/frame_pair.hpp"

namespace lcdqa::inspection::vision {

/// A rectangle in the image, turned by less than 45°.
struct TurnedBox {
    cv::Point2d centre;
    cv::Point2d along;  ///< A unit vector along its width.
    cv::Size2d size;
};

enum class Response { normal, reversed, none };

/// What the all-off and all-on frames show at a few hundred pixels across. Places are in full-size pixels.
struct CoarseView {
    int reduction = 1;
    double blur = 1;  ///< A rough figure, in pixels.
    Response response = Response::none;
    cv::Mat swing;                    ///< CV_32F, reduced: 1 on a good element.
    float full_swing = 0;             ///< The light that 1 stands for.
    std::vector<cv::Point> lit;       ///< The reduced pixels that respond.
    TurnedBox lit_box;                ///< Around those.
    std::optional<TurnedBox> window;  ///< The bezel's opening, where it stands out.

    cv::Point2d enlarged(cv::Point2d reduced) const { return (reduced + half) * reduction - half; }
    cv::Point2d reduced(cv::Point2d pixel) const { return (pixel + half) / reduction - half; }

    static inline const cv::Point2d half{0.5, 0.5};
};

CoarseView take_coarse_view(const FramePair& frames, double gamma);

}  // namespace lcdqa::inspection::vision
