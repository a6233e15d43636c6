#pragma once

#include <vector>

#include "inspection/vision/photograph/photograph.hpp"

namespace lcdqa::inspection {

/// The display, enlarged where it is small, with the dots read as driven, the unsure and the `differing` marked.
common::Image annotated_photograph(const common::Image& photo, const PhotoReading& reading,
                                   const std::vector<modules::Element>& differing);

}  // namespace lcdqa::inspection
