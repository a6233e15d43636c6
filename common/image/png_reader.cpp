// libpng and libspng inflate with zlib, which is slower on a camera's noise than ISA-L. With either in place of this
// reader, `lcdqa inspect` takes 17 to 20 % more processor time on captures of a 20 x 4 or a 128 x 64 module, and 13 to
// 14 % more on an 8 x 2 (medians of nine runs on one core). This reader is kept for as long as it gains more than 15 %
// on the usual modules. It takes the few kinds of PNG that cameras write, and OpenCV reads the rest.

#include "common/image/png_reader.hpp"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <vector>

#include "common/image/codecs.hpp"

namespace lcdqa::common::codecs {
namespace {

struct PngChunks {
    std::string_view header;
    std::string_view exif;
    std::vector<std::string_view> data;
    std::size_t data_bytes = 0;
};

std::uint32_t big_endian_word(std::string_view bytes) {
    std::uint32_t value = 0;
    for (const char byte : bytes.substr(0, 4)) {
        value = value << 8U | static_cast<std::uint8_t>(byte);
    }
    return value;
}

PngChunks split_png(std::string_view bytes, std::string_view source) {
    constexpr std::size_t framing = 12;  // Length, type and checksum.
    PngChunks chunks;
    for (bytes.remove_prefix(8);;) {
        const std::size_t length = big_endian_word(bytes);
        if (bytes.size() < framing + length) {
            refuse_damaged(source, "the file ends too soon");
        }
        const std::string_view type = bytes.substr(4, 4);
        const std::string_view body = bytes.substr(8, length);
        const auto* checked = reinterpret_cast<const unsigned char*>(bytes.data()) + 4;
        if (crc32_gzip_refl(0, checked, length + 4) != big_endian_word(bytes.substr(8 + length))) {
            refuse_damaged(source, "a checksum is wrong");
        }
        if (type == "IHDR" && chunks.header.empty()) {
            chunks.header = body;
        } else if (type == "eXIf") {
            chunks.exif = body;
        } else if (type == "IDAT" && length > 0) {
            chunks.data.push_back(body);
            chunks.data_bytes += length;
        } else if (type == "IEND") {
            return chunks;
        }
        bytes.remove_prefix(framing + length);
    }
}

std::shared_ptr<std::uint8_t> inflate_png(const PngChunks& chunks, std::size_t bytes, std::string_view source) {
    constexpr std::size_t best_deflate_ratio = 1032;
    if (bytes / best_deflate_ratio > chunks.data_bytes || chunks.data_bytes == 0) {
        refuse_damaged(source, "it holds too few pixels");
    }
    const std::shared_ptr<std::uint8_t> joined = allocate_pixels(chunks.data_bytes);
    std::uint8_t* end = joined.get();
    for (const std::string_view part : chunks.data) {
        std::memcpy(end, part.data(), part.size());
        end += part.size();
    }
    std::shared_ptr<std::uint8_t> rows = allocate_pixels(bytes);
    const auto state = std::make_unique<inflate_state>();
    isal_inflate_init(state.get());
    state->crc_flag = ISAL_ZLIB;
    state->next_in = joined.get();
    state->avail_in = static_cast<std::uint32_t>(chunks.data_bytes);
    state->next_out = rows.get();
    state->avail_out = static_cast<std::uint32_t>(bytes);
    if (isal_inflate_stateless(state.get()) != ISAL_DECOMP_OK || state->avail_out != 0) {
        refuse_damaged(source, "its pixels do not unpack");
    }
    return rows;
}

int paeth_prediction(int left, int above, int corner) {
    const int from_left = std::abs(above - corner);
    const int from_above = std::abs(left - corner);
    const int from_corner = std::abs(left + above - 2 * corner);
    const int other = from_above <= from_corner ? above : corner;
    return from_left <= std::min(from_above, from_corner) ? left : other;
}

/// `out` may overlap `in` from below. The pixel to the left stays in registers, as each one waits on it.
template <std::size_t Step, typename Predict>
void add_prediction(const std::uint8_t* in, const std::uint8_t* above, std::uint8_t* out, std::size_t bytes,
                    Predict predict) {
    std::array<std::uint8_t, Step> left{};
    std::array<std::uint8_t, Step> corner{};
#pragma GCC unroll 4
    for (std::size_t x = 0; x < bytes; x += Step) {
#pragma GCC unroll 8
        for (std::size_t i = 0; i < Step; ++i) {
            const std::uint8_t up = above[x + i];
            left[i] = static_cast<std::uint8_t>(in[x + i] + predict(left[i], up, corner[i]));
            corner[i] = up;
            out[x + i] = left[i];
        }
    }
}

/// Undoes each row's filter, and closes the rows up over the bytes that name the filters.
template <std::size_t Step>
void unfilter_rows(std::uint8_t* rows, std::size_t row_bytes, std::size_t height, std::string_view source) {
    const std::vector<std::uint8_t> zeros(row_bytes);
    const std::uint8_t* above = zeros.data();
    for (std::size_t y = 0; y < height; ++y) {
        const std::uint8_t* in = rows + y * (row_bytes + 1) + 1;
        std::uint8_t* out = rows + y * row_bytes;
        const auto add = [&](auto predict) { add_prediction<Step>(in, above, out, row_bytes, predict); };
        switch (in[-1]) {
            case 0: std::memmove(out, in, row_bytes); break;
            case 1: add([](int left, int, int) { return left; }); break;
            case 2: add([](int, int up, int) { return up; }); break;
            case 3: add([](int left, int up, int) { return (left + up) / 2; }); break;
            case 4: add([](int left, int up, int corner) { return paeth_prediction(left, up, corner); }); break;
            default: refuse_damaged(source, "a row has an unknown filter");
        }
        above = out;
    }
}

/// In place: drops alpha, puts blue first, and makes 16-bit samples native.
template <typename Sample, std::size_t Stored>
void repack_samples(std::uint8_t* pixels, std::size_t count) {
    constexpr std::size_t kept = Stored < 3 ? 1 : 3;
    for (std::size_t index = 0; index < count; ++index) {
        const std::uint8_t* in = pixels + index * Stored * sizeof(Sample);
        std::array<Sample, kept> pixel{};
#pragma GCC unroll 3
        for (std::size_t channel = 0; channel < kept; ++channel) {
            const std::uint8_t* sample = in + channel * sizeof(Sample);
            pixel[kept - 1 - channel] = static_cast<Sample>(sizeof(Sample) == 1 ? *sample : *sample << 8U | sample[1]);
        }
        std::memcpy(pixels + index * sizeof pixel, pixel.data(), sizeof pixel);
    }
}

template <typename Sample, std::size_t Stored>
Image read_png_pixels(const PngChunks& chunks, std::size_t width, std::size_t height, std::string_view source) {
    constexpr std::size_t step = Stored * sizeof(Sample);
    const std::shared_ptr<std::uint8_t> pixels = inflate_png(chunks, (width * step + 1) * height, source);
    unfilter_rows<step>(pixels.get(), width * step, height, source);
    if constexpr (step > 1) {
        repack_samples<Sample, Stored>(pixels.get(), width * height);
    }
    return upright({static_cast<int>(width), static_cast<int>(height), Stored < 3 ? 1 : 3, 8 * sizeof(Sample), pixels},
                   chunks.exif);
}

}  // namespace

std::optional<Image> decode_png(std::string_view bytes, std::string_view source) {
    const PngChunks chunks = split_png(bytes, source);
    if (chunks.header.size() != 13) {
        refuse_damaged(source, "it has no header");
    }
    const std::size_t width = big_endian_word(chunks.header);
    const std::size_t height = big_endian_word(chunks.header.substr(4));
    require_sane_size(width, height, source);

    const int depth = static_cast<std::uint8_t>(chunks.header[8]);
    const bool plain = chunks.header.substr(10) == std::string_view("\0\0\0", 3);  // Deflated, not interlaced.
    if (!plain || (depth != 8 && depth != 16)) {
        return std::nullopt;
    }
    const auto read = [&]<std::size_t Stored>(std::integral_constant<std::size_t, Stored>) {
        return depth == 8 ? read_png_pixels<std::uint8_t, Stored>(chunks, width, height, source)
                          : read_png_pixels<std::uint16_t, Stored>(chunks, width, height, source);
    };
    enum ColourType : char { grey = 0, rgb = 2, grey_alpha = 4, rgb_alpha = 6 };
    switch (chunks.header[9]) {
        case grey: return read(std::integral_constant<std::size_t, 1>());
        case grey_alpha: return read(std::integral_constant<std::size_t, 2>());
        case rgb: return read(std::integral_constant<std::size_t, 3>());
        case rgb_alpha: return read(std::integral_constant<std::size_t, 4>());
        default: return std::nullopt;
    }
}

}  // namespace lcdqa::common::codecs
