#pragma once

#include <span>
#include <vector>

#include "inspection/result.hpp"

namespace lcdqa::inspection::vision {

struct DustSeen {
    Mark mark;
    int look = 1;  ///< The first look that had it, counted from 1.
};

struct SortedMarks {
    std::vector<Mark> lasting;  ///< Those that every look has at the same place on the glass.
    std::vector<DustSeen> dust;
};

/// `looks` has the marks of each look at one unit, with a wipe between one look and the next.
SortedMarks sort_out_dust(std::span<const std::vector<Mark>> looks);

}  // namespace lcdqa::inspection::vision
