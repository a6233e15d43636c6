#include "common/image/jpeg.hpp"

// jpeglib.h needs FILE before it, and jerror.h needs jpeglib.h.
#include <cstdio>

#include <jpeglib.h>

#include <jerror.h>

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdlib>
#include <stdexcept>

#include "common/image/codecs.hpp"
#include "common/image/image_mat.hpp"

namespace lcdqa::common::codecs {
namespace {

/// A libjpeg compressor or decompressor whose errors end one attempt, not the program.
template <typename Info>
class JpegSession {
public:
    JpegSession() {
        info.err = jpeg_std_error(&errors_);
        info.client_data = this;
        errors_.error_exit = give_up;
        errors_.emit_message = warn;
    }
    JpegSession(const JpegSession&) = delete;
    JpegSession& operator=(const JpegSession&) = delete;
    ~JpegSession() { jpeg_destroy(reinterpret_cast<j_common_ptr>(&info)); }

    /// An error jumps out of `calls`, which must therefore own nothing.
    template <typename Calls>
    bool attempt(const Calls& calls) {
        if (setjmp(landing_) != 0) {
            return false;
        }
        calls();
        return true;
    }

    const char* error() const { return error_.data(); }

    Info info{};

private:
    [[noreturn]] static void give_up(j_common_ptr common) {
        auto* session = static_cast<JpegSession*>(common->client_data);
        common->err->format_message(common, session->error_.data());
        std::longjmp(session->landing_, 1);
    }

    /// libjpeg only warns of missing data, and paints it grey. Webcams pad their frames, which loses nothing.
    static void warn(j_common_ptr common, int level) {
        const int code = common->err->msg_code;
        if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR && code != JWRN_ADOBE_XFORM &&
            code != JWRN_NOT_SEQUENTIAL) {
            give_up(common);
        }
    }

    jpeg_error_mgr errors_{};
    std::jmp_buf landing_{};
    std::array<char, JMSG_LENGTH_MAX> error_{};
};

std::string exif_block(const jpeg_decompress_struct& info) {
    constexpr std::string_view signature("Exif\0\0", 6);
    for (const jpeg_marker_struct* marker = info.marker_list; marker != nullptr; marker = marker->next) {
        const std::string_view body(reinterpret_cast<const char*>(marker->data), marker->data_length);
        if (body.starts_with(signature)) {
            return std::string(body.substr(signature.size()));
        }
    }
    return {};
}

}  // namespace

std::optional<Image> decode_jpeg(std::string_view bytes, std::string_view source) {
    JpegSession<jpeg_decompress_struct> session;
    jpeg_decompress_struct& info = session.info;
    const auto read_header = [&] {
        jpeg_create_decompress(&info);
        jpeg_mem_src(&info, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
        jpeg_save_markers(&info, JPEG_APP0 + 1, 0xffff);
        jpeg_read_header(&info, TRUE);
    };
    if (!session.attempt(read_header)) {
        refuse_damaged(source, session.error());
    }
    require_sane_size(info.image_width, info.image_height, source);
    const std::string exif = exif_block(info);

    // A CMYK file is decoded too, only to check that it is complete.
    const int channels = info.num_components;
    if (channels == 3) {
        info.out_color_space = JCS_EXT_BGR;
    }
    const std::size_t row_bytes = std::size_t{info.image_width} * channels;
    const std::shared_ptr<std::uint8_t> pixels = allocate_pixels(row_bytes * info.image_height);
    const auto read_rows = [&] {
        jpeg_start_decompress(&info);
        while (info.output_scanline < info.output_height) {
            JSAMPROW row = pixels.get() + info.output_scanline * row_bytes;
            jpeg_read_scanlines(&info, &row, 1);
        }
        jpeg_finish_decompress(&info);
    };
    if (!session.attempt(read_rows)) {
        refuse_damaged(source, session.error());
    }
    if (channels != 1 && channels != 3) {
        return std::nullopt;
    }
    return upright({static_cast<int>(info.image_width), static_cast<int>(info.image_height), channels, 8, pixels},
                   exif);
}

std::string write_jpeg(const Image& image, int quality) {
    require_sane_size(image.width, image.height, "a JPEG to write");
    cv::Mat pixels = as_mat(image);
    if (image.bits == 16) {
        as_mat(image).convertTo(pixels, CV_8U, 255.0 / 65535);
    }

    // Room for the worst case, so that libjpeg never moves the output to a buffer of its own.
    unsigned long size = (image.width + 16UL) * (image.height + 16UL) * 3 + 2048;
    const std::shared_ptr<std::uint8_t> file = allocate_pixels(size);
    unsigned char* start = file.get();
    JpegSession<jpeg_compress_struct> session;
    jpeg_compress_struct& info = session.info;
    const auto write = [&] {
        jpeg_create_compress(&info);
        jpeg_mem_dest(&info, &start, &size);
        info.image_width = image.width;
        info.image_height = image.height;
        info.input_components = image.channels;
        info.in_color_space = image.channels == 3 ? JCS_EXT_BGR : JCS_GRAYSCALE;
        jpeg_set_defaults(&info);
        jpeg_set_quality(&info, std::clamp(quality, 1, 100), TRUE);
        jpeg_start_compress(&info, TRUE);
        for (int y = 0; y < image.height; ++y) {
            JSAMPROW row = pixels.ptr(y);
            jpeg_write_scanlines(&info, &row, 1);
        }
        jpeg_finish_compress(&info);
    };
    if (!session.attempt(write)) {
        throw std::runtime_error(std::string("a JPEG could not be compressed: ") + session.error());
    }
    return {reinterpret_cast<const char*>(start), size};
}

}  // namespace lcdqa::common::codecs
