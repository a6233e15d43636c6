#include "inspection/vision/calibration/frame_average.hpp"

#include <algorithm>

#include "common/error.hpp"
#include "common/image/image_mat.hpp"
#include "common/message/say.hpp"
#include "inspection/vision/capture/frame_check.hpp"
#include "inspection/vision/core/light.hpp"

namespace lcdqa::inspection::calibration {

void refuse(common::Message cause, common::Message remedy) {
    throw common::StationFault(common::FaultKind::calibration, std::move(cause), std::move(remedy));
}

void FrameAverage::add(const common::Image& frame) {
    if (count_ == 0) {
        width_ = frame.width;
        height_ = frame.height;
        // A smaller frame is a preview or a wrong setting. It cannot show the target's dots or the shading.
        constexpr int min_side_px = 64;
        if (std::min(width_, height_) < min_side_px) {
            refuse(say<"the frame has only {} x {} pixels", "图像只有 {} x {} 像素">(width_, height_),
                   say<"use the camera's full frames", "请使用相机的全幅图像">());
        }
        const std::size_t pixels = static_cast<std::size_t>(width_) * height_;
        sum_.assign(pixels, 0);
        min_.assign(pixels, 1);
        max_.assign(pixels, 0);
    } else if (frame.width != width_ || frame.height != height_) {
        refuse(
            say<"the frame has {} x {} pixels, but the first had {} x {}", "该图像为 {} x {} 像素，而第一幅为 {} x {}">(
                frame.width, frame.height, width_, height_),
            say<"take them all with the same camera settings", "请用相同的相机设置采集所有图像">());
    }
    const cv::Mat pixels = common::as_mat(frame);
    const std::vector<float> table = vision::light_table(frame.bits, gamma_);
    std::vector<float> row(width_);
    std::size_t i = 0;
    for (int y = 0; y < height_; ++y) {
        vision::linear_row(pixels, y, table, row.data());
        for (const float value : row) {
            sum_[i] += value;
            min_[i] = std::min(min_[i], value);
            max_[i] = std::max(max_[i], value);
            ++i;
        }
    }
    saturated_ = std::max(saturated_, measure_exposure(frame).saturated);
    ++count_;
}

std::vector<float> FrameAverage::light() const {
    // Two values are dropped. With fewer frames, too few would be left to average the noise.
    constexpr int min_frames_to_trim = 5;
    const bool trim = count_ >= min_frames_to_trim;
    const auto kept = static_cast<float>(trim ? count_ - 2 : count_);
    std::vector<float> mean(sum_.size());
    for (std::size_t i = 0; i < mean.size(); ++i) {
        mean[i] = (trim ? sum_[i] - min_[i] - max_[i] : sum_[i]) / kept;
    }
    return mean;
}

}  // namespace lcdqa::inspection::calibration
