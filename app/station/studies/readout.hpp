#pragma once

#include <functional>
#include <string>

#include "app/station/station.hpp"
#include "db/campaigns/campaigns.hpp"

namespace lcdqa::app {

/// Tests a campaign's unit, before or after its stress as its stage calls for, and returns its new state. `test`
/// stores the result, as Station::test does. The request's lot and purpose are set here.
/// Throws InputError for a unit that is not enrolled, still recovering or finished, or on the wrong kind of bench.
db::CampaignUnit take_readout(db::Database& database, const std::string& campaign, TestRequest request, bool simulated,
                              const std::function<inspection::UnitResult(const TestRequest&)>& test);

}  // namespace lcdqa::app
