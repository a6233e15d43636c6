// A calibration file is a line that names the format, a TOML header ended by a zero byte, the dark and the flat as
// PNG, and the SHA-256 of all that in hexadecimal.

#include "inspection/vision/calibration/calibration_file.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "common/digest.hpp"
#include "common/files.hpp"
#include "common/image/image_file.hpp"
#include "common/message/say.hpp"
#include "common/text/toml.hpp"
#include "inspection/vision/calibration/calibration.hpp"

namespace lcdqa::inspection {
namespace {

constexpr std::string_view calibration_signature = "lcdqa calibration ";
constexpr std::string_view calibration_first_line = "lcdqa calibration 1\n";
constexpr std::size_t calibration_digest_length = 64;

std::string_view calibration_pixels(const common::Image& image) {
    return {reinterpret_cast<const char*>(image.pixels.get()), image.empty() ? 0 : image.row_bytes() * image.height};
}

std::string calibration_lens_table(const Calibration& calibration) {
    if (!calibration.lens) {
        return "";
    }
    const LensCalibration& lens = *calibration.lens;
    return fmt::format(
        "[lens]\ntaken = \"{}\"\nmm_per_pixel = {:.17e}\ndistortion = {:.17e}\nresidual_px = {:.17e}\ndots = {}\n",
        calibration.lens_taken.iso(), lens.pixel_pitch.value, lens.distortion, lens.residual_px, lens.dots);
}

/// Checks the format and the digest, and returns the bytes between the first line and the digest.
std::string_view checked_calibration_body(std::string_view bytes, std::string_view source) {
    if (!bytes.starts_with(calibration_signature)) {
        throw common::InputError(say<"{}: not a calibration file: make one with \"lcdqa calibrate\"",
                                     "{}：不是校准文件：请用“lcdqa calibrate”生成">(source));
    }
    const std::size_t signed_length = bytes.size() - std::min(bytes.size(), calibration_digest_length);
    const std::optional<long long> format = common::parse_integer(
        bytes.substr(0, std::min<std::size_t>(bytes.find('\n'), 32)).substr(calibration_signature.size()));
    if (format > 1) {
        throw common::InputError(say<"{}: calibration format {} is from a newer lcdqa: upgrade this one",
                                     "{}：校准格式 {} 来自更新版本的 lcdqa：请升级本软件">(source, *format));
    }
    const std::string_view content = bytes.substr(0, signed_length);
    if (!content.starts_with(calibration_first_line) || common::sha256_hex(content) != bytes.substr(signed_length)) {
        throw common::InputError(
            say<"{}: the calibration is damaged or cut off: restore it, or run \"lcdqa calibrate\" with --new",
                "{}：校准文件已损坏或不完整：请恢复该文件，或运行“lcdqa calibrate”并加上 --new">(source));
    }
    return content.substr(calibration_first_line.size());
}

common::Timestamp calibration_time(const common::TomlTable& table) {
    const std::string text = table.text("taken");
    try {
        return common::Timestamp::parse(text);
    } catch (const common::InputError& error) {
        table.refuse("taken", error.what());
    }
}

/// Decodes the image at the front of `images`, and removes its bytes from there.
common::Image next_calibration_image(const common::TomlTable& part, std::string_view& images,
                                     const Calibration& calibration) {
    const int length = part.integer("bytes", 1, static_cast<int>(images.size()));
    common::Image image = common::decode_image(images.substr(0, length), part.place("bytes"));
    images.remove_prefix(length);
    if (image.width != calibration.width || image.height != calibration.height || image.channels != 1 ||
        image.bits != 16) {
        part.refuse("bytes",
                    say<"the image is not 16-bit grey of the calibrated size", "该图像不是符合校准尺寸的 16 位灰度图">()
                        .english());
    }
    return image;
}

}  // namespace

std::string calibration_name(const Calibration& calibration) {
    const common::Timestamp newest = std::ranges::max(
        {calibration.lens_taken, calibration.dark_taken, calibration.flat_taken}, {}, &common::Timestamp::unix_ms);
    const std::string digest = common::sha256_hex(
        fmt::format("{} {} {} {} {} {}", newest.unix_ms, calibration.width, calibration.height,
                    calibration_lens_table(calibration), common::sha256_hex(calibration_pixels(calibration.dark)),
                    common::sha256_hex(calibration_pixels(calibration.flat))));
    return newest.local_date() + "-" + digest.substr(0, 8);
}

Calibration load_calibration(const std::filesystem::path& file) {
    return decode_calibration(common::read_file(file, max_calibration_bytes), file.string());
}

Calibration decode_calibration(std::string_view bytes, std::string_view source) {
    const std::string_view body = checked_calibration_body(bytes, source);
    const std::size_t header_length = std::min(body.find('\0'), body.size());
    const auto header = common::TomlTable::parse(std::string(body.substr(0, header_length)), std::string(source));
    std::string_view images = body.substr(std::min(header_length + 1, body.size()));

    Calibration calibration{.name = header.text("name"),
                            .taken = calibration_time(header),
                            .width = header.integer("width", 1, 65'500),
                            .height = header.integer("height", 1, 65'500)};
    if (const auto lens = header.optional_table("lens")) {
        calibration.lens = {lens->quantity<common::Millimetres>("mm_per_pixel", {1e-5, 100}),
                            lens->number("distortion", {-1, 1}), lens->number("residual_px", {0, 1e4}),
                            lens->integer("dots", 0, 100'000'000)};
        calibration.lens_taken = calibration_time(*lens);
    }
    if (const auto dark = header.optional_table("dark")) {
        calibration.dark = next_calibration_image(*dark, images, calibration);
        calibration.dark_taken = calibration_time(*dark);
    }
    if (const auto flat = header.optional_table("flat")) {
        calibration.flat = next_calibration_image(*flat, images, calibration);
        calibration.flat_taken = calibration_time(*flat);
    }
    header.refuse_unknown_keys();
    return calibration;
}

std::string encode_calibration(const Calibration& calibration) {
    std::string bytes =
        fmt::format("{}name = \"{}\"\ntaken = \"{}\"\nwidth = {}\nheight = {}\n{}", calibration_first_line,
                    common::safe_file_name(calibration.name), calibration.taken.iso(), calibration.width,
                    calibration.height, calibration_lens_table(calibration));
    std::string images;
    const auto add = [&](std::string_view part, const common::Image& image, common::Timestamp taken) {
        if (!image.empty()) {
            const std::string png = common::encode_png(image);
            bytes += fmt::format("[{}]\ntaken = \"{}\"\nbytes = {}\n", part, taken.iso(), png.size());
            images += png;
        }
    };
    add("dark", calibration.dark, calibration.dark_taken);
    add("flat", calibration.flat, calibration.flat_taken);
    bytes.append(1, '\0').append(images);
    return bytes.append(common::sha256_hex(bytes));
}

void save_calibration(const std::filesystem::path& file, const Calibration& calibration) {
    if (file.has_parent_path()) {
        common::make_folder(file.parent_path());
    }
    common::write_file(file, encode_calibration(calibration));
}

}  // namespace lcdqa::inspection
