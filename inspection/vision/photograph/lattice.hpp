#pragma once

#include <array>
#include <vector>

#include <opencv2/core/mat.hpp>

#include "inspection/vision/photograph/dot_layout.hpp"

namespace lcdqa::inspection::photograph {

/// The squared-up view has this many pixels to a dot. More would place the dots more finely, but slow the search.
inline constexpr int view_pixels_per_dot = 6;
/// The view includes this many dots around the clicked corners, as room for the search and for its filters.
inline constexpr int view_border_dots = 6;

/// One row or one column of places to sample: dots, or the bare glass between and around them.
struct Track {
    double share = 0;  ///< From -1 at one edge of the dot area to 1 at the other.
    int dot = -1;      ///< The row or column of dots, or -1 for bare glass.
    double width = 1;  ///< In dot pitches.
};

/// Where the dots lie in the squared-up view, as small departures, in dots, from where the clicks put them.
class Lattice {
public:
    enum Term : std::size_t {
        left_x,
        right_x,
        left_lean,  ///< How far the bottom corner lies to the right of the side's middle.
        right_lean,
        middle_x,  ///< Perspective. On a wide display, the clicked corners fix it poorly.
        wave_x,    ///< Lens distortion. So are bow_y and bulge_y.
        column_gap,
        left_y,
        right_y,
        left_height,  ///< How far the side's bottom corner moves down, and its top corner up.
        right_height,
        line_gap,
        bow_y,
        bulge_y,
        terms,
    };

    explicit Lattice(const DotLayout& layout);

    double& operator[](Term term) { return terms_[term]; }
    double operator[](Term term) const { return terms_[term]; }
    const DotLayout& layout() const { return layout_; }
    cv::Size view_size() const;
    /// The dot area as clicked.
    cv::Rect2d clicked_area() const;

    std::vector<Track> columns() const;
    std::vector<Track> rows() const;
    /// The view's pixel at shares `u` across and `v` down.
    cv::Point2d place(double u, double v) const;
    /// The area of a dot, as a share of what the clicks and the layout give it.
    double dot_area() const;
    /// False once a search has run so far from the clicks that cells overlap, or dots have quite another size.
    bool plausible() const;
    /// The negative logarithm of the prior probability. It grows as the lattice departs from the clicks and the layout.
    double prior_cost() const;

private:
    DotLayout layout_;
    cv::Size2d span_;
    std::array<double, terms> terms_{};
};

/// The typical size of the large values. It works when they are few, and it ignores a rare glint.
float typical_peak(std::vector<float> values);

}  // namespace lcdqa::inspection::photograph
