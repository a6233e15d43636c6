#pragma once

#include "reports/pages/blocks.hpp"
#include "reports/pages/report_data.hpp"

namespace lcdqa::reports {

void add_reliability(Flow& flow, const ReportData& report);

}  // namespace lcdqa::reports
