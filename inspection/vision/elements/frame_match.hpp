#pragma once

#include <cstdint>
#include <vector>

#include "inspection/vision/elements/swings.hpp"

namespace lcdqa::inspection::elements {

/// One frame beside what it should show.
struct FrameMatch {
    static constexpr std::int8_t unknown = -1;

    /// 0 or 1. Unknown for an element that does not switch at all, and in a character that was not taught.
    std::vector<std::int8_t> wanted;
    /// From 0 to 1 on the element's own scale, less what the crystal still held of the frame before.
    std::vector<float> shown;
    float lag = 0;  ///< The share of the frame before that was still held.

    /// False when the crystal had come too short a way to tell what it was heading for.
    bool legible() const { return lag <= 0.5F; }
    /// A bridge that averages two lines leaves each half way, so the margin is half of that.
    bool astray(std::size_t element) const { return error(element) > 0.25F + 0.2F * lag; }
    /// Nearer to the other state, with a little to spare for the crystal's lag.
    bool opposite(std::size_t element) const { return error(element) > 0.4F; }

private:
    float error(std::size_t element) const;
};

struct MatchedFrames {
    std::vector<FrameMatch> frames;
    /// The two controllers show each other's pictures. `wanted` then has its halves swapped too.
    std::optional<std::size_t> swapped_in;
};

/// `switching` says which elements have swing enough to be read.
MatchedFrames match_frames(const ElementEvidence& evidence, const modules::Module& module, const Swings& swings,
                           const std::vector<bool>& switching);

/// The elements of one character, row by row.
Indices cell_elements(modules::Cell cell, const modules::Geometry& geometry);
/// `dot` counts as cell_elements does.
bool glyph_has(const GlyphRows& glyph, std::size_t dot);

}  // namespace lcdqa::inspection::elements
