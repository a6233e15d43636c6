#pragma once

#include <cstdint>
#include <vector>

#include "inspection/vision/elements/swings.hpp"

namespace lcdqa::inspection::elements {

/// One frame compared with what it should show.
struct FrameMatch {
    static constexpr std::int8_t unknown = -1;

    /// 0 or 1. Unknown for an element that does not switch at all, and in a character that was not taught.
    std::vector<std::int8_t> wanted;
    /// From 0 (off) to 1 (on) on the element's own scale, corrected for what was left of the frame before.
    std::vector<float> shown;
    float lag = 0;  ///< The share of the frame before that was still held.

    /// False when the crystal had changed too little to show the new pattern.
    bool readable() const { return lag <= max_readable_lag; }
    /// True when the element is clearly away from its wanted state.
    bool deviates(std::size_t element) const {
        return error(element) > deviation_margin + deviation_margin_per_lag * lag;
    }
    /// True when the element shows the other state.
    bool opposite(std::size_t element) const { return error(element) > opposite_margin; }

private:
    /// With more lag than this, the frame looks more like the pattern before it than like its own.
    static constexpr float max_readable_lag = 0.5F;
    /// A short that averages two drives leaves each element half way. This margin lies between that and no error.
    static constexpr float deviation_margin = 0.25F;
    /// Elements do not all have the same speed, so the correction for lag leaves an error that grows with the lag.
    static constexpr float deviation_margin_per_lag = 0.2F;
    /// This is a little under half way, because a slow crystal may not yet have reached the wrong state.
    static constexpr float opposite_margin = 0.4F;

    float error(std::size_t element) const;
};

struct MatchedFrames {
    std::vector<FrameMatch> frames;
    /// The two controllers show each other's pictures. `wanted` then has its halves swapped too.
    std::optional<std::size_t> swapped_in;
};

/// `switching` says which elements have swing enough to be read.
MatchedFrames match_frames(const ElementReadings& readings, const modules::Module& module, const Swings& swings,
                           const std::vector<bool>& switching);

/// The elements of one character, row by row.
Indices cell_elements(modules::Cell cell, const modules::Geometry& geometry);
/// Dots are numbered in the order of cell_elements().
bool glyph_has(const GlyphRows& glyph, std::size_t dot);

}  // namespace lcdqa::inspection::elements
