#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "inspection/vision/elements/frame_match.hpp"

namespace lcdqa::inspection::elements {

struct RomCode {
    int page = 0;
    std::uint8_t code = 0;

    friend auto operator<=>(RomCode, RomCode) = default;
};

struct WrongGlyph {
    std::size_t frame = 0;
    modules::Cell cell;
    Indices dots;  ///< Those that differ from the golden unit's.
};

/// For each wrong code, the place where it was first seen.
using WrongGlyphs = std::map<RomCode, WrongGlyph>;

/// Adds the characters of one frame that differ from the golden unit's, leaving `defective` elements out.
void find_wrong_glyphs(const modules::RomText& text, std::size_t frame, const FrameMatch& match,
                       const std::vector<bool>& defective, const modules::Geometry& geometry, WrongGlyphs& wrong);

/// Finds a bad data bit: one that, when inverted in the codes sent, gives most of the wrong characters that were shown.
std::optional<int> wrong_data_bit(const WrongGlyphs& wrong, const std::vector<FrameMatch>& frames,
                                  const GlyphLookup& glyphs, const modules::Geometry& geometry);

}  // namespace lcdqa::inspection::elements
