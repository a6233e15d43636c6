#pragma once

#include <optional>
#include <vector>

#include "common/units.hpp"

namespace lcdqa::inspection::timing {

/// A transition needs an image before the change, one after it, and at least one between them.
inline constexpr std::size_t min_transition_images = 3;

/// How far the crystal had come at each instant, from the settled view before the change.
struct Transition {
    std::vector<double> seconds;  ///< Rising, from the change of pattern.
    std::vector<double> progress;
    double exposure_seconds = 0;
    bool end_known = false;  ///< Otherwise a progress of 1 is only where the last image had got to.

    /// When `level` was first reached, by straight lines between the images.
    std::optional<double> reached(double level) const;
    /// The share of the change that was still to come at the last image, from the pace of its last stretch.
    double still_to_come() const;
};

struct ResponseTime {
    enum class Method {
        interpolated,
        fitted,        ///< The images are too far apart to follow the curve.
        extrapolated,  ///< They stop before it ends.
    };

    common::Milliseconds time;
    common::Milliseconds uncertainty;
    Method method = Method::interpolated;
};

/// From 10 to 90 % of the change in light.
ResponseTime response_time(const Transition& transition);

}  // namespace lcdqa::inspection::timing
