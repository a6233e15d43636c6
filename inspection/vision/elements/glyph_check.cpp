#include "inspection/vision/elements/glyph_check.hpp"

#include <algorithm>
#include <climits>

namespace lcdqa::inspection::elements {

void find_wrong_glyphs(const modules::RomText& text, std::size_t frame, const FrameMatch& match,
                       const std::vector<bool>& defective, const modules::Geometry& geometry, WrongGlyphs& wrong) {
    for (int line = 0; line < geometry.lines(); ++line) {
        for (int position = 0; position < geometry.characters_per_line(); ++position) {
            Indices dots = cell_elements({line, position}, geometry);
            std::erase_if(dots, [&](std::size_t dot) { return defective[dot] || !match.opposite(dot); });
            if (!dots.empty()) {
                wrong.try_emplace({text.page, text.lines[line][position]},
                                  WrongGlyph{frame, {line, position}, std::move(dots)});
            }
        }
    }
}

std::optional<int> wrong_data_bit(const WrongGlyphs& wrong, const std::vector<FrameMatch>& frames,
                                  const GlyphLookup& glyphs, const modules::Geometry& geometry) {
    // Not every character can be explained: the one that is shown instead may not have been taught.
    constexpr int min_explained_percent = 75;
    for (int bit = 0; bit < CHAR_BIT; ++bit) {
        const auto explained = std::ranges::count_if(wrong, [&](const auto& entry) {
            const auto& [rom, seen] = entry;
            const std::optional<GlyphRows> other = glyphs(rom.page, static_cast<std::uint8_t>(rom.code ^ (1U << bit)));
            const FrameMatch& frame = frames[seen.frame];
            const Indices dots = cell_elements(seen.cell, geometry);
            bool same = other.has_value();
            for (std::size_t dot = 0; same && dot < dots.size(); ++dot) {
                same = frame.wanted[dots[dot]] == FrameMatch::unknown ||
                       (frame.shown[dots[dot]] > on_threshold) == glyph_has(*other, dot);
            }
            return same;
        });
        if (100 * explained >= min_explained_percent * std::ssize(wrong)) {
            return bit;
        }
    }
    return std::nullopt;
}

}  // namespace lcdqa::inspection::elements
