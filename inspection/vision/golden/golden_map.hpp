#pragma once

#include "inspection/vision/locate/window.hpp"
#include "inspection/vision/model/unit_view.hpp"

namespace lcdqa::inspection::vision {

struct GoldenMap {
    PanelMap map;
    Window window;
};

/// Where the viewing area lies in a golden unit's frames: on the bezel if that shows, else around the segments.
GoldenMap golden_map(const Responding& seen, const modules::Module& module, const Optics& optics);

}  // namespace lcdqa::inspection::vision
