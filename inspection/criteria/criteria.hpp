#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/units.hpp"
#include "inspection/catalogue/catalogue.hpp"
#include "inspection/criteria/mark_rules.hpp"
#include "modules/module.hpp"

namespace lcdqa::inspection {

inline constexpr int most_table_rows = 16;

/// A mark belongs to the first row that it fits, and fails when it fits none.
struct SpotRow {
    common::Millimetres max_diameter;
    int allowed = 0;
};

struct LineRow {
    common::Millimetres max_width;
    common::Millimetres max_length;
    int allowed = 0;
};

struct MarkTables {
    std::vector<SpotRow> spots;
    std::vector<LineRow> lines;
};

/// Limits on an element's change between off and on, as a share of its neighbours'.
struct SwingLimits {
    common::Percent missing_below{25};
    common::Percent weak_below{75};
};

/// A soft patch, measured at half its depth. A criteria file that does not say has these limits.
struct MuraLimits {
    common::Millimetres min_diameter{1};  ///< A smaller patch is not mura.
    common::Percent fails_from{20};       ///< A fainter patch is recorded, and passes.
    DefectClass defect_class = DefectClass::minor;
};

/// An inspection standard. docs/measuring/criteria.md describes the file.
struct Criteria {
    std::string name;
    double major_aql = 0;
    double minor_aql = 0;
    ItemNumbers items;
    SwingLimits swing;
    MuraLimits mura;

    common::Millimetres ignored_diameter;  ///< Spots up to this size do not count.
    common::Millimetres ignored_width;     ///< Nor do lines up to this width.
    common::Millimetres widest_line;       ///< A wider line is judged as a spot.
    double line_aspect = 0;                ///< A mark at least this many times as long as it is wide is a line.
    DefectClass mark_class = DefectClass::minor;
    std::vector<SpotRow> display_spots;  ///< Seen only when driven.
    MarkTables small;
    MarkTables large;
    common::Millimetres crowding_distance;
    int crowding_allowed = 0;  ///< Counted marks that may lie within that distance of one another.

    std::string source;  ///< The file's text, which results keep.

    double aql(DefectClass defect_class) const { return defect_class == DefectClass::major ? major_aql : minor_aql; }
    const MarkTables& tables(modules::SizeClass size) const {
        return size == modules::SizeClass::large ? large : small;
    }
};

/// By name or path. Throws InputError with the file, line and cause.
Criteria load_criteria(std::string_view name_or_path);
/// From the text that a stored result kept.
Criteria parse_criteria(std::string text, std::string source_name);

}  // namespace lcdqa::inspection
