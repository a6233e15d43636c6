#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/image/image.hpp"
#include "inspection/result.hpp"
#include "modules/module.hpp"
#include "modules/pattern.hpp"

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

/// The outer corners of the dot area, clockwise from the display's top left.
using Corners = std::array<PixelPoint, 4>;

/// From X,Y,X,Y,X,Y,X,Y. Throws InputError.
Corners parse_corners(std::string_view text);

struct PhotoReading {
    modules::Bitmap dots;
    modules::Polarity polarity = modules::Polarity::positive;
    Corners corners;                       ///< After the fit to the dots.
    std::vector<modules::Element> unsure;  ///< Nearly half way between on and off, or washed out by glare.
    std::vector<PixelPoint> centres;       ///< Of every dot, row by row.
    double pixels_per_dot = 0;
};

/// Reads which dots are driven from one photograph in any light. Each corner may be wrong by almost one dot. Without a
/// polarity, the one that explains the picture better is used. Throws InputError for corners that are out of order,
/// outside the photograph, or too close together to tell dots apart.
PhotoReading read_photograph(const common::Image& photo, const DotLayout& layout, const Corners& corners,
                             std::optional<modules::Polarity> polarity);

/// What a display should show. A dot that is not `known` may be either.
struct ExpectedDots {
    modules::Bitmap dots;
    modules::Bitmap known;

    std::vector<modules::Element> differences(const modules::Bitmap& seen) const;
};

/// A row of dots on each line, or JSON with such rows as `dots`. Throws InputError with the file and the line.
ExpectedDots load_expected_dots(const std::filesystem::path& file, const DotLayout& layout);

/// The display, enlarged where it is small, with the dots read as driven, the unsure and the `differing` marked.
common::Image annotated_photograph(const common::Image& photo, const PhotoReading& reading,
                                   const std::vector<modules::Element>& differing);

}  // namespace lcdqa::inspection
