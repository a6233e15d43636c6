#pragma once

#include "inspection/vision/photograph/lattice.hpp"

namespace lcdqa::inspection::photograph {

/// Whether the display is assumed to show mostly thin strokes or mostly solid shapes.
enum class Shapes { strokes, solids };

/// Moves the lattice onto the dots of `signal`: a squared-up view in which driven dots are the higher values.
Lattice fitted_lattice(const DotLayout& layout, const cv::Mat& signal, Shapes shapes);

}  // namespace lcdqa::inspection::photograph
