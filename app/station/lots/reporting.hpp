#pragma once

#include <filesystem>
#include <string>

#include "app/station/settings.hpp"
#include "reports/report.hpp"

namespace lcdqa::app {

reports::Letterhead letterhead(const Settings& settings);

/// Issues an approval or lot report on this station's letterhead, written by `who`.
reports::Issue write_lot_report(db::Database& database, db::ReportKind kind, const std::string& lot,
                                const std::string& who, const std::filesystem::path& file);

}  // namespace lcdqa::app
