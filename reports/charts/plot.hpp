#pragma once

#include <span>
#include <string>
#include <vector>
#include "reports/charts/chart_style.hpp"

namespace lcdqa::reports {

struct Axis {
    double low = 0;
    double high = 1;
    double step = 0;  ///< Between labelled ticks; zero for none.

    /// Round ticks, about `ticks` of them, on a range that holds `least` to `greatest`.
    static Axis covering(double least, double greatest, double ticks);
    /// For `count` points at 0, 1, 2 and so on.
    static Axis of_points(std::size_t count) { return {-0.5, static_cast<double>(count) - 0.5, 0}; }

    std::vector<double> ticks() const;
    std::string label(double value, int more_decimals = 0) const;
};

/// Draws the title, and returns the room below it.
Box below_title(Canvas& canvas, const Box& box, const ChartStyle& style);
void draw_no_data(Canvas& canvas, const Box& box, const ChartStyle& style);

/// The title, axes and grid of a chart, and the way from its values to the canvas.
class Plot {
public:
    struct Room {
        double right = 0;         ///< Kept free beside the frame, for labels.
        double top = 0;           ///< Kept free above it.
        bool same_scale = false;  ///< On both axes, as for a map.
    };

    Plot(Canvas& canvas, const Box& box, const ChartStyle& style, Axis x, Axis y, Room room);

    Position at(double x, double y) const;
    const Box& frame() const { return frame_; }
    TextStyle text() const { return {style_.text_size, false, style_.colours.text}; }
    Stroke stroke(Colour colour, double weight = 1, bool dashed = false) const;
    /// Names as many of the points 0, 1, 2 ... as have room.
    void label_points(std::span<const std::string> labels) const;

private:
    void draw_axes() const;

    Canvas& canvas_;
    const ChartStyle& style_;
    Axis x_;
    Axis y_;
    Box frame_;
};

}  // namespace lcdqa::reports
