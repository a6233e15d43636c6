#pragma once

#include <string_view>

#include "db/lots/issued_reports.hpp"
#include "reports/pages/wording.hpp"
#include "reports/test_record.hpp"

// Sorts what the station checks under the six lines that the customer ticks.
namespace lcdqa::reports {

Label label_of(db::ApprovalItem item);

db::ApprovalItem item_of(inspection::DefectKind kind);
db::ApprovalItem item_of(const inspection::Measurement& measurement);
/// Empty for a step that only sums up measurements or other steps, which may belong under several lines.
std::optional<db::ApprovalItem> item_of(const inspection::Step& step);
/// Empty for a finding on dimensions or appearance, which the form has no line for.
std::optional<db::ApprovalItem> item_of(const inspection::Finding& finding);

/// Where one sample stands under one line. The later outranks the earlier.
enum class ItemStanding { not_measured, ok, ok_in_part, in_review, not_good };
ItemStanding standing_under(db::ApprovalItem item, const TestRecord& record);
/// The same for the checklist's other items.
ItemStanding standing_of_appearance(const TestRecord& record);

}  // namespace lcdqa::reports
