#include "inspection/vision/capture/mounting.hpp"

#include "common/image/image_mat.hpp"
#include "common/message/say.hpp"

namespace lcdqa::inspection {
namespace {

constexpr int quarter_turn_deg = 90;
constexpr int full_turn_deg = 360;

}  // namespace

common::Image at_full_scale(const common::Image& image, const Optics& optics) {
    constexpr int file_bits = 16;
    if (!optics.bits || image.empty() || image.bits != file_bits || *optics.bits == file_bits) {
        return image;
    }
    const cv::Mat stored = common::as_mat(image);
    const double top = (1 << *optics.bits) - 1;
    double highest = 0;
    cv::minMaxIdx(stored.reshape(1), nullptr, &highest);
    if (highest > top) {
        throw common::InputError(
            say<"bits is {}, but an image has the value {:.0f}, which needs more: correct or remove bits",
                "bits 为 {}，但图像中的数值 {} 超出了该位数：请更正或删除 bits">(*optics.bits, highest));
    }
    return common::to_image(stored * (((1 << file_bits) - 1) / top));
}

common::Image upright(const common::Image& stored, Mounting mounting) {
    if (mounting == Mounting() || stored.empty()) {
        return stored;
    }
    constexpr std::array back{cv::ROTATE_90_CLOCKWISE, cv::ROTATE_180, cv::ROTATE_90_COUNTERCLOCKWISE};
    cv::Mat pixels = common::as_mat(stored);
    if (mounting.rotation_deg != 0) {
        cv::Mat turned;
        cv::rotate(pixels, turned, back.at(mounting.rotation_deg / quarter_turn_deg - 1));
        pixels = turned;
    }
    if (mounting.mirrored) {
        cv::Mat flipped;
        cv::flip(pixels, flipped, 1);
        pixels = flipped;
    }
    return common::to_image(pixels);
}

PixelPoint as_stored(PixelPoint pixel, const common::Image& upright_image, Mounting mounting) {
    int width = upright_image.width;
    int height = upright_image.height;
    if (mounting.mirrored) {
        pixel.x = width - 1 - pixel.x;
    }
    for (int turned = 0; turned < mounting.rotation_deg; turned += quarter_turn_deg) {
        pixel = {pixel.y, width - 1 - pixel.x};
        std::swap(width, height);
    }
    return pixel;
}

Mounting corrected(Mounting setting, Mounting correction) {
    // Seen in a mirror, a turn goes the other way.
    const int turn = setting.mirrored ? full_turn_deg - correction.rotation_deg : correction.rotation_deg;
    return {(setting.rotation_deg + turn) % full_turn_deg, setting.mirrored != correction.mirrored};
}

std::vector<Mounting> corrections() {
    return {{180, false}, {0, true}, {180, true}, {90, false}, {270, false}, {90, true}, {270, true}};
}

Fault wrong_mounting(Mounting setting, Mounting correction) {
    const Mounting right = corrected(setting, correction);
    return {common::FaultKind::camera_orientation,
            say<"the picture is turned or mirrored: it fits rotation_deg = {} and mirrored = {}, but the setting is {} "
                "and {}",
                "图像方向不对：与 rotation_deg = {}、mirrored = {} 相符，但当前设置为 {} 和 {}">(
                right.rotation_deg, right.mirrored ? "true" : "false", setting.rotation_deg,
                setting.mirrored ? "true" : "false"),
            say<"check that the unit lies the right way round and that its picture is upright, then correct the two "
                "keys in the fixture file's [camera] table or in capture.json",
                "确认产品放置方向和显示方向正确，然后更正治具文件 [camera] 表或 capture.json 中的这两项">()};
}

}  // namespace lcdqa::inspection
