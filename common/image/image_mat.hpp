#pragma once

#include <opencv2/core.hpp>

#include "common/image/image.hpp"

namespace lcdqa::common {

/// A view to read, valid while `image` or a copy of it lives.
cv::Mat as_mat(const Image& image);
/// Shares an 8- or 16-bit matrix of one or three channels. The caller must not write to it afterwards.
Image to_image(const cv::Mat& mat);

}  // namespace lcdqa::common
