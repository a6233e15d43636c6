// Charts of a lot's defects and of its sampling plan.

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include <fmt/core.h>

#include "inspection/sampling/risk.hpp"
#include "inspection/statistics/summary.hpp"
#include "reports/charts/lot_charts.hpp"
#include "reports/charts/plot.hpp"

namespace lcdqa::reports {
namespace {

int total_count(std::span<const Bar> bars) {
    return std::accumulate(bars.begin(), bars.end(), 0, [](int sum, const Bar& bar) { return sum + bar.count; });
}

void draw_pareto(Canvas& canvas, const Box& box, std::vector<Bar> bars, const ChartStyle& style) {
    const double size = style.text_size;
    const TextStyle text{size, false, style.colours.text};
    Box room = below_title(canvas, box, style);
    room.height -= style.x_title.empty() ? 0 : size * 1.6;
    const auto rows = static_cast<std::size_t>(std::max(2.0, room.height / (size * 1.5)));
    if (bars.size() > rows) {
        bars[rows - 1] = {style.words.others, total_count(std::span(bars).subspan(rows - 1))};
        bars.resize(rows);
    }
    double labels = 0;
    for (const Bar& bar : bars) {
        labels = std::max(labels, std::min(room.width * 0.58, canvas.typeface().width(bar.label, text) + 1));
    }
    const double pitch = std::min(size * 2.4, room.height / static_cast<double>(bars.size()));
    const double left = room.x + labels + size * 0.5;
    const double longest = std::max(1.0, room.right() - left - size * 7);
    const int most = std::ranges::max(bars, {}, &Bar::count).count;
    const int total = total_count(bars);
    int so_far = 0;
    double y = room.y + pitch / 2;
    for (const Bar& bar : bars) {
        so_far += bar.count;
        const Box shape{left, y - pitch * 0.34, longest * bar.count / most, pitch * 0.68};
        canvas.text({left - size * 0.5, y}, canvas.typeface().elide(bar.label, text, labels), text, Align::right);
        canvas.fill(shape, style.colours.bars);
        canvas.outline(shape, {style.colours.data, size / 20});
        canvas.text({shape.right() + size * 0.4, y}, std::to_string(bar.count), {size, true, style.colours.text});
        canvas.text({room.right(), y}, fmt::format("{:.0f} %", 100.0 * so_far / total),
                    {size, false, style.colours.axis}, Align::right);
        y += pitch;
    }
    canvas.text({room.centre().x, y - pitch / 2 + size}, canvas.typeface().elide(style.x_title, text, room.width), text,
                Align::centre);
}

void draw_map_marker(Canvas& canvas, Position at, inspection::Outcome outcome, const ChartStyle& style) {
    const double r = style.text_size * 0.35;
    const Stroke alarm{style.colours.alarm, style.text_size / 7};
    if (outcome == inspection::Outcome::fail) {
        canvas.line({at.x - r, at.y - r}, {at.x + r, at.y + r}, alarm);
        canvas.line({at.x - r, at.y + r}, {at.x + r, at.y - r}, alarm);
    } else if (outcome == inspection::Outcome::review) {
        const std::array<Position, 4> corners{
            {{at.x, at.y - r}, {at.x + r, at.y + r}, {at.x - r, at.y + r}, {at.x, at.y - r}}};
        canvas.polyline(corners, alarm);
    } else {
        canvas.circle(at, r * 0.8, {style.colours.data, style.text_size / 12}, false);
    }
}

void draw_map_key(Canvas& canvas, const Plot& plot, const ChartStyle& style, bool dots) {
    const double size = style.text_size;
    Position at{plot.frame().x + size * 0.4, plot.frame().y - size};
    for (const auto& [outcome, word] : {std::pair{inspection::Outcome::fail, style.words.failed},
                                        std::pair{inspection::Outcome::review, style.words.in_review},
                                        std::pair{inspection::Outcome::pass, style.words.allowed}}) {
        draw_map_marker(canvas, at, outcome, style);
        canvas.text({at.x + size * 0.7, at.y}, word, plot.text());
        at.x += canvas.typeface().width(word, plot.text()) + size * 2;
    }
    if (dots) {
        canvas.fill(Box{at.x, at.y}.inset(-size * 0.25), style.colours.text);
        canvas.text({at.x + size * 0.7, at.y}, style.words.faulty_dot, plot.text());
    }
}

void draw_defect_map(Canvas& canvas, const Box& box, const DefectMap& map, const ChartStyle& style) {
    const modules::Geometry& glass = map.geometry;
    const double width = glass.viewing_area.width.value;
    const double step = inspection::round_step(width / 9);
    const Plot plot(canvas, box, style, {0, width, step}, {glass.viewing_area.height.value, 0, step},
                    {.top = style.text_size * 1.3, .same_scale = true});
    const auto box_of = [&](const modules::Rect& rect) {
        const Position corner = plot.at(rect.origin.x.value, rect.origin.y.value);
        const double scale = plot.frame().width / width;
        return Box{corner.x, corner.y, rect.size.width.value * scale, rect.size.height.value * scale};
    };
    const bool dots = glass.layout != modules::Layout::segment;
    if (dots) {
        canvas.outline(box_of(glass.active_area), plot.stroke(style.colours.axis, 0.6, true));
        for (const modules::Element element : map.faulty_elements) {
            if (glass.contains(element)) {
                const Box dot = box_of(glass.dot_rect(element));
                canvas.fill(dot.inset(std::min(0.0, (dot.width - style.text_size * 0.3) / 2)), style.colours.text);
            }
        }
    }
    for (const db::MarkPosition& mark : map.marks) {
        const Position at = plot.at(std::clamp(mark.position.x.value, 0.0, width),
                                    std::clamp(mark.position.y.value, 0.0, glass.viewing_area.height.value));
        draw_map_marker(canvas, at, mark.outcome, style);
    }
    draw_map_key(canvas, plot, style, dots);
}

void draw_oc_curves(Canvas& canvas, const Box& box, const std::vector<NamedPlan>& plans, const ChartStyle& style) {
    const double size = style.text_size;
    double worst = 0;
    for (const NamedPlan& entry : plans) {
        worst = std::max(worst, 100 * inspection::quality_accepted_with(entry.plan, 0.03));
    }
    Axis x = Axis::covering(0, worst, box.width / size / 4);
    x.high = std::min(x.high, 100.0);
    const Plot plot(canvas, box, style, x, {0, 100, 20}, {.top = size * 1.3 * static_cast<double>(plans.size())});
    for (std::size_t index = 0; index < plans.size(); ++index) {
        const inspection::SamplingPlan& plan = plans[index].plan;
        const auto point_at = [&](double percent) {
            return plot.at(percent, 100 * inspection::acceptance_probability(plan, percent / 100));
        };
        std::vector<Position> curve;
        for (int step = 0; step <= 120; ++step) {
            curve.push_back(point_at(x.high * step / 120));
        }
        const Stroke stroke = plot.stroke(style.colours.data, 1.5, index % 2 == 1);
        canvas.polyline(curve, stroke);
        canvas.circle(point_at(std::min(plan.aql.percent(), x.high)), size * 0.22, plot.stroke(style.colours.data),
                      true);
        const Position key{plot.frame().x,
                           plot.frame().y - size * (1.3 * static_cast<double>(plans.size() - index) - 0.3)};
        canvas.line(key, {key.x + size * 2.2, key.y}, stroke);
        canvas.text({key.x + size * 2.8, key.y}, plans[index].name, plot.text());
    }
}

}  // namespace

Drawing pareto_chart(std::vector<Bar> bars, ChartStyle style) {
    std::erase_if(bars, [](const Bar& bar) { return bar.count <= 0; });
    std::ranges::stable_sort(bars, std::greater{}, &Bar::count);
    return [bars = std::move(bars), style = std::move(style)](Canvas& canvas, const Box& box) {
        bars.empty() ? draw_no_data(canvas, box, style) : draw_pareto(canvas, box, bars, style);
    };
}

Drawing defect_map(DefectMap map, ChartStyle style) {
    std::vector<modules::Element>& elements = map.faulty_elements;
    std::ranges::sort(elements);
    elements.erase(std::ranges::unique(elements).begin(), elements.end());
    return [map = std::move(map), style = std::move(style)](Canvas& canvas, const Box& box) {
        map.geometry.viewing_area.width.value > 0 ? draw_defect_map(canvas, box, map, style)
                                                  : draw_no_data(canvas, box, style);
    };
}

Drawing oc_chart(std::vector<NamedPlan> plans, ChartStyle style) {
    return [plans = std::move(plans), style = std::move(style)](Canvas& canvas, const Box& box) {
        plans.empty() ? draw_no_data(canvas, box, style) : draw_oc_curves(canvas, box, plans, style);
    };
}

}  // namespace lcdqa::reports
