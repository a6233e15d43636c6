#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "common/image/image.hpp"

namespace lcdqa::common::codecs {

/// Empty for a valid file of a rare kind (CMYK), which is left to OpenCV.
std::optional<Image> decode_jpeg(std::string_view bytes, std::string_view source);
std::string write_jpeg(const Image& image, int quality);

}  // namespace lcdqa::common::codecs
