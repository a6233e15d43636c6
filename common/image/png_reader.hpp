#pragma once

#include <optional>
#include <string_view>

#include "common/image/image.hpp"

namespace lcdqa::common::codecs {

/// Empty for a valid file of a rare kind (a palette, interlacing), which is left to OpenCV.
std::optional<Image> decode_png(std::string_view bytes, std::string_view source);

}  // namespace lcdqa::common::codecs
