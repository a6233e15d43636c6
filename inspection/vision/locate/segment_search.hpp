#pragma once

#include "inspection/vision/locate/glass.hpp"

namespace lcdqa::inspection::vision {

/// Places taught outlines, oriented and in millimetres, over what responds, to a few tenths of a millimetre.
/// Without a `pitch`, all of the glass is taken to respond. Empty when the two are nothing alike.
std::optional<PanelMap> search_segments(const CoarseView& look, std::span<const Outline> outlines, cv::Size image,
                                        modules::Size viewing_area, std::optional<common::Millimetres> pitch);

}  // namespace lcdqa::inspection::vision
