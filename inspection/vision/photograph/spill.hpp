#pragma once

#include "inspection/vision/photograph/sites.hpp"

namespace lcdqa::inspection::photograph {

/// How driven dots show in the sites around them, through blur, bloom and the shadows that they cast on the
/// reflector, and how undriven dots differ from bare glass. Learnt from the photograph itself; the levels are in
/// units of `swing`.
SiteLevels learn_spill(const Sites& sites, const cv::Mat_<std::uint8_t>& driven, const cv::Mat_<float>& swing);

}  // namespace lcdqa::inspection::photograph
