#pragma once

#include <array>
#include <span>
#include <vector>

#include <opencv2/core/mat.hpp>

/// From stored pixel values to light, as a share of full scale.
namespace lcdqa::inspection::vision {

/// What blue, green and red each add to the light that is read. They add up to 1.
using ChannelWeights = std::array<float, 3>;
/// Luminance, by ITU-R BT.709.
inline constexpr ChannelWeights luminance_weights{0.0722F, 0.7152F, 0.2126F};

/// The light of every value that an image of this depth can hold.
std::vector<float> light_table(int bits, double gamma);

/// One row of `image` as light. `out` has room for the row.
void linear_row(const cv::Mat& image, int row, std::span<const float> table, float* out,
                const ChannelWeights& weights = luminance_weights);

/// The light of part of an image, as CV_32F.
cv::Mat linear_light(const cv::Mat& image, std::span<const float> table,
                     const ChannelWeights& weights = luminance_weights);

}  // namespace lcdqa::inspection::vision
