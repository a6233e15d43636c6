#pragma once

// The rest of the grader includes the element code through this header.
#include "inspection/vision/elements/elements.hpp"
