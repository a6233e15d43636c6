// Charts of points in the order that they were made.

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "reports/charts/plot.hpp"
#include "reports/charts/time_charts.hpp"

namespace lcdqa::reports {
namespace {

using inspection::ChartPoint;

void draw_trace(Canvas& canvas, const Plot& plot, const std::vector<double>& values, const ChartStyle& style) {
    std::vector<Position> trace;
    trace.reserve(values.size());
    for (const double value : values) {
        trace.push_back(plot.at(static_cast<double>(trace.size()), value));
    }
    const bool sparse = plot.frame().width / static_cast<double>(values.size()) > style.text_size * 0.45;
    canvas.polyline(trace, plot.stroke(style.colours.data, sparse ? 1 : 0.6));
    for (std::size_t index = 0; sparse && index < trace.size(); ++index) {
        canvas.circle(trace[index], style.text_size * 0.15, plot.stroke(style.colours.data), true);
    }
}

/// A limit steps where the subgroup's size changes.
void draw_limit(Canvas& canvas, const Plot& plot, const std::vector<ChartPoint>& points, double ChartPoint::* limit,
                const Stroke& stroke) {
    std::vector<Position> steps{plot.at(-0.5, points.front().*limit)};
    for (std::size_t index = 0; index < points.size(); ++index) {
        const double edge = static_cast<double>(index) + 0.5;
        const bool last = index + 1 == points.size();
        if (last || points[index + 1].*limit != points[index].*limit) {
            steps.push_back(plot.at(edge, points[index].*limit));
            steps.push_back(plot.at(edge, points[last ? index : index + 1].*limit));
        }
    }
    canvas.polyline(steps, stroke);
}

void draw_signals(Canvas& canvas, const Plot& plot, const std::vector<ChartPoint>& points, const ChartStyle& style) {
    const double size = style.text_size;
    double free_from = 0;
    for (std::size_t index = 0; index < points.size(); ++index) {
        const ChartPoint& point = points[index];
        const Position at = plot.at(static_cast<double>(index), point.value);
        if (index > 0 && !point.baseline && points[index - 1].baseline &&
            std::ranges::none_of(std::span(points).subspan(index), &ChartPoint::baseline)) {
            const double x = plot.at(static_cast<double>(index) - 0.5, 0).x;
            canvas.line({x, plot.frame().y}, {x, plot.frame().bottom()}, plot.stroke(style.colours.axis, 0.8, true));
        }
        if (point.broken_rules.empty()) {
            continue;
        }
        canvas.outline(Box{at.x, at.y}.inset(-size * 0.33), plot.stroke(style.colours.alarm, 1.3));
        if (at.x >= free_from) {
            canvas.text({at.x, at.y + size * (point.value < point.centre ? 0.95 : -0.95)},
                        std::to_string(static_cast<int>(point.broken_rules.front())),
                        {size * 0.9, true, style.colours.alarm}, Align::centre);
            free_from = at.x + size * 0.7;
        }
    }
}

void draw_control_chart(Canvas& canvas, const Box& box, const std::vector<ChartPoint>& points,
                        const ChartStyle& style) {
    const double size = style.text_size;
    std::vector<double> values;
    std::vector<std::string> labels;
    double least = points.front().lower;
    double greatest = points.front().upper;
    for (const ChartPoint& point : points) {
        values.push_back(point.value);
        labels.push_back(point.label);
        least = std::min({least, point.value, point.lower});
        greatest = std::max({greatest, point.value, point.upper});
    }
    const double margin = (greatest - least) * 0.1;
    Axis y = Axis::covering(least, greatest, box.height / size / 2.5);
    if (margin > 0) {
        y.low = least == 0 ? 0 : least - margin;
        y.high = greatest + margin;
    }
    const ChartPoint& last = points.back();
    const std::array<std::string, 3> names{style.words.upper_control + " " + y.label(last.upper, 2),
                                           style.words.centre + " " + y.label(last.centre, 2),
                                           style.words.lower_control + " " + y.label(last.lower, 2)};
    double widest = 0;
    for (const std::string& name : names) {
        widest = std::max(widest, canvas.typeface().width(name, {size}));
    }

    const Plot plot(canvas, box, style, Axis::of_points(points.size()), y, {.right = widest + size * 0.7});
    plot.label_points(labels);
    draw_limit(canvas, plot, points, &ChartPoint::upper, plot.stroke(style.colours.alarm, 1, true));
    draw_limit(canvas, plot, points, &ChartPoint::lower, plot.stroke(style.colours.alarm, 1, true));
    draw_limit(canvas, plot, points, &ChartPoint::centre, plot.stroke(style.colours.axis));
    draw_trace(canvas, plot, values, style);
    draw_signals(canvas, plot, points, style);

    const double x = plot.frame().right() + size * 0.5;
    const double lower = std::max(plot.at(0, last.lower).y, plot.frame().y + size * 2.2);
    const double centre = std::min(plot.at(0, last.centre).y, lower - size * 1.1);
    canvas.text({x, std::min(plot.at(0, last.upper).y, centre - size * 1.1)}, names[0], plot.text());
    canvas.text({x, centre}, names[1], plot.text());
    canvas.text({x, lower}, names[2], plot.text());
}

}  // namespace

Drawing control_chart(const inspection::ControlChart& chart, ChartStyle style) {
    const auto shown = static_cast<std::ptrdiff_t>(std::min(chart.points.size(), most_points_drawn));
    std::vector<ChartPoint> points(chart.points.end() - shown, chart.points.end());
    if (chart.kind == inspection::ChartKind::proportion) {
        for (ChartPoint& point : points) {
            for (double* figure : {&point.value, &point.centre, &point.lower, &point.upper}) {
                *figure *= 100;
            }
        }
    }
    return [points = std::move(points), style = std::move(style)](Canvas& canvas, const Box& box) {
        points.empty() ? draw_no_data(canvas, box, style) : draw_control_chart(canvas, box, points, style);
    };
}

Drawing yield_chart(std::vector<db::Yield> yields, ChartStyle style) {
    std::erase_if(yields, [](const db::Yield& yield) { return yield.units == 0; });
    return [yields = std::move(yields), style = std::move(style)](Canvas& canvas, const Box& box) {
        if (yields.empty()) {
            return draw_no_data(canvas, box, style);
        }
        std::vector<double> percents;
        std::vector<std::string> labels;
        double units = 0;
        double passed = 0;
        for (const db::Yield& yield : yields) {
            percents.push_back(100.0 * yield.passed / yield.units);
            labels.push_back(yield.group);
            units += yield.units;
            passed += yield.passed;
        }
        Axis y = Axis::covering(std::clamp(std::ranges::min(percents) - 1, 0.0, 95.0), 100,
                                box.height / style.text_size / 3);
        y.high = 100 + (100 - y.low) * 0.05;
        const std::string overall = fmt::format("{:.1f} %", 100 * passed / units);
        const Plot plot(canvas, box, style, Axis::of_points(yields.size()), y, {.right = style.text_size * 4.5});
        plot.label_points(labels);
        const double level = plot.at(0, 100 * passed / units).y;
        canvas.line({plot.frame().x, level}, {plot.frame().right(), level}, plot.stroke(style.colours.axis, 1, true));
        canvas.text({plot.frame().right() + style.text_size * 0.5, level}, overall, plot.text());
        draw_trace(canvas, plot, percents, style);
    };
}

}  // namespace lcdqa::reports
