#pragma once

#include <string>
#include <vector>

#include "inspection/vision/calibration/frame_average.hpp"

namespace lcdqa::inspection::calibration {

struct MeasuredField {
    common::Image image;
    std::vector<std::string> warnings;
};

/// Calibration::dark, from frames with the lens capped.
MeasuredField measure_dark(const FrameAverage& frames);
/// Calibration::flat, from frames of even light. `dark` may be empty.
MeasuredField measure_flat(const FrameAverage& frames, const common::Image& dark);

}  // namespace lcdqa::inspection::calibration
