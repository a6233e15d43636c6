#include "common/image/image_file.hpp"

#include <fmt/core.h>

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
