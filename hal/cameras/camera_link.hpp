#pragma once

#include <optional>
#include <string>

#include "common/clock.hpp"
#include "common/image/image.hpp"
#include "common/units.hpp"

namespace lcdqa::hal {

struct Shot {
    common::Image image;
    common::Duration exposed_from{};  ///< The exposure began no earlier.
};

/// One connection to a camera, with its format set and its automatics off. Any call throws a StationFault once the
/// connection is lost, and the link is then of no more use.
class CameraLink {
public:
    virtual ~CameraLink() = default;

    virtual std::string description() const = 0;
    /// Both return what the camera reports afterwards.
    virtual common::Duration set_exposure(common::Duration exposure) = 0;
    virtual double set_gain(double gain) = 0;
    /// A whole frame exposed from `not_before` or later; empty when none came by `deadline`.
    virtual std::optional<Shot> take(common::Duration not_before, common::Duration deadline) = 0;
};

}  // namespace lcdqa::hal
