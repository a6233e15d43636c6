#pragma once

#include <functional>
#include <optional>
#include <span>

#include "inspection/vision/locate/glass.hpp"

/// Measuring across edges and gaps.
namespace lcdqa::inspection::vision {

/// A short line across an edge, in pixels.
struct Probe {
    cv::Point2d pixel;
    cv::Point2d normal;
};

/// `mm` and `direction` are on the panel; the edge runs square to `direction` there.
Probe probe_at(const PanelMap& map, cv::Point2d mm, cv::Point2d direction);
EdgeMatch match_of(cv::Point2d mm, const Probe& probe, double offset);

using ReadLight = std::function<float(cv::Point2d)>;

/// Values a pixel apart from -reach to reach along the normal, each the mean of `lanes` that lie side by side.
std::vector<float> profile_across(const ReadLight& read, const Probe& probe, int reach, int lanes, double lane_step);

struct Crossing {
    double offset = 0;  ///< From the profile's middle.
    float height = 0;
};

/// How many pixels a blurred edge reaches to each side: three deviations.
inline int edge_span(double sigma) {
    return std::max(3, cvRound(3 * sigma));
}

/// The steepest fall of a profile. `span` is how far, in samples, a blurred edge reaches to each side.
std::optional<Crossing> find_fall(std::span<const float> profile, int span);
/// The deepest trough, against the levels `span` samples to each side of it.
std::optional<Crossing> find_trough(std::span<const float> profile, int span);

/// Pixels' values, pooled by their distance from an edge or a line. That samples the profile far more finely than a
/// pixel, and adds no blur of its own.
class PooledProfile {
public:
    struct Bin {
        double distance = 0;
        double level = 0;
        double count = 0;
    };

    explicit PooledProfile(double reach);
    void add(double distance, float value);
    /// Each level is a robust mean, so that a speck on one edge changes nothing.
    std::vector<Bin> bins();

private:
    double reach_;
    std::vector<std::vector<float>> values_;
    std::vector<double> distances_;
};

/// Calls `take` with each pixel in a narrow strip along the probe, and its distance along the normal.
void for_pixels_across(const Probe& probe, double reach, cv::Rect image,
                       const std::function<void(cv::Point pixel, double distance)>& take);

struct EdgeShape {
    std::vector<BlurSample> blurs;  ///< One for each zone of the glass.
    double skirt = 0;               ///< Negative for a camera that sharpens.
    double gap = 0;                 ///< In pixels; of troughs only.
};

/// With a `nominal_gap` the probes lie on gaps between dots, and otherwise on falling edges.
EdgeShape measure_edge_shape(const FramePair& frames, std::span<const Probe> probes, double reach,
                             std::optional<double> nominal_gap);

/// The robust deviation of the matches from the map, in pixels.
double scatter_about(const PanelMap& map, std::span<const EdgeMatch> matches);

}  // namespace lcdqa::inspection::vision
