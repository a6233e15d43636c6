#pragma once

// Each function gives a Drawing, which paint() puts on any QPainter and rectangle.

#include "reports/charts/lot_charts.hpp"
#include "reports/charts/spread_charts.hpp"
#include "reports/charts/time_charts.hpp"
