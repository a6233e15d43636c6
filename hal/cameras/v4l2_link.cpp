#include "hal/cameras/v4l2_link.hpp"

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

#include "common/error.hpp"
#include "common/image/image_file.hpp"
#include "common/image/image_mat.hpp"
#include "common/message/say.hpp"

namespace lcdqa::hal {
namespace {

using namespace std::chrono_literals;

constexpr int v4l2_buffers = 4;
constexpr double v4l2_exposure_manual = 1;
constexpr common::Duration v4l2_exposure_step = 100us;
/// A sensor takes up a new setting this many frames later, at worst.
constexpr int v4l2_settling_frames = 3;

/// Best first: compression smears the finest lines.
std::vector<std::string_view> v4l2_formats_for(PixelFormat format) {
    switch (format) {
        case PixelFormat::mono8: return {"GREY", "YUYV", "MJPG"};
        case PixelFormat::mono16: return {"Y16 "};
        case PixelFormat::colour: return {"YUYV", "MJPG"};
    }
    return {};
}

}  // namespace

V4l2Link::V4l2Link(std::unique_ptr<VideoNode> node, CameraSettings settings, common::Clock& clock)
    : node_(std::move(node)), settings_(std::move(settings)), clock_(clock), queued_(v4l2_buffers, clock.now()) {
    choose_format();
    node_->set(VideoControl::buffers, v4l2_buffers);
    const double rate = node_->get(VideoControl::frames_per_second).value_or(0);
    nominal_period_ = rate >= 0.1 && std::isfinite(rate) ? common::from_seconds(1 / rate) : 200ms;
    turn_automatics_off();
}

void V4l2Link::choose_format() {
    // A driver answers a size that it lacks with the nearest that it has.
    constexpr int larger_than_any = 16384;
    const bool any_size = settings_.width == 0;
    std::vector<std::string> offered;
    for (const std::string_view format : v4l2_formats_for(settings_.format)) {
        node_->set(VideoControl::fourcc, fourcc(format));
        node_->set(VideoControl::width, any_size ? larger_than_any : settings_.width);
        node_->set(VideoControl::height, any_size ? larger_than_any : settings_.height);
        if (node_->get(VideoControl::fourcc) != fourcc(format)) {
            continue;
        }
        width_ = static_cast<int>(node_->get(VideoControl::width).value_or(0));
        height_ = static_cast<int>(node_->get(VideoControl::height).value_or(0));
        if (any_size ? width_ > 0 && height_ > 0 : width_ == settings_.width && height_ == settings_.height) {
            // OpenCV takes rows to start on multiples of four bytes, and would shear any others.
            if (format != "MJPG" && width_ % (format == "GREY" ? 4 : 2) != 0) {
                throw common::StationFault(
                    common::FaultKind::camera_missing,
                    say<"camera {} is {} pixels wide", "相机 {} 的画面宽度为 {} 像素">(settings_.device, width_),
                    say<"set camera.width to a multiple of 4", "请将 camera.width 设为 4 的倍数">());
            }
            format_ = format;
            return;
        }
        offered.push_back(fmt::format("{} x {} in {}", width_, height_, format));
    }
    throw common::StationFault(
        common::FaultKind::camera_missing,
        offered.empty()
            ? say<"camera {} has no {} format", "相机 {} 不支持 {} 格式">(settings_.device,
                                                                          common::name_of(settings_.format))
            : say<"camera {} has no size {} x {}; the nearest is {}", "相机 {} 不支持 {} x {} 的尺寸；最接近的是 {}">(
                  settings_.device, settings_.width, settings_.height, common::join(offered, " or ")),
        say<"set camera.format, width and height to one that \"v4l2-ctl --list-formats-ext\" shows",
            "请将 camera.format、width 和 height 设为“v4l2-ctl --list-formats-ext”列出的值">());
}

void V4l2Link::turn_automatics_off() {
    struct Automatic {
        VideoControl control;
        double off;
        common::Message name;
    };
    for (const Automatic& automatic :
         {Automatic{VideoControl::auto_exposure, v4l2_exposure_manual, say<"exposure", "曝光">()},
          Automatic{VideoControl::auto_white_balance, 0, say<"white balance", "白平衡">()},
          Automatic{VideoControl::auto_focus, 0, say<"focus", "对焦">()},
          Automatic{VideoControl::backlight_compensation, 0, say<"backlight compensation", "背光补偿">()}}) {
        node_->set(automatic.control, automatic.off);
        if (node_->get(automatic.control).value_or(automatic.off) != automatic.off) {
            throw common::StationFault(common::FaultKind::camera_missing,
                                       say<"camera {} keeps its automatic {} on", "相机 {} 的自动{}无法关闭">(
                                           settings_.device, automatic.name),
                                       say<"use a camera with manual controls", "请使用可手动控制的相机">());
        }
    }
}

std::string V4l2Link::description() const {
    return fmt::format("{} ({} x {}, {})", settings_.device, width_, height_, common::trimmed(format_));
}

common::Duration V4l2Link::frame_period() const {
    return std::max(nominal_period_, exposure_);
}

common::Duration V4l2Link::set_exposure(common::Duration exposure) {
    const common::Duration old_period = frame_period();
    node_->set(VideoControl::exposure,
               std::round(common::to_seconds(exposure) / common::to_seconds(v4l2_exposure_step)));
    exposure_ = std::lround(node_->get(VideoControl::exposure).value_or(0)) * v4l2_exposure_step;
    settled_at_ = clock_.now() + v4l2_settling_frames * std::max(old_period, frame_period());
    return exposure_;
}

double V4l2Link::set_gain(double gain) {
    node_->set(VideoControl::gain, gain);
    settled_at_ = clock_.now() + v4l2_settling_frames * frame_period();
    return node_->get(VideoControl::gain).value_or(0);
}

common::Duration V4l2Link::earliest_exposure_of_frame(common::Duration asked_at) {
    // A buffer cannot be filled before the driver has it, which bounds a frame's age without any timestamp.
    const common::Duration handed_over = queued_.front();
    queued_.pop_front();
    queued_.push_back(asked_at);
    const common::Duration stamp = node_->timestamp();
    const bool believable = stamp >= handed_over && stamp <= clock_.now();
    // Drivers stamp the first or last data to arrive. Reading the sensor out took up to a frame before that.
    return (believable ? stamp : handed_over) - frame_period() - exposure_;
}

std::optional<Shot> V4l2Link::take(common::Duration not_before, common::Duration deadline) {
    const common::Duration from = std::max(not_before, settled_at_);
    deadline += std::max(common::Duration(), settled_at_ - std::max(not_before, clock_.now()));
    for (common::Duration now = clock_.now(); now < deadline; now = clock_.now()) {
        const Dequeued outcome = node_->dequeue(deadline - now);
        if (outcome == Dequeued::timed_out) {
            break;
        }
        if (outcome == Dequeued::lost) {
            throw common::StationFault(common::FaultKind::camera_missing,
                                       say<"camera {} stopped streaming", "相机 {} 已停止传输画面">(settings_.device),
                                       say<"check its cable, and close any other program that uses it",
                                           "请检查相机线缆，并关闭占用它的其他程序">());
        }
        const common::Duration exposed_from = earliest_exposure_of_frame(now);
        if (exposed_from < from) {
            continue;
        }
        if (std::optional<common::Image> image = unpacked(node_->bytes())) {
            return Shot{*image, exposed_from};
        }
    }
    return std::nullopt;
}

/// Empty for a frame that lost data on the way, as USB video may.
std::optional<common::Image> V4l2Link::unpacked(std::string bytes) const {
    const bool colour = settings_.format == PixelFormat::colour;
    cv::Mat pixels;
    if (format_ == "MJPG") {
        common::Image image;
        try {
            image = bytes.starts_with("\xff\xd8\xff") ? common::decode_image(bytes, settings_.device) : image;
        } catch (const common::InputError&) {
            return std::nullopt;
        }
        if (image.width != width_ || image.height != height_) {
            return std::nullopt;
        }
        if (colour || image.channels == 1) {
            return image;
        }
        cv::cvtColor(common::as_mat(image), pixels, cv::COLOR_BGR2GRAY);
        return common::to_image(pixels);
    }

    const int type = format_ == "GREY" ? CV_8UC1 : format_ == "YUYV" ? CV_8UC2 : CV_16UC1;
    if (bytes.size() != static_cast<std::size_t>(width_) * height_ * CV_ELEM_SIZE(type)) {
        return std::nullopt;
    }
    const cv::Mat raw(height_, width_, type, bytes.data());
    if (type != CV_8UC2) {
        pixels = raw.clone();
    } else if (colour) {
        cv::cvtColor(raw, pixels, cv::COLOR_YUV2BGR_YUYV);
    } else {
        // Video luma runs from 16 to 235. Stretched, darkness is zero and saturation is full scale.
        cv::extractChannel(raw, pixels, 0);
        pixels.convertTo(pixels, CV_8U, 255.0 / 219, -16 * 255.0 / 219);
    }
    return common::to_image(pixels);
}

}  // namespace lcdqa::hal
