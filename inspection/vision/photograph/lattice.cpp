#include "inspection/vision/photograph/lattice.hpp"

#include <algorithm>
#include <cmath>

namespace lcdqa::inspection::photograph {
namespace {

/// A dot is taken to cover this share of its pitch. The clicked corners are on the dots' outer edges, so the last gap
/// is not part of the clicked area.
constexpr double dot_fill = 0.92;
/// Bare glass is sampled this many pitches from the outer dots' centres: outside their blur, but inside the bezel.
constexpr double rim_distance = 1.2;

double span_in_dots(int cells, int dots, double gap) {
    return cells * (dots + gap) - gap - (1 - dot_fill);
}

std::vector<Track> tracks_along(int cells, int dots, double gap) {
    // A gap between cells is sampled at least this wide, in pitches, so that it keeps some weight when it is narrow.
    constexpr double min_gap_width = 0.2;
    const double span = span_in_dots(cells, dots, gap);
    const auto share = [span](double pitches) { return 2 * (pitches + dot_fill / 2) / span - 1; };
    std::vector<Track> tracks{{share(-rim_distance)}};
    tracks.reserve(cells * (dots + 1) + 1);
    for (int cell = 0; cell < cells; ++cell) {
        const double first = cell * (dots + gap);
        for (int dot = 0; dot < dots; ++dot) {
            tracks.push_back({share(first + dot), cell * dots + dot});
        }
        const double last = first + dots - 1;
        tracks.push_back(cell + 1 < cells ? Track{share(last + (1 + gap) / 2), -1, std::clamp(gap, min_gap_width, 1.0)}
                                          : Track{share(last + rim_distance)});
    }
    return tracks;
}

}  // namespace

Lattice::Lattice(const DotLayout& layout)
    : layout_(layout),
      span_(span_in_dots(layout.cells_per_line, layout.cell_columns, layout.column_gap),
            span_in_dots(layout.lines, layout.cell_rows, layout.line_gap)) {}

cv::Size Lattice::view_size() const {
    return {cvCeil((span_.width + 2 * view_border_dots) * view_pixels_per_dot),
            cvCeil((span_.height + 2 * view_border_dots) * view_pixels_per_dot)};
}

cv::Rect2d Lattice::clicked_area() const {
    constexpr double border = view_border_dots * view_pixels_per_dot;
    return {border, border, span_.width * view_pixels_per_dot, span_.height * view_pixels_per_dot};
}

std::vector<Track> Lattice::columns() const {
    return tracks_along(layout_.cells_per_line, layout_.cell_columns, layout_.column_gap + terms_[column_gap]);
}

std::vector<Track> Lattice::rows() const {
    return tracks_along(layout_.lines, layout_.cell_rows, layout_.line_gap + terms_[line_gap]);
}

cv::Point2d Lattice::place(double u, double v) const {
    const auto& t = terms_;
    // The peak of u (1 - u²) is 1 / 2.6, so this makes the wave term a distance in dots like the others.
    constexpr double wave_scale = 2.6;
    const double right = (1 + u) / 2;
    const double left = 1 - right;
    const double middle = 1 - u * u;
    const double x = right * span_.width + left * (t[left_x] + v * t[left_lean]) +
                     right * (t[right_x] + v * t[right_lean]) + middle * (t[middle_x] + wave_scale * u * t[wave_x]);
    const double y = (1 + v) / 2 * span_.height + left * (t[left_y] + v * t[left_height]) +
                     right * (t[right_y] + v * t[right_height]) + middle * (t[bow_y] + v * t[bulge_y]);
    return cv::Point2d(x + view_border_dots, y + view_border_dots) * view_pixels_per_dot;
}

double Lattice::dot_area() const {
    const auto& t = terms_;
    const double width = span_.width + t[right_x] - t[left_x];
    const double height = span_.height + t[left_height] + t[right_height] + t[bulge_y] * 4 / 3;
    return width / span_in_dots(layout_.cells_per_line, layout_.cell_columns, layout_.column_gap + t[column_gap]) *
           height / span_in_dots(layout_.lines, layout_.cell_rows, layout_.line_gap + t[line_gap]);
}

bool Lattice::plausible() const {
    // Cells cannot overlap. This small negative gap, in pitches, allows for error on glass that has no gap.
    constexpr double min_gap = -0.1;
    const auto overlap = [](int cells, double gap) { return cells > 1 && gap < min_gap; };
    // These bounds allow each side to be about a quarter longer or shorter than it was clicked.
    constexpr double min_dot_area = 0.6;
    constexpr double max_dot_area = 1.6;
    return !overlap(layout_.cells_per_line, layout_.column_gap + terms_[column_gap]) &&
           !overlap(layout_.lines, layout_.line_gap + terms_[line_gap]) && dot_area() > min_dot_area &&
           dot_area() < max_dot_area;
}

double Lattice::prior_cost() const {
    // The spreads are assumed standard deviations, in dots. Larger ones let the picture move the lattice further. A
    // click is taken to be about half a dot from the true corner.
    constexpr double click_spread = 0.45;
    // Distortion grows with the width of the display, and a little is allowed even for a narrow one.
    constexpr double lens_spread_per_dot = 0.002;
    constexpr double lens_spread_floor = 0.05;
    // The perspective is estimated from the short sides, so it is less certain than the lens.
    constexpr double perspective_spread_factor = 2;
    // A bulge comes from the difference between the bows of the top and bottom edges, so it is taken to be smaller.
    constexpr double bulge_spread_divisor = 2;
    // Makers differ more in the gap between lines of text than in the gap between characters.
    constexpr double column_gap_spread = 0.25;
    constexpr double line_gap_spread = 0.5;
    const auto& t = terms_;
    const auto squared = [](double departure, double spread) { return departure * departure / (spread * spread); };
    double sum = 0;
    for (const Term term : {left_x, right_x, left_lean, right_lean, left_y, right_y, left_height, right_height}) {
        sum += 2 * squared(t[term], click_spread);  // Each moves two corners.
    }
    // The nearer side looks taller, and takes more than its half of the width.
    const double perspective = (t[left_height] - t[right_height]) / span_.height * span_.width / 2;
    const double lens_spread = lens_spread_per_dot * span_.width + lens_spread_floor;
    // This is Student's t with two degrees of freedom. Its long tail lets the rows be searched before the perspective
    // is known.
    sum += 3 * std::log1p(squared(t[middle_x] - perspective, perspective_spread_factor * lens_spread) / 2);
    sum += squared(t[wave_x], lens_spread) + squared(t[bow_y], lens_spread) +
           squared(t[bulge_y], lens_spread / bulge_spread_divisor);
    return (sum + squared(t[column_gap], column_gap_spread) + squared(t[line_gap], line_gap_spread)) / 2;
}

float typical_peak(std::vector<float> values) {
    std::erase_if(values, [](float value) { return !(value > 0); });
    std::ranges::sort(values);
    float peak = 0;
    double max_weight = 0;
    // The levels that are tried are this factor apart, so that their windows overlap well.
    constexpr float step = 1.1F;
    // A difference of half a percent in brightness is about one step of an 8-bit photograph.
    constexpr float min_level = 0.005F;
    // The values from equally driven dots are taken to lie between these multiples of their level.
    constexpr float window_from = 0.75F;
    constexpr float window_to = 1.3F;
    // With this power, a group outweighs one that is half as strong and up to eight times as large. A higher power
    // would let a rare glint win, and a lower one the noise.
    constexpr int strength_power = 3;
    for (float level = values.empty() ? 0 : values.back(); level > min_level; level /= step) {
        const auto from = std::ranges::lower_bound(values, window_from * level);
        const auto count = std::ranges::upper_bound(values, window_to * level) - from;
        const float middle = count > 0 ? from[count / 2] : 0;
        if (const double weight = static_cast<double>(count) * std::pow(middle, strength_power); weight > max_weight) {
            max_weight = weight;
            peak = middle;
        }
    }
    return peak;
}

}  // namespace lcdqa::inspection::photograph
