#pragma once

#include <string>
#include <string_view>

#include "inspection/result.hpp"

// The `elements` column of a defect holds all that has no column of its own, as words with spaces between them:
// "12,40 13,40" for elements, and "depth_percent=23.5" for a figure. A reader skips the words that it does not know.
namespace lcdqa::db {

std::string extras_text(const inspection::Defect& defect);
/// Call when the defect has its mark.
void read_extras(std::string_view text, inspection::Defect& defect);

}  // namespace lcdqa::db
