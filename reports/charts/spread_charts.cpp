// Charts of how values are spread.

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "reports/charts/plot.hpp"
#include "reports/charts/spread_charts.hpp"

namespace lcdqa::reports {
namespace {

/// The bars and three sigma, and each limit that is near enough to leave the bars readable.
Axis histogram_axis(const inspection::Histogram& histogram, const inspection::SpecLimits& limits, double ticks) {
    const inspection::Summary& summary = histogram.summary;
    const double end = histogram.start + histogram.width * static_cast<double>(histogram.counts.size());
    double least = std::min(histogram.start - histogram.width, summary.mean - 3 * summary.deviation);
    double greatest = std::max(end + histogram.width, summary.mean + 3 * summary.deviation);
    const double reach = 2.5 * (greatest - least);
    for (const std::optional<double> limit : {limits.lower, limits.upper}) {
        if (limit && std::abs(*limit - summary.mean) < reach) {
            least = std::min(least, *limit - histogram.width);
            greatest = std::max(greatest, *limit + histogram.width);
        }
    }
    return Axis::covering(least, greatest, ticks);
}

void draw_spec_limit(Canvas& canvas, const Plot& plot, const ChartStyle& style, double limit, bool upper) {
    const Box& frame = plot.frame();
    const double x = plot.at(limit, 0).x;
    std::string label = fmt::format("{} {:g}", upper ? style.words.upper_limit : style.words.lower_limit, limit);
    if (x < frame.x || x > frame.right()) {
        label = x < frame.x ? "← " + label : label + " →";
    } else {
        canvas.line({x, frame.y}, {x, frame.bottom()}, plot.stroke(style.colours.alarm, 1.2, true));
    }
    // The lower label ends at its line and the upper one starts at its own, so they meet only at the frame's edge.
    const TextStyle text{style.text_size, false, style.colours.alarm};
    const double width = canvas.typeface().width(label, text);
    const double first = upper ? frame.x + width * 1.3 : frame.x;
    const double last = upper ? frame.right() - width : frame.right() - width * 2.3;
    canvas.text({std::max(first, std::min(upper ? x : x - width, last)), frame.y - style.text_size * 0.75}, label,
                text);
}

void draw_histogram(Canvas& canvas, const Box& box, const inspection::Histogram& histogram,
                    const inspection::SpecLimits& limits, const ChartStyle& style) {
    const inspection::Summary& summary = histogram.summary;
    const double peak = summary.deviation > histogram.width / 4
                            ? static_cast<double>(summary.count) * histogram.width /
                                  (summary.deviation * std::sqrt(2 * std::numbers::pi))
                            : 0;
    const double tallest = std::max(peak, static_cast<double>(std::ranges::max(histogram.counts))) * 1.05;
    const Axis x = histogram_axis(histogram, limits, box.width / style.text_size / 5);
    const Axis y = Axis::covering(0, std::max(tallest, 2.0), std::min(tallest, box.height / style.text_size / 3));
    const Plot plot(canvas, box, style, x, y, {.top = style.text_size});
    for (std::size_t bin = 0; bin < histogram.counts.size(); ++bin) {
        const double edge = histogram.start + histogram.width * static_cast<double>(bin);
        const Position top = plot.at(edge, static_cast<double>(histogram.counts[bin]));
        const Box bar{top.x, top.y, plot.at(edge + histogram.width, 0).x - top.x, plot.frame().bottom() - top.y};
        if (histogram.counts[bin] > 0) {
            canvas.fill(bar, style.colours.bars);
            canvas.outline(bar, plot.stroke(style.colours.data, 0.5));
        }
    }
    if (peak > 0) {
        std::vector<Position> curve;
        for (int step = -30; step <= 30; ++step) {
            const double z = step / 10.0;
            curve.push_back(plot.at(summary.mean + z * summary.deviation, peak * std::exp(-z * z / 2)));
        }
        canvas.polyline(curve, plot.stroke(style.colours.text));
    }
    if (limits.lower) {
        draw_spec_limit(canvas, plot, style, *limits.lower, false);
    }
    if (limits.upper) {
        draw_spec_limit(canvas, plot, style, *limits.upper, true);
    }
}

void draw_stations(Canvas& canvas, const Box& box, const std::vector<inspection::StationSummary>& stations,
                   const ChartStyle& style) {
    double least = stations.front().summary.least;
    double greatest = stations.front().summary.greatest;
    std::vector<std::string> labels;
    for (const auto& [station, summary, margin] : stations) {
        least = std::min({least, summary.least, summary.mean - margin});
        greatest = std::max({greatest, summary.greatest, summary.mean + margin});
        labels.push_back(station);
    }
    const Plot plot(canvas, box, style, Axis::of_points(stations.size()),
                    Axis::covering(least, greatest, box.height / style.text_size / 3), {});
    plot.label_points(labels);
    const double half = std::min(style.text_size, plot.frame().width / static_cast<double>(stations.size()) / 3);
    double x = 0;
    for (const auto& [station, summary, margin] : stations) {
        const Position top = plot.at(x, summary.mean + margin);
        const Position mean = plot.at(x, summary.mean);
        canvas.line(plot.at(x, summary.least), plot.at(x, summary.greatest), plot.stroke(style.colours.axis));
        canvas.fill({top.x - half, top.y, 2 * half, 2 * (mean.y - top.y)}, style.colours.bars);
        canvas.line({mean.x - half, mean.y}, {mean.x + half, mean.y}, plot.stroke(style.colours.data, 2));
        ++x;
    }
}

}  // namespace

Drawing histogram_chart(inspection::Histogram histogram, inspection::SpecLimits limits, ChartStyle style) {
    return [histogram = std::move(histogram), limits, style = std::move(style)](Canvas& canvas, const Box& box) {
        histogram.counts.empty() ? draw_no_data(canvas, box, style)
                                 : draw_histogram(canvas, box, histogram, limits, style);
    };
}

Drawing station_chart(inspection::StationComparison comparison, ChartStyle style) {
    return [stations = std::move(comparison.stations), style = std::move(style)](Canvas& canvas, const Box& box) {
        stations.empty() ? draw_no_data(canvas, box, style) : draw_stations(canvas, box, stations, style);
    };
}

}  // namespace lcdqa::reports
