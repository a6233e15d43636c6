#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "inspection/criteria/criteria.hpp"
#include "inspection/result.hpp"
#include "modules/module.hpp"
#include "modules/pattern.hpp"

namespace lcdqa::inspection {

/// What every element looked like in one frame.
struct FrameLevels {
    std::string name;
    modules::Content shows;
    modules::Check check = modules::Check::elements;
    /// One value for each element, row by row. It is linear light, on the same scale in all frames. It need not be
    /// corrected for an uneven backlight.
    std::vector<float> light;
};

/// A ROM character's rows from the top; bit 4 is the left dot.
using GlyphRows = std::array<std::uint8_t, modules::character_rows>;
/// The golden unit's glyph for a font page and a code, if it was taught.
using GlyphLookup = std::function<std::optional<GlyphRows>(int page, std::uint8_t code)>;

struct ElementReadings {
    /// In the order taken. The first all-off and all-on frames under Check::elements are the settled ones.
    std::vector<FrameLevels> frames;
    /// Which elements exist on the glass. Left empty, all do.
    modules::Bitmap present;
    /// Segment glass: each element's centre, row by row, so that its neighbours are known. May be left empty.
    std::vector<modules::Point> centres;
    /// Left empty, ROM frames are not judged.
    GlyphLookup glyphs;
};

struct ElementFindings {
    std::vector<Defect> defects;
    std::vector<std::size_t> seen_in;  ///< For each defect, the frame that shows it best.
    std::vector<Step> steps;           ///< One for each Check among the frames, named as it is.
    modules::Bitmap faulty;            ///< Missing, stuck, weak or shorted; a mark on one is not reported again.
    /// For each frame, how far each element was really driven: 0 at its neighbours' off level, 1 at their on level.
    std::vector<std::vector<float>> drive;
    /// False when the display is blank or reversed. Marks and contrast then cannot be trusted.
    bool picture_usable = true;
};

/// Throws InputError when all-off or all-on is not among the frames.
ElementFindings find_element_defects(const ElementReadings& readings, const modules::Module& module,
                                     const SwingLimits& limits);

/// Reads the glyph in one cell, for teaching. `drive` is one frame of ElementFindings::drive.
GlyphRows glyph_at(std::span<const float> drive, const modules::Geometry& geometry, modules::Cell cell);

}  // namespace lcdqa::inspection
