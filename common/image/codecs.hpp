#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "common/image/image.hpp"

/// The parts behind common/image/image_file.hpp.
namespace lcdqa::common::codecs {

inline constexpr std::size_t max_image_file_bytes = std::size_t{1} << 29U;
inline constexpr std::uint64_t max_image_pixels = 120'000'000;
inline constexpr std::uint64_t max_image_side = 65'500;

/// Both are empty for a sound file of a rare kind (a palette, interlacing, CMYK), which is left to OpenCV.
std::optional<Image> decode_png(std::string_view bytes, std::string_view source);
std::optional<Image> decode_jpeg(std::string_view bytes, std::string_view source);

/// Throws InputError for a size past the limits. Call it before allocating.
void require_sane_size(std::uint64_t width, std::uint64_t height, std::string_view source);
[[noreturn]] void refuse_damaged(std::string_view source, std::string_view cause);

/// Not cleared.
std::shared_ptr<std::uint8_t> allocate_pixels(std::size_t bytes);

/// `image` turned the way that the EXIF block (from its TIFF header on) says it should be seen.
Image upright(const Image& image, std::string_view exif);

}  // namespace lcdqa::common::codecs
