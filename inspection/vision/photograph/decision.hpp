#pragma once

#include "inspection/vision/photograph/sites.hpp"

namespace lcdqa::inspection::photograph {

struct SiteDecision {
    cv::Mat_<std::uint8_t> driven;
    cv::Mat_<std::uint8_t> unsure;
    double misfit = 0;  ///< The share of the pairs' differences that is left unexplained.
};

/// `sign` is 1 where driven dots are bright, and -1 where they are dark.
SiteDecision decide_sites(const Sites& sites, int sign);

}  // namespace lcdqa::inspection::photograph
