#pragma once

#include <optional>
#include <string>

#include "common/image/image.hpp"
#include "common/timestamp.hpp"
#include "common/units.hpp"
#include "inspection/result.hpp"
#include "inspection/vision/calibration/calibration_file.hpp"

namespace lcdqa::inspection {

/// Scale and radial distortion. A pixel at r from the image's centre, in half diagonals, would lie at
/// r (1 + distortion r²) through a perfect lens, so barrel distortion is positive.
struct LensCalibration {
    common::Millimetres pixel_pitch;  ///< At the glass, in the middle of the image.
    double distortion = 0;
    double residual_px = 0;  ///< Root mean square, over the target's dots.
    int dots = 0;
};

/// What is known of one camera and lens. Each of the three parts may be absent.
struct Calibration {
    std::string name;         ///< Results refer to it by this; see calibration_name().
    common::Timestamp taken;  ///< When its oldest part was measured.
    int width = 0;
    int height = 0;
    std::optional<LensCalibration> lens;
    /// The light that each pixel reports with none falling on it: grey, linear, 16 bits.
    common::Image dark;
    /// Each pixel's response to even light: grey, 16 bits, with `flat_unity` for the typical pixel.
    common::Image flat;
    common::Timestamp lens_taken;
    common::Timestamp dark_taken;
    common::Timestamp flat_taken;

    /// In 16 bits, this leaves room for a pixel with four times the typical response.
    static constexpr int flat_unity = 1 << 14;
    /// The value in `dark` that stands for full scale.
    static constexpr int dark_full_scale = 65535;

    /// Throws a StationFault (calibration) unless `frame` has the size that was calibrated.
    void require_fits(const common::Image& frame) const;
    /// Subtracts the dark from a full-size frame and divides it by the flat. Depth, channels and `gamma` are kept.
    /// Saturated pixels stay saturated, and hot or dead ones take their neighbours' mean. Distortion is not corrected
    /// here, because resampling would blur small marks. Calls require_fits. Safe to call from several threads.
    common::Image corrected(const common::Image& frame, double gamma) const;
    /// Where `pixel` would lie through a perfect lens.
    PixelPoint undistorted(PixelPoint pixel) const;
    int age_in_days(common::Timestamp now) const;
};

}  // namespace lcdqa::inspection
