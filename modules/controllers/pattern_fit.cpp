#include "modules/controllers/pattern_fit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "modules/controllers/controllers.hpp"

namespace lcdqa::modules {
namespace {

bool content_fits(const Bitmap& bitmap, const Module& module) {
    return bitmap.rows() == module.geometry.rows && bitmap.columns() == module.geometry.columns;
}

bool content_fits(const RomText& text, const Module& module) {
    const Geometry& glass = module.geometry;
    return glass.layout == Layout::character && text.page >= 0 &&
           text.page < controller_type(module).capabilities.font_pages && std::ssize(text.lines) == glass.lines() &&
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
    const Capabilities& can = controller_type(module).capabilities;
    require(std::visit([&](const auto& content) { return content_fits(content, module); }, pattern.content),
            "it was made for another glass or font");
    require(!pattern.cursor || cursor_fits(*pattern.cursor, module.geometry), "it has no such cell for the cursor");
    require(!pattern.blink || can.blink != Blink::none, "its controller cannot blink");
    require(!pattern.blink || can.blink != Blink::cursor_cell || pattern.cursor,
            "its controller can blink only at the cursor");
    require(pattern.start_line == 0 || (pattern.start_line > 0 && pattern.start_line < can.start_lines),
            "its controller has no such start line");
    require(!pattern.four_bit || can.four_bit, "its controller has no 4-bit bus");
}

}  // namespace lcdqa::modules
