#pragma once

#include <filesystem>
#include <vector>

#include "inspection/vision/photograph/dot_layout.hpp"
#include "modules/pattern.hpp"

namespace lcdqa::inspection {

/// What a display should show. A dot that is not `known` may be either.
struct ExpectedDots {
    modules::Bitmap dots;
    modules::Bitmap known;

    std::vector<modules::Element> differences(const modules::Bitmap& seen) const;
};

/// A row of dots on each line, or JSON with such rows as `dots`. Throws InputError with the file and the line.
ExpectedDots load_expected_dots(const std::filesystem::path& file, const DotLayout& layout);

}  // namespace lcdqa::inspection
