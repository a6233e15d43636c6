#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

namespace lcdqa::common {

/// Pixels that copies share and nobody changes. Rows are packed; colour is blue, green, red.
/// common/image/image_mat.hpp converts to and from cv::Mat without copying, which keeps OpenCV out of other headers.
struct Image {
    int width = 0;
    int height = 0;
    int channels = 1;  ///< 1 or 3
    int bits = 8;      ///< 8 or 16
    std::shared_ptr<const std::uint8_t> pixels;

    bool empty() const { return pixels == nullptr; }
    std::size_t row_bytes() const { return static_cast<std::size_t>(width) * channels * (bits / 8); }
};

}  // namespace lcdqa::common
