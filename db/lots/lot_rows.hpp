#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "db/lots/lots.hpp"
#include "db/results/reviews.hpp"
#include "db/sqlite/query.hpp"
#include "db/units/checklists.hpp"

namespace lcdqa::db {

// Rows that several files of db/ read.

inline constexpr std::array both_classes{inspection::DefectClass::major, inspection::DefectClass::minor};

/// From the columns who, reason, at_ms and offset_minutes.
Signed signed_at(const Query& row, int column);
/// The present, for a time that was not set.
common::Timestamp time_or_now(common::Timestamp time);

/// Of submissions `s` joined with plans `p`.
inline constexpr std::string_view plan_columns =
    "p.standard, p.level, p.severity, p.aql, s.size, p.code_letter, p.table_n, p.n, p.ac, p.re";
inspection::SamplingPlan plan_at(const Query& row, int column);

/// Empty for a lot that has no plan.
std::optional<std::int64_t> submission_row(Database& database, const Lot& lot);

Review review_in_row(Database& database, std::int64_t id);
ChecklistEntry checklist_in_row(Database& database, std::int64_t id);

}  // namespace lcdqa::db
