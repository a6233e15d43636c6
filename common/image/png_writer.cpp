#include "common/image/png_writer.hpp"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include <cstring>
#include <stdexcept>
#include <vector>

#include "common/image/codecs.hpp"

namespace lcdqa::common::codecs {
namespace {

void append_png_word(std::string& out, std::size_t value) {
    for (int shift = 24; shift >= 0; shift -= 8) {
        out.push_back(static_cast<char>(value >> shift));
    }
}

void append_png_chunk(std::string& out, std::string_view type, std::string_view body) {
    append_png_word(out, body.size());
    const std::size_t start = out.size();
    out.append(type).append(body);
    const auto* checked = reinterpret_cast<const unsigned char*>(out.data()) + start;
    append_png_word(out, crc32_gzip_refl(0, checked, out.size() - start));
}

/// Red first, and the high byte first.
void to_png_order(const Image& image, const std::uint8_t* in, std::uint8_t* out) {
    const std::size_t channels = image.channels;
    for (std::size_t first = 0; first < image.width * channels; first += channels) {
        for (std::size_t channel = 0; channel < channels; ++channel) {
            const std::size_t from = first + channels - 1 - channel;
            if (image.bits == 8) {
                *out++ = in[from];
            } else {
                std::uint16_t sample = 0;
                std::memcpy(&sample, in + 2 * from, 2);
                *out++ = static_cast<std::uint8_t>(sample >> 8U);
                *out++ = static_cast<std::uint8_t>(sample);
            }
        }
    }
}

/// Each row as differences from the pixel to the left: on camera frames no other filter packs much smaller.
void filter_png_rows(const Image& image, std::uint8_t* out) {
    constexpr std::uint8_t sub_filter = 1;
    const std::size_t row_bytes = image.row_bytes();
    const std::size_t step = image.channels * image.bits / 8;
    std::vector<std::uint8_t> ordered(row_bytes);
    for (int y = 0; y < image.height; ++y, out += row_bytes) {
        const std::uint8_t* row = image.pixels.get() + y * row_bytes;
        if (step > 1) {
            to_png_order(image, row, ordered.data());
            row = ordered.data();
        }
        *out++ = sub_filter;
        std::memcpy(out, row, step);
        for (std::size_t x = step; x < row_bytes; ++x) {
            out[x] = static_cast<std::uint8_t>(row[x] - row[x - step]);
        }
    }
}

}  // namespace

std::string write_png(const Image& image) {
    require_sane_size(image.width, image.height, "a PNG to write");
    const std::size_t raw_bytes = (image.row_bytes() + 1) * image.height;
    const std::shared_ptr<std::uint8_t> raw = allocate_pixels(raw_bytes);
    filter_png_rows(image, raw.get());

    // Stored blocks are the worst case, at 5 bytes in 65535.
    const std::size_t room = raw_bytes + raw_bytes / 1000 + 1024;
    const std::shared_ptr<std::uint8_t> packed = allocate_pixels(room);
    std::vector<std::uint8_t> workspace(ISAL_DEF_LVL2_DEFAULT);
    const auto stream = std::make_unique<isal_zstream>();
    isal_deflate_stateless_init(stream.get());
    stream->level = 2;
    stream->level_buf = workspace.data();
    stream->level_buf_size = static_cast<std::uint32_t>(workspace.size());
    stream->gzip_flag = IGZIP_ZLIB;
    stream->end_of_stream = 1;
    stream->next_in = raw.get();
    stream->avail_in = static_cast<std::uint32_t>(raw_bytes);
    stream->next_out = packed.get();
    stream->avail_out = static_cast<std::uint32_t>(room);
    if (isal_deflate_stateless(stream.get()) != COMP_OK) {
        throw std::runtime_error("a PNG could not be compressed");
    }

    std::string header;
    append_png_word(header, image.width);
    append_png_word(header, image.height);
    header += {static_cast<char>(image.bits), static_cast<char>(image.channels == 3 ? 2 : 0), 0, 0, 0};

    std::string file = "\x89PNG\r\n\x1a\n";
    file.reserve(stream->total_out + stream->total_out / 1000 + 128);
    append_png_chunk(file, "IHDR", header);
    // libpng refuses very long chunks.
    constexpr std::size_t chunk_bytes = std::size_t{1} << 20U;
    const std::string_view data(reinterpret_cast<const char*>(packed.get()), stream->total_out);
    for (std::size_t at = 0; at < data.size(); at += chunk_bytes) {
        append_png_chunk(file, "IDAT", data.substr(at, chunk_bytes));
    }
    append_png_chunk(file, "IEND", "");
    return file;
}

}  // namespace lcdqa::common::codecs
