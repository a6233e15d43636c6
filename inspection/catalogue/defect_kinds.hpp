#pragma once

#include <span>

#include "common/names.hpp"

namespace lcdqa::inspection {

/// Each has its entry in defect_kinds.cpp.
enum class DefectKind {
    spot,
    line,
    mura,  ///< A soft patch that is lighter or darker than the glass around it.
    dust,  ///< A mark that a wipe removed or moved. It always passes.
    missing,
    stuck_on,
    weak,
    shorted,
    no_display,
    malfunction,
    wrong_type,
    swapped_halves,
    wrong_glyph,
    ram,
    key,
    supply_short,
    current,
    voltage,
    contrast,
    response,
    backlight,   ///< No light, or uneven, flickering or of the wrong colour.
    visual,      ///< Found by a person.
    unresolved,  ///< A check could not be made, or the images are too coarse for it. Always in review.
    unlisted,    ///< Stored by a later release. Keep this one last.
};

std::span<const common::Named<DefectKind>> names(DefectKind);

}  // namespace lcdqa::inspection
