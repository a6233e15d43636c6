#pragma once

// This header includes both parts of the timing code.
#include "inspection/vision/timing/timing.hpp"
#include "inspection/vision/timing/transition_watch.hpp"
