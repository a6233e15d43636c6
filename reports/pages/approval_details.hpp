#pragma once

#include "reports/pages/blocks.hpp"
#include "reports/pages/report_data.hpp"

namespace lcdqa::reports {

void write_approval_details(Flow& flow, const ReportData& report);

}  // namespace lcdqa::reports
