#pragma once

#include <string>
#include <variant>
#include <vector>

#include "reports/exports/exporter.hpp"

// The rows that CSV and XLSX share.
namespace lcdqa::reports {

using SheetCell = std::variant<std::monostate, std::string, double, common::Timestamp>;
using SheetRow = std::vector<SheetCell>;

std::vector<std::string> test_headings(const ExportOverview& overview);
SheetRow test_row(const TestRecord& record, const ExportOverview& overview);

std::vector<std::string> defect_headings();
/// The station's defects, then the checklist's findings. Dust is not a defect, so it has no row.
std::vector<SheetRow> defect_rows(const TestRecord& record);

/// One line of CSV. Unless `verbatim`, a tab goes before any text that Excel would run or turn into a number or date.
std::string csv_line(const SheetRow& row, bool verbatim);

}  // namespace lcdqa::reports
