#pragma once

#include <string>
#include <vector>

#include "db/results/trends.hpp"
#include "inspection/sampling/plan.hpp"
#include "inspection/statistics/comparison.hpp"
#include "inspection/statistics/control_chart.hpp"
#include "reports/layout/canvas.hpp"

// Each function gives a Drawing, which paint() puts on any QPainter and rectangle.
namespace lcdqa::reports {

/// Every word that a chart adds by itself, for the caller to translate.
struct ChartWords {
    std::string no_data = "No data";
    std::string upper_control = "UCL";
    std::string centre = "CL";
    std::string lower_control = "LCL";
    std::string upper_limit = "USL";
    std::string lower_limit = "LSL";
    std::string failed = "Failed";
    std::string in_review = "In review";
    std::string allowed = "Allowed";
    std::string faulty_dot = "Faulty dot";
    std::string others = "Others";
};

struct ChartColours {
    Colour text = colours::ink;
    Colour axis = colours::muted;
    Colour grid = colours::faint;
    Colour data = colours::accent;
    Colour bars{150, 175, 205};
    Colour alarm = colours::alarm;
};

/// Charts paint no background.
struct ChartStyle {
    std::string title;
    std::string x_title;
    std::string y_title;
    double text_size = 7.5;  ///< In the painter's units; about 12 suits a screen. Lines and markers scale with it.
    ChartWords words;
    ChartColours colours;
};

inline constexpr std::size_t most_points_drawn = 1000;

/// The latest points. One that signals is boxed, with its rule's number; a dashed upright ends the baseline.
/// Proportions are shown in percent.
Drawing control_chart(const inspection::ControlChart& chart, ChartStyle style);
/// With the normal curve of its mean and deviation. A limit far from the values is named at the edge.
Drawing histogram_chart(inspection::Histogram histogram, inspection::SpecLimits limits, ChartStyle style);
/// Each station's mean with its 95 % interval, and its range.
Drawing station_chart(inspection::StationComparison comparison, ChartStyle style);
/// First-pass yield in percent, with the overall figure as a dashed line.
Drawing yield_chart(std::vector<db::Yield> yields, ChartStyle style);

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
