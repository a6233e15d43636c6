#pragma once

#include "inspection/vision/locate/window.hpp"

namespace lcdqa::inspection::vision {

/// The pixels in which marks are looked for: the viewing area, less what the bezel and its soft edge cover.
class ViewingArea {
public:
    ViewingArea(const Glass& glass, const Window& window, modules::Size size, cv::Rect image);

    const Outline& outline() const { return outline_; }
    cv::Rect bounds() const { return bounds_; }
    /// The columns that belong to it in one row of bounds().
    cv::Range columns(int row) const { return rows_[row - bounds_.y]; }
    bool contains(cv::Point pixel) const {
        return bounds_.contains(pixel) && pixel.x >= columns(pixel.y).start && pixel.x < columns(pixel.y).end;
    }
    /// The share of it that lies outside the image.
    double unseen() const { return unseen_; }

private:
    Outline outline_;
    cv::Rect bounds_;
    std::vector<cv::Range> rows_;
    double unseen_ = 0;
};

}  // namespace lcdqa::inspection::vision
