#pragma once

#include <cstddef>
#include <vector>

#include "inspection/vision/elements/elements.hpp"

namespace lcdqa::inspection::elements {

/// Elements are numbered row by row, as in FrameLevels::light.
using Indices = std::vector<std::size_t>;

modules::Element element_at(std::size_t index, const modules::Geometry& geometry);
std::vector<modules::Element> elements_at(Indices indices, const modules::Geometry& geometry);

/// The value that `share` of the values lie below. Reorders them. Unlike vision::quantile, it rounds to the nearest
/// rank, and returns zero when there are no values.
float rounded_quantile(std::vector<float>& values, double share);

/// An element is read as on when it is more than half way from its off level to its on level.
inline constexpr float on_threshold = 0.5F;

enum class Showing { normal, nothing, reversed };

/// Each element's change between all-off and all-on, compared with that of its working neighbours.
struct Swings {
    Showing showing = Showing::normal;
    std::size_t off_frame = 0;
    std::size_t on_frame = 0;
    std::vector<bool> present;
    std::vector<float> usual_off;    ///< The neighbours' light when off.
    std::vector<float> usual_swing;  ///< What driving adds to it; negative on positive glass.
    std::vector<float> share;        ///< The element's own swing over the usual one.
    float uncertainty = 0;           ///< Of `share`.

    float drive(std::size_t element, float light) const { return (light - usual_off[element]) / usual_swing[element]; }
};

Swings measure_swings(const ElementReadings& readings, const modules::Module& module);

}  // namespace lcdqa::inspection::elements
