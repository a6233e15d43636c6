#include <algorithm>

#include "inspection/vision/golden/segment_shapes.hpp"
#include "inspection/vision/locate/edge_profile.hpp"
#include "inspection/vision/locate/viewing_area.hpp"

namespace lcdqa::inspection::vision {

PanelMap golden_map(const FramePair& frames, const CoarseView& look, const modules::Module& module,
                    const Optics& optics) {
    if (!optics.pixel_pitch) {
        throw common::InputError(module.name +
                                 " has segment glass, which gives no scale of its own: put mm_per_pixel "
                                 "in the capture, or run \"lcdqa calibrate\"");
    }
    const modules::Size area = module.geometry.viewing_area;
    const cv::Point2d size = in_millimetres(area);
    const double pitch = optics.pixel_pitch->value;
    const auto is_viewing_area = [&](const TurnedBox& box, double tolerance) {
        return std::abs(box.size.width * pitch - size.x) < tolerance * size.x + 2 * look.reduction * pitch &&
               std::abs(box.size.height * pitch - size.y) < tolerance * size.x + 2 * look.reduction * pitch;
    };
    if (look.lit_box.size.width * pitch > 1.02 * size.x || look.lit_box.size.height * pitch > 1.05 * size.y) {
        throw common::InputError("the golden unit's segments do not fit the viewing area of " + module.name +
                                 ": check the module and mm_per_pixel");
    }
    const TurnedBox& box = look.window && is_viewing_area(*look.window, 0.1) ? *look.window : look.lit_box;
    const PanelMap placed = placed_map(size / 2, box.centre, box.along / pitch, frames.bounds().size());
    if (!look.window || !is_viewing_area(*look.window, 0.015)) {
        return placed;
    }

    // The bezel's four straight sides reveal keystone and distortion, which are then kept out of the taught shapes.
    PanelMap map = placed;
    std::vector<EdgeMatch> edges;
    for (const common::Millimetres slack : {common::Millimetres(1), common::Millimetres(0.2)}) {
        edges.clear();
        for (const std::vector<EdgeMatch>& side : find_bezel(frames.off, map, area, slack, look.blur)) {
            if (side.size() < 12) {
                return placed;
            }
            edges.insert(edges.end(), side.begin(), side.end());
        }
        map = map.fitted_to_edges(edges, PanelMap::Freedom::barrel);
    }
    const bool keeps_scale = std::abs(map.pixel_pitch(panel_point(size / 2)).value / pitch - 1) < 0.005;
    return keeps_scale && scatter_about(map, edges) < 1 ? map : placed;
}

}  // namespace lcdqa::inspection::vision
