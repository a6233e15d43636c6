#pragma once

#include <optional>
#include <string>

#include "app/station/station.hpp"

namespace lcdqa::app {

/// A unit that is kept because its verdict is known.
struct KnownUnit {
    std::string serial;
    bool good = true;
    std::optional<inspection::DefectKind> defect;  ///< What a bad one must fail for; empty for anything.
    VirtualUnit virtual_unit;
};

struct SelfCheckResult {
    inspection::UnitResult result;
    bool as_expected = false;
};

/// Tests the known unit in the socket. `request` gives the operator, observer and stop token. The result is stored,
/// and counts towards no lot and no yield.
SelfCheckResult check_known_unit(Station& station, const KnownUnit& unit, TestRequest request, db::Database& database);

}  // namespace lcdqa::app
