#pragma once

#include <vector>

#include "common/image/image.hpp"
#include "common/message/message.hpp"

/// The measurements that make up a Calibration. Unusable frames give a StationFault (calibration) with the remedy.
namespace lcdqa::inspection::calibration {

[[noreturn]] void refuse(common::Message cause, common::Message remedy);

/// The mean light of several frames of one scene, in memory that does not grow with their number.
class FrameAverage {
public:
    explicit FrameAverage(double gamma) : gamma_(gamma) {}

    /// Refuses a frame of another size than the first.
    void add(const common::Image& frame);

    int count() const { return count_; }
    int width() const { return width_; }
    int height() const { return height_; }
    /// The largest share of any frame's pixels that was at full scale.
    double saturated() const { return saturated_; }

    /// The mean of each pixel, row by row, as a share of full scale. With five frames or more, each pixel's minimum and
    /// maximum are left out, so that a speck which drifts through one frame has no effect.
    std::vector<float> light() const;

private:
    double gamma_;
    int count_ = 0;
    int width_ = 0;
    int height_ = 0;
    double saturated_ = 0;
    std::vector<float> sum_;
    std::vector<float> min_;
    std::vector<float> max_;
};

}  // namespace lcdqa::inspection::calibration
