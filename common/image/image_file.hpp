#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "common/image/image.hpp"

namespace lcdqa::common {

/// Any format that OpenCV reads; alpha is dropped. Throws InputError for a damaged, cut-off or oversize file.
Image read_image(const std::filesystem::path& file);
Image decode_image(std::string_view bytes, std::string_view source);

std::string encode_png(const Image& image);
std::string encode_jpeg(const Image& image, int quality);
/// Writes atomically, in the format that the extension names.
void write_image(const std::filesystem::path& file, const Image& image);

}  // namespace lcdqa::common
