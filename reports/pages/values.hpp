#pragma once

#include <functional>

#include "reports/pages/blocks.hpp"
#include "reports/pages/report_data.hpp"

namespace lcdqa::reports {

/// A line for each record, under the limits. Records that were judged by other limits get a table of their own.
/// Returns false, having added nothing, when none of these was measured.
bool add_value_tables(Flow& flow, Records records, const std::function<bool(const inspection::Measurement&)>& wanted);
/// A line for each measurement: its limits, spread and Ppk.
void add_value_summary(Flow& flow, Records records);
/// A line for each measurement of one test.
void add_measurements(Flow& flow, const inspection::UnitResult& result);

}  // namespace lcdqa::reports
