#pragma once

#include <vector>

#include <opencv2/core/mat.hpp>

#include "inspection/vision/photograph/lattice.hpp"

namespace lcdqa::inspection::photograph {

/// Two sites near enough to be lit alike.
struct SitePair {
    int a = 0;
    int b = 0;
    float weight = 1;
    bool adjacent = false;
};

/// The places that were sampled, row by row: every dot, and the bare glass between the cells and around them.
struct Sites {
    Sites(const std::vector<Track>& rows, const std::vector<Track>& columns, cv::Mat_<float> sampled);

    cv::Mat_<float> signal;  ///< The logarithm of brightness, signed so that driving a dot raises it.
    cv::Mat_<std::uint8_t> is_dot;
    std::vector<SitePair> pairs;
};

/// What each site adds to the smooth light around it, in units of `signal`.
struct SiteLevels {
    cv::Mat_<float> off;
    cv::Mat_<float> swing;  ///< What driving it adds to that.
};

/// Finds the driven dots that best explain the differences in all pairs together, by a minimum graph cut. Smooth
/// changes of light hardly affect these differences. A solid shape is found from its edge.
cv::Mat_<std::uint8_t> driven_sites(const Sites& sites, const SiteLevels& levels);

}  // namespace lcdqa::inspection::photograph
