#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/clock.hpp"
#include "common/image/image.hpp"
#include "common/units.hpp"

namespace lcdqa::hal {

enum class Detail {
    full,
    preview,  ///< The same view, averaged over blocks of preview_binning pixels a side: for timed series and screens.
};
inline constexpr int preview_binning = 8;

struct Frame {
    common::Image image;
    common::Duration exposed_from{};  ///< On the bench's clock. The exposure began no earlier.
    common::Duration exposure{};
    std::uint64_t sequence = 0;
};

struct CameraInfo {
    std::string description;
    double gamma = 1;                                ///< Light is (value / full scale) to this power.
    std::optional<common::Millimetres> pixel_pitch;  ///< At the glass, where the set-up states it.
};

/// A camera with fixed gain and no automatic adjustment. Every failure, and a missed deadline, is a StationFault.
class Camera {
public:
    virtual ~Camera() = default;

    virtual CameraInfo info() const = 0;
    /// The exposure that the camera reports.
    virtual common::Duration exposure() const = 0;
    virtual void set_exposure(common::Duration exposure) = 0;
    /// Waits for a frame whose exposure began at or after `not_before`, and that no earlier call returned.
    virtual Frame grab(common::Duration not_before, Detail detail) = 0;
};

}  // namespace lcdqa::hal
