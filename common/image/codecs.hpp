#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include "common/image/image.hpp"

/// What the readers and writers of image files share.
namespace lcdqa::common::codecs {

inline constexpr std::size_t max_image_file_bytes = std::size_t{1} << 29U;
inline constexpr std::uint64_t max_image_pixels = 120'000'000;
inline constexpr std::uint64_t max_image_side = 65'500;

/// Throws InputError for a size past the limits. Call it before allocating.
void require_sane_size(std::uint64_t width, std::uint64_t height, std::string_view source);
[[noreturn]] void refuse_damaged(std::string_view source, std::string_view cause);

/// Not cleared.
std::shared_ptr<std::uint8_t> allocate_pixels(std::size_t bytes);

/// `image` turned the way that the EXIF block (from its TIFF header on) says it should be seen.
Image upright(const Image& image, std::string_view exif);

}  // namespace lcdqa::common::codecs
