#pragma once

#include <cstdint>
#include <vector>

#include "inspection/criteria/criteria.hpp"
#include "inspection/vision/model/unit_model.hpp"

namespace lcdqa::inspection::vision {

/// Which residual a mark stands out in, and which way.
enum class Sense : std::uint8_t {
    none,
    like_driven,    ///< Permanent: dark on positive glass, bright on negative.
    unlike_driven,  ///< Permanent, the other way.
    hole,           ///< Part of an element that is not driven.
    excess,         ///< Driven where there is no element.
};

inline bool only_when_driven(Sense sense) {
    return sense == Sense::hole || sense == Sense::excess;
}

/// Of a smoothed residual. A mark has a pixel above `sure`, and takes in all that join it above `faint`.
struct Threshold {
    float noise = 0;
    float faint = 0;
    float sure = 0;
};

struct Sensitivity {
    double smoothing = 1;  ///< A Gaussian's deviation, in pixels.
    Threshold permanent;
    Threshold driven;
    /// The lowest ridge that is followed as a line. It is zero when the noise is so low that no line needs following.
    float faintest_ridge = 0;
    Resolution resolution;

    const Threshold& of(Sense sense) const { return only_when_driven(sense) ? driven : permanent; }
    cv::Mat smoothed(const cv::Mat& residual) const;
};

/// Well under the faintest mark that counts, unless the measured noise forbids it.
Sensitivity find_sensitivity(const UnitModel& unit, const Glass& glass, const ViewingArea& area,
                             const Criteria& criteria);

struct Blob {
    Sense sense = Sense::none;
    std::vector<cv::Point> pixels;
};

struct Detections {
    std::vector<Blob> blobs;
    cv::Mat taken;  ///< CV_8U, of the image's size: 255 in any blob.
};

Detections detect_marks(const UnitModel& unit, const Glass& glass, const ViewingArea& area,
                        const Sensitivity& sensitivity, cv::Size image);

/// The pixels that join `seed` with its value in the CV_8U `labels`, where they are set to `taken`.
std::vector<cv::Point> take_joined(cv::Mat& labels, cv::Point seed, std::uint8_t taken);

}  // namespace lcdqa::inspection::vision
