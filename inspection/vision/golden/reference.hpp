#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/image/image.hpp"
#include "common/units.hpp"
#include "inspection/result.hpp"
#include "inspection/vision/capture/capture.hpp"
#include "modules/module.hpp"

namespace lcdqa::inspection {

/// What one RAM bit of segment glass lights.
struct SegmentShape {
    modules::Element element;
    /// Closed outlines, filled by the even-odd rule: an icon may have several parts, and holes.
    std::vector<std::vector<modules::Point>> outlines;
    common::Ratio level{1};  ///< Its usual swing, beside that of the other segments. One near an LED has more.
};

struct Glyph {
    int page = 0;
    std::uint8_t code = 0;
    std::array<std::uint8_t, modules::character_rows> rows{};  ///< Bit 4 is the leftmost dot.
};

/// The shares of red and green in the light, in the camera's own primaries.
struct Chromaticity {
    double red = 0;
    double green = 0;
};

/// What golden units taught the station.
struct Reference {
    std::string module;
    std::string name;  ///< The golden units' serials, which results quote.
    bool simulated = false;
    common::Ratio contrast;              ///< The camera's figure, before any correlation factor.
    std::optional<Chromaticity> colour;  ///< Empty when taught with a grey camera.
    std::vector<SegmentShape> segments;  ///< Empty for dot glass.
    std::vector<Glyph> glyphs;
    /// Marks that most of the golden units had in the same place. They belong to the product.
    std::vector<Mark> normal_marks;
    std::string fixture;  ///< What it was taught with. Each is empty when that is not known.
    std::string camera;

    /// Null when the golden unit never showed it.
    const Glyph* glyph(int page, std::uint8_t code) const;
    /// Whether `mark` is one of the normal ones, and no larger.
    bool is_normal(const Mark& mark) const;
};

/// Whether two marks of different units are of one sort, and at one place on the glass.
bool marks_coincide(const Mark& a, const Mark& b);

inline constexpr int max_normal_marks = 256;
inline constexpr std::size_t max_reference_bytes = std::size_t{16} << 20U;

std::string reference_bytes(const Reference& reference);
void save_reference(const std::filesystem::path& file, const Reference& reference);
/// Both throw InputError for a damaged or oversize file, a newer format, or the reference of another module.
Reference parse_reference(std::string_view bytes, std::string_view source, const modules::Module& module);
Reference load_reference(const std::filesystem::path& file, const modules::Module& module);

/// What was learned, for a person to confirm: each segment with its common and line, or the ROM's glyphs.
common::Image reference_picture(const modules::Module& module, const Reference& reference);

}  // namespace lcdqa::inspection
