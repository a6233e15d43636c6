#pragma once

#include <memory>
#include <variant>

#include "inspection/vision/elements/element_faults.hpp"
#include "inspection/vision/model/unit_model.hpp"

namespace lcdqa::inspection::vision {

/// A unit that has been found in its frames, with the model of it. Its parts refer to one another.
struct UnitView {
    UnitView(FramePair pair, Glass found, const modules::Geometry& geometry);
    UnitView(const UnitView&) = delete;
    UnitView& operator=(const UnitView&) = delete;

    FramePair frames;
    Glass glass;
    ViewingArea area;
    common::Millimetres pixel_pitch;
    std::optional<UnitModel> model;
    std::vector<float> off_levels;  ///< Of each element.
    std::vector<float> on_levels;
};

/// What is known of the elements before any frame is added.
ElementEvidence element_evidence(const UnitView& view, const modules::Geometry& geometry);

/// Whether `frame` is meant to show every element on, or every element off, with nothing else under test.
bool shows_all(const CapturedFrame& frame, bool on);
/// Throws InputError unless `frame` has an image like `first` and a pattern that fits the glass.
void require_fit(const CapturedFrame& frame, const common::Image& first, const modules::Module& module);

/// The unit; or what is wrong with the images; or what is so wrong with the unit that no more can be measured.
using Sighting = std::variant<std::unique_ptr<UnitView>, Fault, Defect>;

/// The checks that need no knowledge of the glass. Empty when they pass.
std::optional<Sighting> check_frames(const FramePair& frames, const CoarseView& look, const modules::Module& module,
                                     const Optics& optics);

/// `segments` is for segment glass only.
Sighting sight_unit(const FramePair& frames, const modules::Module& module, const Optics& optics,
                    std::span<const SegmentShape> segments);

/// Noise makes no two live images alike, so equal fingerprints mean one image given twice.
std::size_t fingerprint(const common::Image& image);
/// The camera gave one image for two different patterns.
Fault frozen_camera();

}  // namespace lcdqa::inspection::vision
