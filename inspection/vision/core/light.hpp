#pragma once

#include <array>
#include <span>
#include <vector>

#include <opencv2/core/mat.hpp>

/// From stored pixel values to light, as a share of full scale.
namespace lcdqa::inspection::vision {

/// What blue, green and red add to luminance (ITU-R BT.709).
inline constexpr std::array<float, 3> luminance_weights{0.0722F, 0.7152F, 0.2126F};

/// The light of every value that an image of this depth can hold.
std::vector<float> light_table(int bits, double gamma);

/// One row of `image` as luminance. `out` has room for the row.
void linear_row(const cv::Mat& image, int row, std::span<const float> table, float* out);

/// The luminance of part of an image, as CV_32F.
cv::Mat linear_light(const cv::Mat& image, std::span<const float> table);

}  // namespace lcdqa::inspection::vision
