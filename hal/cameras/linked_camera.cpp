#include "hal/cameras/linked_camera.hpp"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

#include "common/error.hpp"
#include "common/image/image_mat.hpp"
#include "common/message/say.hpp"

namespace lcdqa::hal {
namespace {

using namespace std::chrono_literals;

common::Image binned_for_preview(const common::Image& image) {
    const cv::Size size(std::max(1, image.width / preview_binning), std::max(1, image.height / preview_binning));
    const cv::Rect whole_blocks = cv::Rect({}, size * preview_binning) & cv::Rect(0, 0, image.width, image.height);
    cv::Mat small;
    cv::resize(common::as_mat(image)(whole_blocks), small, size, 0, 0, cv::INTER_AREA);
    return common::to_image(small);
}

}  // namespace

LinkedCamera::LinkedCamera(CameraSettings settings, common::Clock& clock, Connect connect_link)
    : settings_(std::move(settings)), clock_(clock), connect_(std::move(connect_link)) {
    connect();
}

CameraInfo LinkedCamera::info() const {
    return {description_, settings_.gamma, settings_.pixel_pitch};
}

void LinkedCamera::connect() {
    std::unique_ptr<CameraLink> link = connect_();
    const double gain = link->set_gain(settings_.gain);
    // Cameras round the gain to their own steps.
    if (!(std::abs(gain - settings_.gain) <= 0.5)) {
        throw common::StationFault(
            common::FaultKind::camera_missing,
            say<"camera {} was set to gain {:g} but reports {:g}", "相机 {} 的增益设为 {}，但读回 {}">(
                settings_.device, settings_.gain, gain),
            say<"set camera.gain in the fixture file to a value that it offers",
                "请将治具文件中的 camera.gain 改为相机支持的值">());
    }
    exposure_ = apply_exposure(*link, settings_.exposure);
    description_ = link->description();
    link_ = std::move(link);
}

common::Duration LinkedCamera::apply_exposure(CameraLink& link, common::Duration wanted) const {
    const common::Duration reported = link.set_exposure(wanted);
    // Exposures come in whole sensor rows, or tenths of a millisecond.
    if (std::chrono::abs(reported - wanted) > wanted / 50 + 100us) {
        throw common::StationFault(
            common::FaultKind::camera_missing,
            say<"camera {} was set to expose for {:g} ms but reports {:g} ms",
                "相机 {} 的曝光设为 {} ms，但读回 {} ms">(settings_.device, 1e3 * common::to_seconds(wanted),
                                                          1e3 * common::to_seconds(reported)),
            say<"use a camera with manual exposure, and an exposure within its range",
                "请使用可手动曝光的相机，并将曝光设在其范围内">());
    }
    return reported;
}

void LinkedCamera::with_link(const std::function<void(CameraLink&)>& action) {
    if (link_) {
        try {
            action(*link_);
            return;
        } catch (const common::StationFault&) {
            link_.reset();
        }
    }
    connect();
    try {
        action(*link_);
    } catch (const common::StationFault&) {
        link_.reset();
        throw;
    }
}

void LinkedCamera::set_exposure(common::Duration exposure) {
    if (link_ && exposure == settings_.exposure) {
        return;
    }
    with_link([&](CameraLink& link) { exposure_ = apply_exposure(link, exposure); });
    settings_.exposure = exposure;
}

Frame LinkedCamera::grab(common::Duration not_before, Detail detail) {
    std::optional<Shot> shot;
    with_link([&](CameraLink& link) {
        shot = link.take(not_before, std::max(not_before, clock_.now()) + exposure_ + settings_.timeout);
    });
    if (!shot || shot->exposed_from < not_before) {
        // The frame may still come, and must not be taken for the next one.
        link_.reset();
        throw common::StationFault(
            common::FaultKind::camera_frozen,
            say<"camera {} sent no whole new frame within {:g} s", "相机 {} 在 {} s 内未送出完整的新画面">(
                settings_.device, common::to_seconds(settings_.timeout)),
            say<"check its cable and power, and that it has its port or network to itself",
                "请检查相机的线缆和电源，并确认其端口或网络未被占用">());
    }
    return {detail == Detail::preview ? binned_for_preview(shot->image) : shot->image, shot->exposed_from, exposure_,
            ++frames_};
}

}  // namespace lcdqa::hal
