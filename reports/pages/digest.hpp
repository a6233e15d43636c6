#pragma once

#include <string>

#include "reports/pages/report_data.hpp"

namespace lcdqa::reports {

/// SHA-256 of the data, the typed fields and the letterhead. It leaves out the layout and the date of issue.
std::string data_digest(const ReportData& report, const ReportRequest& request, const std::string& logo);

/// The typed fields, as an issued report keeps them.
std::string fields_json(const FormFields& fields);

/// The fields that an issued report was given, to start its next revision from.
FormFields fields_of(const db::IssuedReport& report);

}  // namespace lcdqa::reports
