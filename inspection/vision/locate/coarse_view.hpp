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

    /// `side` runs from -1 to 1 along the width and the height.
    cv::Point2d at(cv::Point2d side) const {
        return centre + along * (side.x * size.width / 2) + turned(along) * (side.y * size.height / 2);
    }
    std::vector<cv::Point2d> corners() const { return {at({-1, -1}), at({1, -1}), at({1, 1}), at({-1, 1})}; }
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

    /// The bezel's edge changes between the frames when the unit shifts. So this many reduced pixels along it are
    /// left out.
    int rim() const {
        constexpr int shift_and_softness = 5;
        return 1 + shift_and_softness / reduction;
    }
    cv::Point2d enlarged(cv::Point2d reduced) const { return (reduced + half) * reduction - half; }
    cv::Point2d reduced(cv::Point2d pixel) const { return (pixel + half) / reduction - half; }

    static inline const cv::Point2d half{0.5, 0.5};
};

/// The two frames at that size, in all their channels.
class CoarseFrames {
public:
    explicit CoarseFrames(const FramePair& frames);

    /// Where the panel may be, the likeliest first. A lamp or a hand outside the window also changes between the
    /// frames, so what changes is not always the panel.
    std::vector<TurnedBox> regions() const;
    /// `frames` are those that it was made from, with any mix of their channels. Only `region` is looked at.
    CoarseView view(const FramePair& frames, const TurnedBox& region) const;

private:
    cv::Mat mask_of(const TurnedBox& region) const;
    std::vector<TurnedBox> clusters(const cv::Mat& changed) const;

    CoarseView blank_;
    cv::Size size_;
    cv::Mat off_;
    cv::Mat on_;
};

/// The mean light of a square of pixels, from at most four of its rows and columns. It must be in the image.
float block_light(const LightImage& image, cv::Point corner, int side);

}  // namespace lcdqa::inspection::vision
