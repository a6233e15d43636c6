#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "app/station/sequence/observer.hpp"

namespace lcdqa::fixtures {
class PoweredUnit;
}

namespace lcdqa::app {

class Rig;

/// A defect for each key that is down while nobody should be pressing it.
std::vector<inspection::Defect> find_stuck_keys(fixtures::PoweredUnit& unit);

/// Has each key pressed in turn, up to the first that misbehaves. A key that is never seen goes to review: the
/// station cannot tell a dead key from a person who has walked away.
std::optional<inspection::Defect> test_key_presses(Rig& rig, fixtures::PoweredUnit& unit, Attendant& attendant,
                                                   const std::stop_token& stop);

}  // namespace lcdqa::app
