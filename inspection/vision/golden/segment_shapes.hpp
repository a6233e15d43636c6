#pragma once

#include <variant>
#include <vector>

#include "inspection/vision/model/unit_view.hpp"

namespace lcdqa::inspection::vision {

/// Learns each RAM bit's outlines from which frames light it, or says why the unit cannot be seen. Throws InputError
/// when the frames do not tell the bits apart, the scale is unknown, or parts of the glass follow no one bit.
std::variant<std::vector<SegmentShape>, Sighting> learn_segments(const Capture& capture, const modules::Module& module);

}  // namespace lcdqa::inspection::vision
