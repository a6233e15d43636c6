#include "common/image/image_file.hpp"

#include <png.h>
#include <boost/test/unit_test.hpp>
#include <opencv2/imgcodecs.hpp>

#include <future>

#include "common/error.hpp"
#include "common/image/image_mat.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::common {
BOOST_AUTO_TEST_SUITE(image_files)

using testing::contains;
using testing::error_of;

cv::Mat noise(int type, cv::Size size = {37, 23}) {
    cv::Mat pixels(size, type);
    cv::RNG(7).fill(pixels, cv::RNG::UNIFORM, 0, pixels.depth() == CV_8U ? 256 : 65536);
    return pixels;
}

std::string opencv_file(const std::string& extension, const cv::Mat& pixels, const std::vector<int>& options = {}) {
    std::vector<unsigned char> bytes;
    cv::imencode(extension, pixels, bytes, options);
    return {bytes.begin(), bytes.end()};
}

cv::Mat opencv_pixels(const std::string& file) {
    return cv::imdecode(std::vector<unsigned char>(file.begin(), file.end()),
                        cv::IMREAD_ANYDEPTH | cv::IMREAD_ANYCOLOR);
}

bool same(const Image& image, const cv::Mat& expected) {
    const cv::Mat pixels = as_mat(image);
    return pixels.size() == expected.size() && pixels.type() == expected.type() &&
           cv::norm(pixels, expected, cv::NORM_INF) == 0;
}

struct PngKind {
    int colour = PNG_COLOR_TYPE_GRAY;
    int depth = 8;
    int filters = PNG_ALL_FILTERS;
    int interlace = PNG_INTERLACE_NONE;
    cv::Size size = {37, 23};
    bool header_only = false;
};

std::string libpng_file(const PngKind& kind) {
    std::string file;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(png);
    const auto append = [](png_structp from, png_bytep data, std::size_t size) {
        static_cast<std::string*>(png_get_io_ptr(from))->append(data, data + size);
    };
    png_set_write_fn(png, &file, append, [](png_structp) {});
    png_set_compression_buffer_size(png, 100);
    png_set_IHDR(png, info, kind.size.width, kind.size.height, kind.depth, kind.colour, kind.interlace, 0, 0);
    cv::Mat palette = noise(CV_8UC3, {256, 1});
    if (kind.colour == PNG_COLOR_TYPE_PALETTE) {
        png_set_PLTE(png, info, palette.ptr<png_color>(), 1 << kind.depth);
    }
    png_set_filter(png, 0, kind.filters);
    png_write_info(png, info);
    if (kind.header_only) {
        png_write_chunk(png, reinterpret_cast<png_const_bytep>("IDAT"), palette.data, 10);
        png_write_chunk(png, reinterpret_cast<png_const_bytep>("IEND"), nullptr, 0);
    } else {
        cv::Mat bytes = noise(CV_8U, {kind.size.width * 8, kind.size.height});
        for (int pass = png_set_interlace_handling(png); pass > 0; --pass) {
            for (int y = 0; y < bytes.rows; ++y) {
                png_write_row(png, bytes.ptr(y));
            }
        }
        png_write_end(png, info);
    }
    png_destroy_write_struct(&png, &info);
    return file;
}

BOOST_AUTO_TEST_CASE(every_png_filter_and_layout_reads_as_opencv_reads_it) {
    for (const int colour : {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GA, PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGBA}) {
        for (const int depth : {8, 16}) {
            for (const int filter :
                 {PNG_FILTER_NONE, PNG_FILTER_SUB, PNG_FILTER_UP, PNG_FILTER_AVG, PNG_FILTER_PAETH, PNG_ALL_FILTERS}) {
                const std::string file = libpng_file({colour, depth, filter});
                cv::Mat expected = opencv_pixels(file);
                if (colour == PNG_COLOR_TYPE_GA) {
                    cv::extractChannel(expected.clone(), expected, 0);
                }
                BOOST_TEST(same(decode_image(file, "a.png"), expected), colour << " " << depth << " " << filter);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(rare_kinds_of_png_are_read_too) {
    for (const PngKind& kind :
         {PngKind{.colour = PNG_COLOR_TYPE_PALETTE}, PngKind{.depth = 1}, PngKind{.interlace = PNG_INTERLACE_ADAM7}}) {
        const std::string file = libpng_file(kind);
        BOOST_TEST(same(decode_image(file, "a.png"), opencv_pixels(file)));
    }
}

BOOST_AUTO_TEST_CASE(a_written_png_holds_every_sample) {
    for (const int type : {CV_8UC1, CV_8UC3, CV_16UC1, CV_16UC3}) {
        for (const cv::Size size : {cv::Size(1, 1), cv::Size(37, 23), cv::Size(700, 400)}) {
            for (const cv::Mat& pixels : {noise(type, size), cv::Mat(size, type, cv::Scalar::all(0))}) {
                const std::string file = encode_png(to_image(pixels));
                BOOST_TEST(same(to_image(pixels), opencv_pixels(file)));
                BOOST_TEST(same(decode_image(file, "a.png"), pixels));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(jpeg_agrees_with_opencv_both_ways) {
    for (const int type : {CV_8UC1, CV_8UC3}) {
        for (const int progressive : {0, 1}) {
            const std::string file = opencv_file(".jpg", noise(type), {cv::IMWRITE_JPEG_PROGRESSIVE, progressive});
            BOOST_TEST(same(decode_image(file, "a.jpg"), opencv_pixels(file)));
        }
        const std::string theirs = opencv_file(".jpg", noise(type), {cv::IMWRITE_JPEG_QUALITY, 100});
        BOOST_TEST(same(to_image(opencv_pixels(encode_jpeg(to_image(noise(type)), 100))), opencv_pixels(theirs)));
    }
}

BOOST_AUTO_TEST_CASE(each_exif_orientation_turns_a_photograph_as_opencv_does) {
    const std::string plain = opencv_file(".jpg", noise(CV_8UC3));
    for (char turn = 0; turn <= 9; ++turn) {
        const std::string intel{'I', 'I', 42, 0, 8, 0,    0, 0, 1, 0, 0x12, 1, 3,
                                0,   1,   0,  0, 0, turn, 0, 0, 0, 0, 0,    0, 0};
        const std::string motorola{'M', 'M', 0, 42, 0, 0, 0,    8, 0, 1, 1, 0x12, 0,
                                   3,   0,   0, 0,  1, 0, turn, 0, 0, 0, 0, 0,    0};
        for (const std::string& tiff : {intel, motorola}) {
            const std::string marker = std::string("\xff\xe1\0\x22", 4) + std::string("Exif\0\0", 6) + tiff;
            const std::string file = plain.substr(0, 2) + marker + plain.substr(2);
            const Image image = decode_image(file, "a.jpg");
            BOOST_TEST(same(image, opencv_pixels(file)));
            BOOST_TEST(image.width == (turn >= 5 && turn <= 8 ? 23 : 37));
        }
    }
}

BOOST_AUTO_TEST_CASE(sixteen_bits_are_scaled_not_clipped_for_a_format_with_eight) {
    const testing::TempFolder folder;
    for (const char* name : {"a.jpg", "a.bmp"}) {
        write_image(folder / name, to_image(cv::Mat(8, 8, CV_16U, cv::Scalar(100 * 257))));
        BOOST_TEST(same(read_image(folder / name), cv::Mat(8, 8, CV_8U, cv::Scalar(100))));
    }
}

BOOST_AUTO_TEST_CASE(the_extension_chooses_the_format) {
    const testing::TempFolder folder;
    const cv::Mat pixels = noise(CV_16UC1);
    for (const char* name : {"a.PNG", "a.tif", "a.pgm"}) {
        write_image(folder / name, to_image(pixels));
        BOOST_TEST(same(read_image(folder / name), pixels));
    }
    BOOST_TEST(contains(error_of([&] { write_image(folder / "a.doc", to_image(pixels)); }), "a.doc: cannot write"));
    BOOST_TEST(!std::filesystem::exists(folder / "a.doc"));
}

BOOST_AUTO_TEST_CASE(a_cut_off_file_is_never_half_an_image) {
    for (const char* extension : {".png", ".jpg", ".bmp", ".tif", ".ppm", ".webp", ".jp2"}) {
        const std::string file = opencv_file(extension, noise(CV_8UC3, {64, 64}));
        for (const std::size_t kept : {std::size_t{0}, std::size_t{9}, file.size() / 2, file.size() * 9 / 10}) {
            BOOST_TEST_CONTEXT(extension << " " << kept) {
                BOOST_CHECK_THROW(decode_image(file.substr(0, kept), "cut"), InputError);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(any_changed_byte_of_a_png_is_noticed) {
    const std::string file = encode_png(to_image(noise(CV_8U, {9, 9})));
    for (std::size_t at = 8; at < file.size(); ++at) {
        std::string changed = file;
        changed[at] = static_cast<char>(changed[at] ^ 0x10);
        BOOST_TEST(contains(error_of([&] { decode_image(changed, "a.png"); }), "a.png: the image is damaged"));
    }
}

BOOST_AUTO_TEST_CASE(a_size_past_the_limit_is_refused_from_the_header) {
    std::string jpeg = opencv_file(".jpg", noise(CV_8U));
    jpeg.replace(jpeg.find("\xff\xc0") + 5, 4, std::string(4, '\x70'));
    for (const std::string& file : {libpng_file({.size = {12'000, 10'001}, .header_only = true}), jpeg}) {
        BOOST_TEST(contains(error_of([&] { decode_image(file, "big"); }), "past the limit of 120 megapixels"));
    }
    const std::string hollow = libpng_file({.size = {12'000, 10'000}, .header_only = true});
    BOOST_TEST(contains(error_of([&] { decode_image(hollow, "big"); }), "too few pixels"));
}

BOOST_AUTO_TEST_CASE(floating_point_samples_are_refused) {
    const std::string file = opencv_file(".tif", cv::Mat(8, 8, CV_32F, cv::Scalar(0.5)));
    BOOST_TEST(contains(error_of([&] { decode_image(file, "a.tif"); }), "8- or 16-bit"));
}

BOOST_AUTO_TEST_CASE(threads_can_encode_and_decode_at_once) {
    const cv::Mat pixels = noise(CV_8U, {400, 300});
    const auto round_trip = [&] { return same(decode_image(encode_png(to_image(pixels)), "a.png"), pixels); };
    std::vector<std::future<bool>> results(8);
    for (std::future<bool>& result : results) {
        result = std::async(std::launch::async, round_trip);
    }
    for (std::future<bool>& result : results) {
        BOOST_TEST(result.get());
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::common
