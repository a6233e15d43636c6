#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

#include "app/cli/framework/command.hpp"
#include "db/lots/issued_reports.hpp"

namespace lcdqa::app::cli {

/// "SAR-2026-0007 revision 2"
std::string revision_name(const db::ReportNumber& id);
nlohmann::ordered_json issued_report_json(const db::IssuedReport& report);

/// list, show, reprint and answer.
void add_issued_report_commands(Command group);

}  // namespace lcdqa::app::cli
