#pragma once

#include <string>
#include <vector>

#include "inspection/vision/calibration/calibration.hpp"
#include "inspection/vision/calibration/frame_average.hpp"

namespace lcdqa::inspection::calibration {

struct MeasuredLens {
    LensCalibration lens;
    std::vector<std::string> warnings;
};

/// From frames of a flat, square grid of dots `dot_pitch` apart, which may be turned and a little tilted.
MeasuredLens measure_lens(const FrameAverage& frames, common::Millimetres dot_pitch);

}  // namespace lcdqa::inspection::calibration
