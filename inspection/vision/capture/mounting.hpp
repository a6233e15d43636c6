#pragma once

#include <vector>

#include "inspection/result.hpp"
#include "inspection/vision/capture/capture.hpp"

/// From images as the camera stores them to images of the glass as it is read, and back.
namespace lcdqa::inspection {

/// With its values spread over all 16 bits, where `optics` says that they lie in the low end. Throws InputError when
/// they do not.
common::Image at_full_scale(const common::Image& image, const Optics& optics);

common::Image upright(const common::Image& stored, Mounting mounting);
/// Where a pixel of the upright image is in the stored one.
PixelPoint as_stored(PixelPoint pixel, const common::Image& upright_image, Mounting mounting);

/// The setting that would have been right, if an image that `setting` made upright still needs `correction`.
Mounting corrected(Mounting setting, Mounting correction);
/// The seven corrections, those that keep the image's shape first.
std::vector<Mounting> corrections();
Fault wrong_mounting(Mounting setting, Mounting correction);

}  // namespace lcdqa::inspection
