#pragma once

#include <memory>
#include <variant>

#include "inspection/vision/golden/reference.hpp"
#include "inspection/vision/model/unit_model.hpp"

namespace lcdqa::inspection::vision {

/// With all-off moved to lie on all-on, if the unit shifted between them.
FramePair registered(const FramePair& frames, const Window& window);

/// A unit that has been found in its frames, with the model of it. Its parts refer to one another.
struct UnitView {
    UnitView(const FramePair& pair, Glass found, const modules::Geometry& geometry);
    UnitView(const UnitView&) = delete;
    UnitView& operator=(const UnitView&) = delete;

    /// Each element's light in another frame of the same unit, which may have shifted a little.
    std::vector<float> levels_in(const common::Image& frame) const;

    FramePair captured;
    Glass glass;
    Window window;
    ViewingArea area;
    common::Millimetres pixel_pitch;
    FramePair frames;  ///< Registered.
    std::optional<UnitModel> model;
    std::vector<float> off_levels;  ///< Of each element.
    std::vector<float> on_levels;
};

/// The unit; or what is wrong with the images; or what is so wrong with the unit that no more can be measured.
using Sighting = std::variant<std::unique_ptr<UnitView>, Fault, Defect>;

/// A part of the images in which something responds as this module should, whatever its elements are.
struct Responding {
    FramePair frames;  ///< In the channels that suit it.
    CoarseView look;
};
/// The likeliest such part, or why there is none.
std::variant<Responding, Sighting> find_responding(const FramePair& frames, const modules::Module& module,
                                                   const Optics& optics);

/// `frames` are upright by the setting in `optics`. `segments` is for segment glass only.
Sighting sight_unit(const FramePair& frames, const modules::Module& module, const Optics& optics,
                    std::span<const SegmentShape> segments);

}  // namespace lcdqa::inspection::vision
