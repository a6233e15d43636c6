#pragma once

#include <string>
#include <vector>

#include "inspection/vision/elements/swings.hpp"

namespace lcdqa::inspection::elements {

/// Elements that are defective for one reason.
struct Group {
    Indices elements;
    Cause cause = Cause::unknown;
    std::string where;  ///< "commons 3 to 5"; empty with no known cause.
};

/// The elements on each common. Position n of every common is on one segment line.
std::vector<Indices> common_lines(const modules::Geometry& geometry);
/// The elements on each segment line, in the order of their commons.
std::vector<Indices> segment_lines(const modules::Geometry& geometry);

/// "segment line 3", "segment lines 3 to 5" or "segment lines 3, 9". The numbers must be in rising order.
std::string numbered(std::string_view noun, const Indices& numbers);

/// Sorts elements with one symptom into dead controllers, data lines, commons, segment lines and clusters.
/// `considered` leaves out the elements that are absent or already reported.
std::vector<Group> group_by_cause(std::vector<bool> defective, std::vector<bool> considered,
                                  const modules::Module& module);

}  // namespace lcdqa::inspection::elements
