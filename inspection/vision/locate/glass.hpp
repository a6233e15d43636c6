#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "inspection/vision/golden/reference.hpp"
#include "inspection/vision/locate/coarse_view.hpp"

namespace lcdqa::inspection::vision {

using Outline = std::vector<cv::Point2d>;

/// Where each element's light falls in the image, blur included. Elements are numbered row by row.
class Footprints {
public:
    virtual ~Footprints() = default;

    /// CV_32FC2: for each pixel of `area`, the sum over elements of their two values times their share of the pixel.
    virtual cv::Mat paint(cv::Rect area, std::span<const cv::Vec2f> values) const = 0;
    /// In pixels. None for an element that is not on the glass.
    virtual std::vector<Outline> outlines(int element) const = 0;
    /// The pixels of the image of which the element has at least nine tenths of its greatest share.
    virtual std::vector<cv::Point> core(int element) const = 0;
    /// A few of those, spread over it and clear of its edges.
    virtual std::vector<cv::Point> samples(int element) const = 0;
};

/// The Gaussian that stands for lens and pixel together, as a standard deviation in pixels.
struct Blur {
    double sigma = 1;
    double uncertainty = 0;  ///< How much it differs over the panel.
};

/// One unit's glass, found in its frames.
struct Glass {
    PanelMap map;
    Blur blur;
    double edge_scatter = 0;  ///< Of measured edges about the model's, in pixels.
    std::unique_ptr<Footprints> footprints;
};

/// Both are empty when what responds is not this glass.
std::optional<Glass> locate_dots(const FramePair& frames, const CoarseView& look, const modules::Geometry& geometry);
std::optional<Glass> locate_segments(const FramePair& frames, const CoarseView& look, const modules::Geometry& geometry,
                                     std::span<const SegmentShape> shapes, std::optional<common::Millimetres> pitch);

/// The pixels that `outlines` touch.
cv::Rect bounds_of(std::span<const Outline> outlines);

}  // namespace lcdqa::inspection::vision
