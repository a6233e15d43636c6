#pragma once

#include <string>
#include <vector>

#include "db/results/trends.hpp"
#include "inspection/sampling/plan.hpp"
#include "reports/charts/chart_style.hpp"

namespace lcdqa::reports {

struct Bar {
    std::string label;
    int count = 0;
};
/// Level bars, the longest first, each with its count and the cumulative share.
Drawing pareto_chart(std::vector<Bar> bars, ChartStyle style);

struct DefectMap {
    modules::Geometry geometry;
    std::vector<db::MarkPosition> marks;
    std::vector<modules::Element> faulty_elements;  ///< Not drawn on segment glass, whose file has no shapes.
};
/// The viewing area to scale, in millimetres.
Drawing defect_map(DefectMap map, ChartStyle style);

struct NamedPlan {
    std::string name;
    inspection::SamplingPlan plan;
};
/// The chance of acceptance against percent defective, with each plan's AQL marked.
Drawing oc_chart(std::vector<NamedPlan> plans, ChartStyle style);

}  // namespace lcdqa::reports
