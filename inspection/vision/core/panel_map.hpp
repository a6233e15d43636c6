#pragma once

#include <array>
#include <span>

#include "inspection/result.hpp"
#include "modules/geometry.hpp"

namespace lcdqa::inspection {

/// A place on the glass and where the camera saw it.
struct PointMatch {
    modules::Point panel;
    PixelPoint pixel;
    double weight = 1;
};

/// A point on an edge. It fixes the position of the glass across that edge, but not along it.
struct EdgeMatch {
    modules::Point panel;
    PixelPoint pixel;
    PixelPoint normal;  ///< A unit vector in the image.
    double weight = 1;
};

/// Where the glass lies in an image: a homography, then radial distortion about a centre.
class PanelMap {
public:
    /// Moves a pixel at distance r from `centre` to r (1 + k1 s + k2 s²), where s = (r / radius)².
    struct Lens {
        PixelPoint centre;
        double radius = 1;
        double k1 = 0;
        double k2 = 0;
    };

    enum class Freedom {
        affine,       ///< Needs 3 matches.
        perspective,  ///< Needs 4.
        barrel,       ///< Also k1. Needs matches spread over the panel.
        lens,         ///< Also k2 and the centre of distortion.
    };

    /// One pixel to the millimetre.
    PanelMap() = default;
    /// `homography` is in row order and takes millimetres to undistorted pixels.
    PanelMap(const std::array<double, 9>& homography, const Lens& lens);

    /// `corners` are those of `area`, clockwise from its top left.
    static PanelMap from_corners(const modules::Rect& area, const std::array<PixelPoint, 4>& corners);
    /// Fits by weighted least squares, starting from this map. Lens terms outside `freedom` keep their values.
    PanelMap fitted(std::span<const PointMatch> matches, Freedom freedom) const;
    /// Fits to edges in the same way. Edges that disagree with the rest get less weight.
    PanelMap fitted_to_edges(std::span<const EdgeMatch> matches, Freedom freedom) const;
    /// The same map with no distortion yet, for a lens whose axis meets the middle of an image of this size.
    PanelMap centred(int width, int height) const;
    /// The map of the same image for coordinates that start at `origin`.
    PanelMap with_origin(modules::Point origin) const;

    /// How far past its place, in pixels along its normal, an edge was seen.
    double miss(const EdgeMatch& match) const;
    PixelPoint to_pixel(modules::Point point) const;
    modules::Point to_panel(PixelPoint pixel) const;
    /// The length on the glass that one pixel covers at this point.
    common::Millimetres pixel_pitch(modules::Point point) const;

    const std::array<double, 9>& homography() const { return forward_; }
    const Lens& lens() const { return lens_; }

private:
    std::array<double, 9> forward_{1, 0, 0, 0, 1, 0, 0, 0, 1};
    std::array<double, 9> backward_{1, 0, 0, 0, 1, 0, 0, 0, 1};
    Lens lens_;
};

}  // namespace lcdqa::inspection
