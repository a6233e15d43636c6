#include "inspection/vision/core/light.hpp"

#include <cmath>
#include <cstdint>

namespace lcdqa::inspection::vision {
namespace {

template <typename Value>
void look_up_row(const Value* values, int width, int channels, const float* table, float* out, ChannelWeights weights) {
    if (channels == 1) {
        for (int x = 0; x < width; ++x) {
            out[x] = table[values[x]];
        }
        return;
    }
    for (int x = 0; x < width; ++x, values += 3) {
        out[x] = weights[0] * table[values[0]] + weights[1] * table[values[1]] + weights[2] * table[values[2]];
    }
}

}  // namespace

std::vector<float> light_table(int bits, double gamma) {
    std::vector<float> table(std::size_t{1} << static_cast<unsigned>(bits));
    const auto full_scale = static_cast<double>(table.size() - 1);
    for (std::size_t value = 0; value < table.size(); ++value) {
        table[value] = static_cast<float>(std::pow(static_cast<double>(value) / full_scale, gamma));
    }
    return table;
}

void linear_row(const cv::Mat& image, int row, std::span<const float> table, float* out,
                const ChannelWeights& weights) {
    if (image.depth() == CV_8U) {
        look_up_row(image.ptr<std::uint8_t>(row), image.cols, image.channels(), table.data(), out, weights);
    } else {
        look_up_row(image.ptr<std::uint16_t>(row), image.cols, image.channels(), table.data(), out, weights);
    }
}

cv::Mat linear_light(const cv::Mat& image, std::span<const float> table, const ChannelWeights& weights) {
    cv::Mat light(image.size(), CV_32F);
    for (int row = 0; row < image.rows; ++row) {
        linear_row(image, row, table, light.ptr<float>(row), weights);
    }
    return light;
}

}  // namespace lcdqa::inspection::vision
