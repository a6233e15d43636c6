#include "common/image/image_mat.hpp"

namespace lcdqa::common {

cv::Mat as_mat(const Image& image) {
    if (image.empty()) {
        return {};
    }
    // cv::Mat has no read-only form.
    return {image.height, image.width, CV_MAKETYPE(image.bits == 16 ? CV_16U : CV_8U, image.channels),
            const_cast<std::uint8_t*>(image.pixels.get())};
}

Image to_image(const cv::Mat& mat) {
    if (mat.empty()) {
        return {};
    }
    CV_Assert((mat.depth() == CV_8U || mat.depth() == CV_16U) && (mat.channels() == 1 || mat.channels() == 3));
    const bool owns_packed_rows = mat.isContinuous() && mat.u != nullptr;
    const auto owner = std::make_shared<cv::Mat>(owns_packed_rows ? mat : mat.clone());
    return {mat.cols, mat.rows, mat.channels(), mat.depth() == CV_16U ? 16 : 8, {owner, owner->data}};
}

}  // namespace lcdqa::common
