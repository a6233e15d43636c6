#include "inspection/vision/model/unit_view.hpp"

#include <algorithm>
#include <functional>
#include <string_view>

#include <fmt/core.h>

#include "inspection/vision/capture/frame_check.hpp"

namespace lcdqa::inspection::vision {
namespace {

using common::FaultKind;

constexpr int least_image_side = 32;
/// Softer than both of these is out of focus. A fine camera may spread its blur over many pixels and still measure.
constexpr double softest_blur_pixels = 3;
constexpr common::Millimetres softest_blur{0.05};
/// With fewer pixels to a dot, a grid that is not found may still be there.
constexpr double fewest_pixels_per_dot = 7;
constexpr double most_unseen_area = 0.002;
constexpr double most_stray_response = 0.05;

Fault no_panel(std::string cause) {
    return {FaultKind::no_panel, std::move(cause),
            "seat the unit in the socket, and aim the camera so that it sees all of the glass and some of the bezel"};
}

/// From whatever is known before the glass has been found.
common::Millimetres rough_pitch(const FramePair& frames, const CoarseView& look, const modules::Module& module,
                                const Optics& optics) {
    const double width = look.window ? look.window->size.width : frames.bounds().width;
    return optics.pixel_pitch.value_or(module.geometry.viewing_area.width / width);
}

Defect other_type(const modules::Module& module, std::string_view why) {
    return {.kind = DefectKind::wrong_type, .detail = fmt::format("this is not a {}: {}", module.name, why)};
}

bool touches_border(const CoarseView& look) {
    const cv::Rect inner = grown({0, 0, look.swing.cols, look.swing.rows}, -1);
    return std::ranges::any_of(look.lit, [&inner](cv::Point pixel) { return !inner.contains(pixel); });
}

Sighting why_not_found(const FramePair& frames, const CoarseView& look, const modules::Module& module,
                       const Optics& optics) {
    const modules::Geometry& geometry = module.geometry;
    const common::Millimetres pitch = rough_pitch(frames, look, module, optics);
    if (touches_border(look)) {
        return no_panel("the panel runs off the edge of the image");
    }
    const bool dots = geometry.layout != modules::Layout::segment;
    const common::Millimetres detail = dots ? geometry.dot_pitch.width : common::Millimetres(0.7);
    if (detail / pitch < std::max(fewest_pixels_per_dot, 7 * look.blur)) {
        return Defect{.kind = DefectKind::unresolved,
                      .outcome = Outcome::review,
                      .detail = fmt::format("the elements cannot be told apart at {:.3f} mm a pixel with a blur of "
                                            "{:.1f} pixels: look by eye, or use a finer or sharper camera",
                                            pitch.value, look.blur)};
    }
    const double lit_mm2 = static_cast<double>(look.lit.size()) * std::pow(look.reduction * pitch.value, 2);
    if (lit_mm2 < 0.04 * geometry.viewing_area.width.value * geometry.viewing_area.height.value) {
        return Defect{.kind = DefectKind::no_display, .detail = "almost nothing changes between all-off and all-on"};
    }
    return other_type(module, dots ? "its dots are laid out otherwise" : "its segments are not the golden unit's");
}

/// The share of what responds that lies where this type of glass has no element.
double stray_share(const CoarseView& look, const Glass& glass, const modules::Geometry& geometry) {
    const std::vector<cv::Vec2f> all(static_cast<std::size_t>(geometry.rows) * geometry.columns, {1, 1});
    double stray = 0;
    double tried = 0;
    for (std::size_t i = 0; i < look.lit.size(); i += look.lit.size() / 499 + 1, ++tried) {
        const cv::Rect block(look.lit[i] * look.reduction, cv::Size(look.reduction, look.reduction));
        stray += cv::mean(glass.footprints->paint(block, all))[0] < 0.1 ? 1 : 0;
    }
    return stray / tried;
}

}  // namespace

UnitView::UnitView(FramePair pair, Glass found, const modules::Geometry& geometry)
    : frames(std::move(pair)),
      glass(std::move(found)),
      area(frames, glass, geometry.viewing_area),
      pixel_pitch(glass.map.pixel_pitch(panel_point(in_millimetres(geometry.viewing_area) / 2))) {}

ElementEvidence element_evidence(const UnitView& view, const modules::Geometry& geometry) {
    ElementEvidence evidence{.present = view.model->readable()};
    if (geometry.layout == modules::Layout::segment) {
        for (const cv::Point2d centre : view.model->centres()) {
            evidence.centres.push_back(view.glass.map.to_panel(pixel_point(centre)));
        }
    }
    return evidence;
}

bool shows_all(const CapturedFrame& frame, bool on) {
    const auto* bitmap = std::get_if<modules::Bitmap>(&frame.shows);
    return frame.check == modules::Check::elements && bitmap != nullptr && (on ? bitmap->all_on() : bitmap->all_off());
}

void require_fit(const CapturedFrame& frame, const common::Image& first, const modules::Module& module) {
    const common::Image& image = frame.image;
    if (image.empty() || image.width < 1 || image.height < 1) {
        throw common::InputError(fmt::format("frame {} has no image", frame.name));
    }
    if (image.width != first.width || image.height != first.height) {
        throw common::InputError(fmt::format("frame {} is {} x {} pixels, but the first was {} x {}", frame.name,
                                             image.width, image.height, first.width, first.height));
    }
    const modules::Geometry& geometry = module.geometry;
    const auto* bitmap = std::get_if<modules::Bitmap>(&frame.shows);
    const auto* text = std::get_if<modules::RomText>(&frame.shows);
    const auto fills_line = [&geometry](const auto& line) {
        return std::ssize(line) == geometry.characters_per_line();
    };
    const bool fits = bitmap != nullptr ? bitmap->rows() == geometry.rows && bitmap->columns() == geometry.columns
                                        : geometry.layout == modules::Layout::character &&
                                              std::ssize(text->lines) == geometry.lines() &&
                                              std::ranges::all_of(text->lines, fills_line);
    if (!fits) {
        throw common::InputError(
            fmt::format("the pattern of frame {} does not fit {}, which has {} rows of {} elements", frame.name,
                        module.name, geometry.rows, geometry.columns));
    }
}

std::size_t fingerprint(const common::Image& image) {
    const auto* const bytes = reinterpret_cast<const char*>(image.pixels.get());
    return std::hash<std::string_view>()({bytes, image.row_bytes() * image.height});
}

Fault frozen_camera() {
    return {FaultKind::camera_frozen, "the camera gave the very same image for two different patterns",
            "unplug the camera, plug it in again, and test the unit again"};
}

std::optional<Sighting> check_frames(const FramePair& frames, const CoarseView& look, const modules::Module& module,
                                     const Optics& optics) {
    if (std::min(frames.bounds().width, frames.bounds().height) < least_image_side) {
        return no_panel(
            fmt::format("the images are only {} x {} pixels", frames.bounds().width, frames.bounds().height));
    }
    const Exposure off = measure_exposure(frames.off.image());
    const Exposure on = measure_exposure(frames.on.image());
    const std::optional<Fault> exposure =
        exposure_fault({std::max(off.bright, on.bright), 0, std::max(off.saturated, on.saturated)}, optics.gamma);
    // Negative glass that shows nothing is dark too, but its backlight still glimmers through.
    const bool dark_by_nature = frames.negative() && look.response == Response::none && look.window;
    if (exposure && !(exposure->kind == FaultKind::camera_dark && dark_by_nature)) {
        return *exposure;
    }
    if (fingerprint(frames.off.image()) == fingerprint(frames.on.image())) {
        return frozen_camera();
    }
    if (look.response == Response::none) {
        if (!look.window) {
            return no_panel("there is no panel in the image, and nothing changes between all-off and all-on");
        }
        return Defect{.kind = DefectKind::no_display, .detail = "nothing changes between all-off and all-on"};
    }
    if (look.blur > softest_blur_pixels && rough_pitch(frames, look, module, optics) * look.blur > softest_blur) {
        return Fault{FaultKind::camera_defocused,
                     fmt::format("the image is out of focus: edges are blurred by {:.1f} pixels", look.blur),
                     "focus the lens on the glass, lock it, and check that the unit lies flat"};
    }
    if (look.response == Response::reversed) {
        return other_type(module, frames.negative() ? "it darkens where it is driven" : "it lights where it is driven");
    }
    return std::nullopt;
}

Sighting sight_unit(const FramePair& frames, const modules::Module& module, const Optics& optics,
                    std::span<const SegmentShape> segments) {
    const modules::Geometry& geometry = module.geometry;
    const CoarseView look = take_coarse_view(frames, optics.gamma);
    if (std::optional<Sighting> stopped = check_frames(frames, look, module, optics)) {
        return std::move(*stopped);
    }
    std::optional<Glass> glass = geometry.layout == modules::Layout::segment
                                     ? locate_segments(frames, look, geometry, segments, optics.pixel_pitch)
                                     : locate_dots(frames, look, geometry);
    if (!glass || stray_share(look, *glass, geometry) > most_stray_response) {
        return why_not_found(frames, look, module, optics);
    }
    auto view = std::make_unique<UnitView>(frames, std::move(*glass), geometry);
    if (view->area.unseen() > most_unseen_area || touches_border(look)) {
        return no_panel(fmt::format("{:.1f} % of the viewing area is outside the image", 100 * view->area.unseen()));
    }
    view->model.emplace(view->frames, view->glass, view->area, geometry);
    view->off_levels = view->model->element_levels(frames.off);
    view->on_levels = view->model->element_levels(frames.on);
    return view;
}

}  // namespace lcdqa::inspection::vision
