#pragma once

#include <span>
#include <vector>

#include "common/image/image.hpp"

namespace lcdqa::inspection::timing {

/// An image reduced to a few thousand zones, each with its mean light as a share of full scale. A timed series does not
/// need the panel to be located, because only the panel's zones change.
using Zones = std::vector<float>;

Zones zones_of(const common::Image& image, double gamma);

/// The light of the best-lit zones.
float bright_level(const Zones& view);

/// Whether the picture, and not just the noise or the backlight, differs between two views.
bool picture_differs(const Zones& a, const Zones& b);
bool darkens(const Zones& before, const Zones& after);

/// How far each view has come from `before`, 0, to `after`, 1, with the backlight's own changes taken out.
std::vector<double> progress_of(std::span<const Zones> views, const Zones& before, const Zones& after);

}  // namespace lcdqa::inspection::timing
