#include "modules/controllers/pattern_fit.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lcdqa::modules {
namespace {

bool content_fits(const Bitmap& bitmap, const Module& module) {
    return bitmap.rows() == module.geometry.rows && bitmap.columns() == module.geometry.columns;
}

bool content_fits(const RomText& text, const Module& module) {
    const Geometry& glass = module.geometry;
    return glass.layout == Layout::character && text.page >= 0 && text.page < module.controller.font_pages &&
           std::ssize(text.lines) == glass.lines() &&
           std::ranges::all_of(
               text.lines, [&](const auto& line) { return std::ssize(line) == glass.characters_per_line(); });
}

bool cursor_fits(Cell cell, const Geometry& glass) {
    return glass.layout == Layout::character && cell.line >= 0 && cell.line < glass.lines() && cell.position >= 0 &&
           cell.position < glass.characters_per_line();
}

}  // namespace

void require_fit(const Pattern& pattern, const Module& module) {
    const auto require = [&](bool holds, std::string_view cause) {
        if (!holds) {
            throw common::InputError(fmt::format("{} cannot show \"{}\": {}", module.name, pattern.name, cause));
        }
    };
    const ControllerKind kind = module.controller.kind;
    require(std::visit([&](const auto& content) { return content_fits(content, module); }, pattern.content),
            "it was made for another glass or font");
    require(!pattern.cursor || cursor_fits(*pattern.cursor, module.geometry), "it has no such cell for the cursor");
    require(!pattern.blink || kind == ControllerKind::pcf8576 || (kind == ControllerKind::hd44780 && pattern.cursor),
            "only a PCF8576, or an HD44780 at its cursor, can blink");
    require(pattern.start_line == 0 ||
                (kind == ControllerKind::ks0108 && pattern.start_line > 0 && pattern.start_line < 64),
            "only a KS0108 has a start line, from 0 to 63");
    require(!pattern.four_bit || kind == ControllerKind::hd44780, "only an HD44780 has a 4-bit bus");
}

}  // namespace lcdqa::modules
