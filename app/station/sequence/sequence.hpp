#pragma once

#include "app/station/station.hpp"

namespace lcdqa::app {

/// Tests the unit in the socket and fills in `result`, verdict included. Whatever goes wrong becomes the result's
/// fault, and the socket is off on return. docs/test-engineers/test-sequence.md gives the order.
void run_sequence(Rig& rig, const TestRequest& request, inspection::UnitResult& result);

}  // namespace lcdqa::app
