#pragma once

#include <span>

#include "app/station/station.hpp"

namespace lcdqa::app {

struct StepDefinition;

/// Runs `steps` on the unit in the socket and fills in `result`, verdict included. Whatever goes wrong becomes the
/// result's fault, and the socket is off on return.
void run_sequence(std::span<const StepDefinition* const> steps, Rig& rig, const TestRequest& request,
                  inspection::UnitResult& result);

/// What came of wiping the unit, or why it was not done. Empty when that was never offered.
common::Message wipe_note(const inspection::UnitResult& result);

}  // namespace lcdqa::app
