#pragma once

#include "inspection/statistics/comparison.hpp"
#include "inspection/statistics/control_chart.hpp"
#include "reports/charts/chart_style.hpp"

namespace lcdqa::reports {

/// With the normal curve of its mean and deviation. A limit far from the values is named at the edge.
Drawing histogram_chart(inspection::Histogram histogram, inspection::SpecLimits limits, ChartStyle style);
/// Each station's mean with its 95 % interval, and its range.
Drawing station_chart(inspection::StationComparison comparison, ChartStyle style);

}  // namespace lcdqa::reports
