#pragma once

#include <array>
#include <string_view>

#include "inspection/result.hpp"

namespace lcdqa::inspection {

/// The outer corners of the dot area, clockwise from the display's top left.
using Corners = std::array<PixelPoint, 4>;

/// From X,Y,X,Y,X,Y,X,Y. Throws InputError.
Corners parse_corners(std::string_view text);

}  // namespace lcdqa::inspection
