#pragma once

#include <array>
#include <vector>

#include "inspection/vision/locate/edge_profile.hpp"

namespace lcdqa::inspection::vision {

/// One side of the nominal viewing area, in millimetres. They go clockwise from the top.
struct AreaSide {
    cv::Point2d from;
    cv::Point2d along;
    double length = 0;

    cv::Point2d inward() const { return turned(along); }
};
std::array<AreaSide, 4> sides_of(modules::Size area);

/// The bezel's opening as this unit has it: off centre, a little bent, with rounded or chamfered corners. A side that
/// does not show in the image is where the drawing has it. Places and depths are in millimetres on the panel.
class Window {
public:
    /// `off` is the all-off frame. The bezel is not looked for inside `elements_mm`.
    Window(const LightImage& off, const PanelMap& map, modules::Size area, cv::Rect2d elements_mm, double blur);

    /// How far a place is inside each side.
    cv::Vec4d side_depths(cv::Point2d mm) const;
    /// How far it is inside the opening, corners included, from the middle of the bezel's edge.
    double depth(cv::Point2d mm) const;
    /// How far inside the edge's own softness ends, on the side nearest to a place.
    double softness(cv::Point2d mm) const;
    /// The place that is `depth` inside a side, at a share of the way along it.
    cv::Point2d place(std::size_t side, double share, double depth) const;

    /// Where the edge of one side was seen. The normals point outwards.
    const std::vector<EdgeMatch>& edges(std::size_t side) const { return sides_[side].edges; }
    /// How far the unit lies in `frame` from where it lies in `base`, in pixels. The edge looks the same whatever
    /// pattern is shown.
    cv::Point2d shift(const LightImage& base, const LightImage& frame) const;

    struct Side {
        cv::Vec3d inset;  ///< From the nominal side: a parabola in a place that runs from -1 to 1 along it.
        double softness = 0;
        ChannelWeights weights = luminance_weights;  ///< Of the light in which it was found.
        float sign = 1;                              ///< 1 where the window is brighter than the bezel.
        std::vector<EdgeMatch> edges;
    };

private:
    struct Corner {
        double size = 0;  ///< The radius, or how much of each side the chamfer takes.
        bool chamfered = false;
    };

    double inset_at(std::size_t side, double share) const;
    /// The corner at which `side` starts.
    Corner find_corner(const LightImage& off, const PanelMap& map, std::size_t side) const;

    std::array<AreaSide, 4> nominal_;
    double pitch_mm_;
    std::array<Side, 4> sides_;
    std::array<Corner, 4> corners_;
};

}  // namespace lcdqa::inspection::vision
