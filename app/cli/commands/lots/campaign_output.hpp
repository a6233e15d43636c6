#pragma once

#include <string>
#include <vector>

#include "app/cli/framework/command.hpp"
#include "db/campaigns/campaigns.hpp"

namespace lcdqa::app::cli {

// What the "reliability" commands print, for people or as JSON.

void print_reliability_tests(const modules::Module& module, const Context& context);
void print_campaigns(const std::vector<db::Campaign>& campaigns, const Context& context);
void print_campaign(const db::Campaign& campaign, const Context& context);
/// Only the units named.
void print_campaign_units(const db::Campaign& campaign, const std::vector<std::string>& serials,
                          const Context& context);
void print_readout(const db::CampaignUnit& unit, const inspection::UnitResult& result, const Context& context);

}  // namespace lcdqa::app::cli
