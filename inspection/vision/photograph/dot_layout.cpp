#include "inspection/vision/photograph/dot_layout.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/text/text.hpp"

namespace lcdqa::inspection {
namespace {

/// Across, then down.
std::pair<int, int> parse_display_size(std::string_view text, std::string_view example, int min_size, int max_across,
                                       int max_down) {
    std::string plain = common::lower_case(text);
    for (const std::string_view times : {"×", "*"}) {
        if (const std::size_t at = plain.find(times); at != std::string::npos) {
            plain.replace(at, times.size(), "x");
        }
    }
    const std::vector<std::string> parts = common::split(plain, 'x');
    const auto number = [&](std::size_t index) {
        return parts.size() == 2 ? common::parse_integer(common::trimmed(parts[index])) : std::nullopt;
    };
    const std::optional<long long> across = number(0);
    const std::optional<long long> down = number(1);
    if (!across || !down) {
        throw common::InputError(fmt::format("\"{}\" is not a size such as {}", text, example));
    }
    if (std::min(*across, *down) < min_size || *across > max_across || *down > max_down) {
        throw common::InputError(fmt::format("{} is outside {}x{} to {}x{}: give the width first", text, min_size,
                                             min_size, max_across, max_down));
    }
    return {static_cast<int>(*across), static_cast<int>(*down)};
}

}  // namespace

DotLayout DotLayout::characters(std::string_view size) {
    const auto [across, down] = parse_display_size(size, "16x2", 1, 80, 8);
    return {.lines = down, .cells_per_line = across};
}

DotLayout DotLayout::dots(std::string_view size) {
    const auto [across, down] = parse_display_size(size, "128x64", 4, 640, 480);
    return {.cell_rows = down, .cell_columns = across};
}

DotLayout DotLayout::of(const modules::Module& module) {
    const modules::Geometry& glass = module.geometry;
    if (glass.layout == modules::Layout::segment) {
        throw common::InputError(
            fmt::format("{} has segments, not dots: grade a capture of it with \"lcdqa inspect\"", module.name));
    }
    DotLayout layout{glass.lines(), glass.characters_per_line(), glass.cell_rows, glass.cell_columns};
    if (glass.layout == modules::Layout::character) {
        layout.column_gap = glass.cell_pitch.width / glass.dot_pitch.width - glass.cell_columns;
        layout.line_gap = glass.cell_pitch.height / glass.dot_pitch.height - glass.cell_rows;
    }
    return layout;
}

}  // namespace lcdqa::inspection
