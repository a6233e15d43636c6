#include "reports/charts/plot.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include "inspection/statistics/summary.hpp"

namespace lcdqa::reports {

Axis Axis::covering(double least, double greatest, double ticks) {
    const double size = std::max(std::abs(least), std::abs(greatest));
    if (greatest - least <= size * 1e-9) {
        const double margin = size > 0 ? size / 100 : 1;
        least -= margin;
        greatest += margin;
    }
    const double step = inspection::round_step((greatest - least) / std::max(ticks, 2.0));
    return {std::floor(least / step + 1e-9) * step, std::ceil(greatest / step - 1e-9) * step, step};
}

std::vector<double> Axis::ticks() const {
    std::vector<double> values;
    if (step > 0) {
        const double first = std::ceil(std::min(low, high) / step - 1e-6);
        const auto count = static_cast<int>(std::floor(std::max(low, high) / step + 1e-6) - first) + 1;
        for (int index = 0; index < count; ++index) {
            values.push_back((first + index) * step);
        }
    }
    return values;
}

std::string Axis::label(double value, int more_decimals) const {
    const int decimals = std::max(0, more_decimals - static_cast<int>(std::floor(std::log10(step) + 1e-9)));
    if (decimals > 9 || std::abs(value) >= 1e9) {
        return fmt::format("{:.6g}", value);
    }
    return fmt::format("{:.{}f}", value + 0.0, decimals);
}

Box below_title(Canvas& canvas, const Box& box, const ChartStyle& style) {
    if (style.title.empty()) {
        return box;
    }
    const TextStyle title{style.text_size * 1.15, true, style.colours.text};
    canvas.text({box.x, box.y + title.size * 0.7}, canvas.typeface().elide(style.title, title, box.width), title);
    const double used = title.size * 1.7;
    return {box.x, box.y + used, box.width, box.height - used};
}

void draw_no_data(Canvas& canvas, const Box& box, const ChartStyle& style) {
    const Box room = below_title(canvas, box, style).inset(1);
    canvas.outline(room, {style.colours.grid, style.text_size / 12});
    canvas.text(room.centre(), style.words.no_data, {style.text_size, false, style.colours.axis}, Align::centre);
}

Plot::Plot(Canvas& canvas, const Box& box, const ChartStyle& style, Axis x, Axis y, Room room)
    : canvas_(canvas), style_(style), x_(x), y_(y) {
    const double size = style.text_size;
    const Box free = below_title(canvas, box, style);
    double labels = 0;
    for (const double tick : y.ticks()) {
        labels = std::max(labels, canvas.typeface().width(y.label(tick), text()));
    }
    const double left = labels + size * (style.y_title.empty() ? 0.6 : 2.2);
    const double right = std::max(room.right, canvas.typeface().width(x.step > 0 ? x.label(x.high) : "0", text()) / 2);
    const double top = size * 0.6 + room.top;
    const double bottom = size * (style.x_title.empty() ? 1.8 : 3.2);
    frame_ = {free.x + left, free.y + top, std::max(1.0, free.width - left - right),
              std::max(1.0, free.height - top - bottom)};
    if (room.same_scale) {
        const double aspect = std::abs((x.high - x.low) / (y.high - y.low));
        frame_.width = std::min(frame_.width, frame_.height * aspect);
        frame_.height = frame_.width / aspect;
    }
    draw_axes();
    canvas.text({free.x + size * 0.6, frame_.centre().y},
                canvas.typeface().elide(style.y_title, text(), frame_.height + 2 * size), text(), Align::centre, -90);
}

void Plot::draw_axes() const {
    const double size = style_.text_size;
    for (const double tick : y_.ticks()) {
        const double y = at(x_.low, tick).y;
        canvas_.line({frame_.x, y}, {frame_.right(), y}, stroke(style_.colours.grid, 0.6));
        canvas_.text({frame_.x - size * 0.5, y}, y_.label(tick), text(), Align::right);
    }
    double free_from = -1e9;
    for (const double tick : x_.ticks()) {
        const double x = at(tick, y_.low).x;
        const double half = canvas_.typeface().width(x_.label(tick), text()) / 2;
        canvas_.line({x, frame_.y}, {x, frame_.bottom()}, stroke(style_.colours.grid, 0.6));
        if (x - half >= free_from) {
            canvas_.text({x, frame_.bottom() + size}, x_.label(tick), text(), Align::centre);
            free_from = x + half + size * 0.6;
        }
    }
    canvas_.outline(frame_, stroke(style_.colours.axis, 0.7));
    canvas_.text({frame_.centre().x, frame_.bottom() + size * 2.4},
                 canvas_.typeface().elide(style_.x_title, text(), frame_.width), text(), Align::centre);
}

Position Plot::at(double x, double y) const {
    return {frame_.x + (x - x_.low) / (x_.high - x_.low) * frame_.width,
            frame_.bottom() - (y - y_.low) / (y_.high - y_.low) * frame_.height};
}

Stroke Plot::stroke(Colour colour, double weight, bool dashed) const {
    return {colour, weight * style_.text_size / 10, dashed};
}

void Plot::label_points(std::span<const std::string> labels) const {
    const double size = style_.text_size;
    const double pitch = frame_.width / static_cast<double>(labels.size());
    const double most = std::max(size * 9, pitch - size);
    double widest = 0;
    for (const std::string& label : labels) {
        widest = std::max(widest, std::min(most, canvas_.typeface().width(label, text())));
    }
    const auto stride = static_cast<std::size_t>(std::max(1.0, std::ceil((widest + size) / pitch - 1e-6)));
    for (std::size_t index = stride / 2; index < labels.size(); index += stride) {
        const double x = at(static_cast<double>(index), y_.low).x;
        if (index > 0 && x + widest / 2 > frame_.right() + size / 2) {
            break;
        }
        canvas_.line({x, frame_.bottom()}, {x, frame_.bottom() + size * 0.3}, stroke(style_.colours.axis, 0.7));
        canvas_.text({x, frame_.bottom() + size * 1.1}, canvas_.typeface().elide(labels[index], text(), most), text(),
                     Align::centre);
    }
}

}  // namespace lcdqa::reports
