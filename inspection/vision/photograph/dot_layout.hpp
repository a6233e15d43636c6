#pragma once

#include <string_view>

#include "modules/module.hpp"

namespace lcdqa::inspection {

/// How many dots a display has, and how they are grouped. A graphic panel is one cell.
struct DotLayout {
    int lines = 1;
    int cells_per_line = 1;
    int cell_rows = modules::character_rows;
    int cell_columns = modules::character_columns;
    /// The bare glass between cells, in dot pitches. Makers differ, so the reader starts here and measures it.
    double column_gap = 0.95;
    double line_gap = 0.8;

    /// From "16x2" and "128x64". Each throws InputError, as does `of` for segment glass.
    static DotLayout characters(std::string_view size);
    static DotLayout dots(std::string_view size);
    static DotLayout of(const modules::Module& module);

    int rows() const { return lines * cell_rows; }
    int columns() const { return cells_per_line * cell_columns; }
};

}  // namespace lcdqa::inspection
