#include "common/image/codecs.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <cstdlib>
#include <new>

#include "common/error.hpp"
#include "common/image/image_mat.hpp"

namespace lcdqa::common::codecs {
namespace {

/// 1 (as stored) when the block is absent or makes no sense.
unsigned exif_orientation(std::string_view exif) {
    constexpr unsigned orientation_tag = 0x0112;
    constexpr std::size_t entry_bytes = 12;
    const bool big_endian = exif.starts_with("MM");
    const auto number = [&](std::size_t at, std::size_t bytes) {
        unsigned value = 0;
        for (std::size_t i = 0; i < bytes && at + bytes <= exif.size(); ++i) {
            value = value << 8U | static_cast<std::uint8_t>(exif[at + (big_endian ? i : bytes - 1 - i)]);
        }
        return value;
    };
    const std::size_t directory = number(4, 4);
    const std::size_t entries = number(2, 2) == 42 ? number(directory, 2) : 0;
    for (std::size_t index = 0; index < entries; ++index) {
        const std::size_t entry = directory + 2 + index * entry_bytes;
        if (number(entry, 2) == orientation_tag) {
            return number(entry + 8, 2);
        }
    }
    return 1;
}

}  // namespace

void require_sane_size(std::uint64_t width, std::uint64_t height, std::string_view source) {
    if (width == 0 || height == 0) {
        refuse_damaged(source, "it has no pixels");
    }
    if (width > max_image_side || height > max_image_side || width * height > max_image_pixels) {
        throw InputError(fmt::format("{}: {} x {} pixels is past the limit of {} megapixels and {} a side", source,
                                     width, height, max_image_pixels / 1'000'000, max_image_side));
    }
}

void refuse_damaged(std::string_view source, std::string_view cause) {
    throw InputError(fmt::format("{}: the image is damaged or cut off ({}): copy or capture it again", source, cause));
}

std::shared_ptr<std::uint8_t> allocate_pixels(std::size_t bytes) {
    // In small pages, the page faults of a fresh frame cost a fifth as much as decoding it.
    constexpr std::size_t huge_page = std::size_t{2} << 20U;
    const bool large = bytes >= huge_page;
    void* memory = nullptr;
    if (posix_memalign(&memory, large ? huge_page : 64, bytes) != 0) {
        throw std::bad_alloc();
    }
    if (large) {
        madvise(memory, bytes, MADV_HUGEPAGE);
    }
    return {static_cast<std::uint8_t*>(memory), std::free};
}

Image upright(const Image& image, std::string_view exif) {
    const cv::Mat stored = as_mat(image);
    cv::Mat turned;
    switch (exif_orientation(exif)) {
        case 2: cv::flip(stored, turned, 1); break;
        case 3: cv::rotate(stored, turned, cv::ROTATE_180); break;
        case 4: cv::flip(stored, turned, 0); break;
        case 5: cv::transpose(stored, turned); break;
        case 6: cv::rotate(stored, turned, cv::ROTATE_90_CLOCKWISE); break;
        case 7: cv::flip(stored.t(), turned, -1); break;
        case 8: cv::rotate(stored, turned, cv::ROTATE_90_COUNTERCLOCKWISE); break;
        default: return image;
    }
    return to_image(turned);
}

}  // namespace lcdqa::common::codecs
