#pragma once

#include <vector>

#include "inspection/vision/locate/glass.hpp"

namespace lcdqa::inspection::vision {

/// The smoothed residual of the whole image, in one byte a pixel.
struct RidgeMap {
    static constexpr float per_unit = 250;

    cv::Mat levels;  ///< CV_8S
};

struct RidgeSearch {
    float noise = 0;     ///< Of the map.
    float faintest = 0;  ///< The lowest ridge that is wanted.
    double spread = 1;   ///< The deviation of a thin line's profile in the map, in pixels.
};

struct Ridge {
    Outline path;
    bool positive = true;
};

/// Lines that are too faint to stand out of the grain at any one pixel, but that do along their length. They are
/// followed from `seeds`, which are the peaks of the map.
std::vector<Ridge> follow_ridges(const RidgeMap& map, std::vector<cv::Point> seeds, const RidgeSearch& search);

}  // namespace lcdqa::inspection::vision
