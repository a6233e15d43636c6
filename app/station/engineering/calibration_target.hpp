#pragma once

#include <filesystem>

#include "common/units.hpp"

namespace lcdqa::app {

/// From one dot of the printed target to the next, when it is printed true to size.
inline constexpr common::Millimetres printed_dot_pitch{2};

/// The target as a one-page PDF, for A4 or Letter paper.
void write_calibration_target(const std::filesystem::path& pdf);

}  // namespace lcdqa::app
