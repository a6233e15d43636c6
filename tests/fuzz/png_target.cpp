// A changed byte would only break a checksum. So the input gives a PNG's parts, and the checksums are made here:
// a mode, the 13 bytes of the header, the length of the EXIF block, that block, and the rest as data.

#include <cstdint>
#include <numeric>

#include <isa-l/crc.h>

#include "common/image/png_reader.hpp"
#include "tests/fuzz/targets.hpp"

namespace lcdqa::fuzz {
namespace {

constexpr std::string_view png_opening = "\x89PNG\r\n\x1a\n";
constexpr char png_whole_file = 'f';
constexpr char png_packed_data = 'z';

std::string png_word(std::size_t value) {
    return {static_cast<char>(value >> 24U), static_cast<char>(value >> 16U), static_cast<char>(value >> 8U),
            static_cast<char>(value)};
}

std::string png_chunk(const std::string& type, std::string_view body) {
    const std::string checked = type + std::string(body);
    return png_word(body.size()) + checked +
           png_word(crc32_gzip_refl(0, reinterpret_cast<const unsigned char*>(checked.data()), checked.size()));
}

/// A zlib stream of one stored block.
std::string png_stored(std::string_view rows) {
    rows = rows.substr(0, 0xFFFF);
    std::uint32_t low = 1;
    std::uint32_t high = 0;
    for (const char byte : rows) {
        low = (low + static_cast<std::uint8_t>(byte)) % 65521;
        high = (high + low) % 65521;
    }
    const std::string lengths = png_word(~rows.size() << 16U | rows.size());
    return "\x78\x01\x01" + std::string(lengths.rbegin(), lengths.rend()) + std::string(rows) +
           png_word(high << 16U | low);
}

std::string png_from_parts(std::string_view parts) {
    const auto take = [&parts](std::size_t count) {
        const std::string_view taken = parts.substr(0, count);
        parts.remove_prefix(taken.size());
        return taken;
    };
    const std::string_view mode = take(1);
    if (mode.starts_with(png_whole_file)) {
        return std::string(png_opening) + std::string(parts);
    }
    std::string file = std::string(png_opening) + png_chunk("IHDR", take(13));
    const std::string_view exif_length = take(1);
    file += png_chunk("eXIf", take(exif_length.empty() ? 0 : static_cast<std::uint8_t>(exif_length[0])));
    file += png_chunk("IDAT", mode.starts_with(png_packed_data) ? std::string(parts) : png_stored(parts));
    return file + png_chunk("IEND", "");
}

std::vector<std::string> png_seeds() {
    using namespace std::string_literals;
    const std::string turned = "MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0"s;
    std::vector<std::string> seeds;
    for (const auto& [colour_type, channels] : {std::pair(0, 1), std::pair(2, 3), std::pair(4, 2), std::pair(6, 4)}) {
        for (const int bits : {8, 16}) {
            const std::string header = png_word(3) + png_word(5) + static_cast<char>(bits) +
                                       static_cast<char>(colour_type) + "\0\0\0"s + static_cast<char>(turned.size()) +
                                       turned;
            std::string rows;
            for (char filter = 0; filter < 5; ++filter) {
                rows += filter + std::string(3 * channels * bits / 8, 'x');
            }
            seeds.push_back('r' + header + rows);
            seeds.push_back(png_packed_data + header + png_stored(rows));
        }
    }
    seeds.push_back(png_whole_file + png_from_parts(seeds.front()).substr(png_opening.size()));
    return seeds;
}

void parse_any_png(std::string_view bytes) {
    if (const std::optional<common::Image> image = common::codecs::decode_png(png_from_parts(bytes), "image")) {
        // Reading every pixel shows the sanitizer a buffer that is too short.
        const std::uint8_t* pixels = image->pixels.get();
        const std::size_t size = image->row_bytes() * image->height;
        require(size > 0 && std::accumulate(pixels, pixels + size, std::size_t{}) <= 255 * size, "an image has pixels");
    }
}

}  // namespace

Target png() {
    return {png_seeds, parse_any_png};
}

}  // namespace lcdqa::fuzz
