#include "common/image/image_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/image/codecs.hpp"
#include "common/image/image_mat.hpp"
#include "common/image/jpeg.hpp"
#include "common/image/png_reader.hpp"
#include "common/image/png_writer.hpp"
#include "common/plugin.hpp"
#include "common/plugins/image_formats.hpp"
#include "common/text/text.hpp"

namespace lcdqa::common {
namespace {

/// OpenCV takes its limit only from the environment, which is safe to change only before threads start.
[[gnu::constructor]] void limit_opencv_image_size() {
    setenv("OPENCV_IO_MAX_IMAGE_PIXELS", std::to_string(codecs::max_image_pixels).c_str(), 1);
}

/// The value that stands for white in a PGM or PPM file, which its header gives after the width and the height.
std::optional<long long> netpbm_maximum(std::string_view bytes) {
    constexpr std::string_view spaces = " \t\r\n\v\f";
    if (bytes.size() < 2 || bytes[0] != 'P' || std::string_view("2356").find(bytes[1]) == std::string_view::npos) {
        return std::nullopt;
    }
    bytes.remove_prefix(2);
    std::string_view field;
    for (int fields = 0; fields < 3 && !bytes.empty();) {
        bytes.remove_prefix(std::min(bytes.find_first_not_of(spaces), bytes.size()));
        const bool comment = bytes.starts_with('#');
        field = bytes.substr(
            0, std::max<std::size_t>(1, comment ? bytes.find_first_of("\r\n") : bytes.find_first_not_of("0123456789")));
        bytes.remove_prefix(field.size());
        fields += comment ? 0 : 1;
    }
    return parse_integer(field);
}

/// OpenCV leaves the samples as they are, except in the plain-text formats with 8 bits, which it scales itself.
void scale_to_full_range(std::string_view bytes, cv::Mat& pixels) {
    const bool deep = pixels.depth() == CV_16U;
    const long long full = deep ? 65535 : 255;
    const long long maximum = netpbm_maximum(bytes).value_or(full);
    if (maximum > 0 && maximum != full && (deep || bytes[1] >= '5')) {
        pixels.convertTo(pixels, -1, static_cast<double>(full) / static_cast<double>(maximum));
    }
}

Image decode_with_opencv(std::string_view bytes, std::string_view source) {
    const auto decode =
        reinterpret_cast<decltype(&lcdqa_decode_image)>(plugin_symbol("image_formats", "lcdqa_decode_image"));
    cv::Mat pixels;
    std::string error;
    if (!decode(bytes, pixels, error)) {
        if (error.find("CV_IO_MAX_IMAGE") != std::string::npos) {
            throw InputError(fmt::format("{}: the image is past the limit of {} megapixels", source,
                                         codecs::max_image_pixels / 1'000'000));
        }
        throw InputError(fmt::format("{}: not an image, or one that is damaged or cut off", source));
    }
    codecs::require_sane_size(pixels.cols, pixels.rows, source);
    if ((pixels.depth() != CV_8U && pixels.depth() != CV_16U) || (pixels.channels() != 1 && pixels.channels() != 3)) {
        throw InputError(fmt::format("{}: the image is not grey or colour with 8- or 16-bit unsigned samples", source));
    }
    scale_to_full_range(bytes, pixels);
    return to_image(pixels);
}

std::string encode_with_opencv(const Image& image, const std::string& extension, const std::filesystem::path& file) {
    const auto encode =
        reinterpret_cast<decltype(&lcdqa_encode_image)>(plugin_symbol("image_formats", "lcdqa_encode_image"));
    std::vector<unsigned char> bytes;
    std::string error;
    if (!encode(extension, as_mat(image), bytes, error)) {
        throw InputError(fmt::format("{}: cannot write this image as \"{}\": end the name in .png, .jpg or .tif",
                                     file.string(), extension));
    }
    return {bytes.begin(), bytes.end()};
}

}  // namespace

Image read_image(const std::filesystem::path& file) {
    return decode_image(read_file(file, codecs::max_image_file_bytes), file.string());
}

Image decode_image(std::string_view bytes, std::string_view source) {
    if (bytes.empty()) {
        codecs::refuse_damaged(source, "the file is empty");
    }
    if (bytes.size() > codecs::max_image_file_bytes) {
        throw InputError(
            fmt::format("{}: the image is past the limit of {} MiB", source, codecs::max_image_file_bytes / mebibyte));
    }
    std::optional<Image> image;
    if (bytes.starts_with("\x89PNG\r\n\x1a\n")) {
        image = codecs::decode_png(bytes, source);
    } else if (bytes.starts_with("\xff\xd8\xff")) {
        image = codecs::decode_jpeg(bytes, source);
    }
    return image ? *image : decode_with_opencv(bytes, source);
}

std::string encode_png(const Image& image) {
    return codecs::write_png(image);
}

std::string encode_jpeg(const Image& image, int quality) {
    return codecs::write_jpeg(image, quality);
}

void write_image(const std::filesystem::path& file, const Image& image) {
    const std::string extension = lower_case(file.extension().string());
    if (extension == ".png") {
        write_file(file, encode_png(image));
    } else if (extension == ".jpg" || extension == ".jpeg") {
        write_file(file, encode_jpeg(image, 95));
    } else {
        write_file(file, encode_with_opencv(image, extension, file));
    }
}

}  // namespace lcdqa::common
