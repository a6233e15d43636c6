#pragma once

#include <vector>

#include "db/results/trends.hpp"
#include "inspection/statistics/control_chart.hpp"
#include "reports/charts/chart_style.hpp"

namespace lcdqa::reports {

inline constexpr std::size_t most_points_drawn = 1000;

/// The latest points. One that signals is boxed, with its rule's number; a dashed upright ends the baseline.
/// Proportions are shown in percent.
Drawing control_chart(const inspection::ControlChart& chart, ChartStyle style);
/// First-pass yield in percent, with the overall figure as a dashed line.
Drawing yield_chart(std::vector<db::Yield> yields, ChartStyle style);

}  // namespace lcdqa::reports
