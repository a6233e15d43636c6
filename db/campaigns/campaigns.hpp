#pragma once

#include <string>
#include <vector>
#include "db/campaigns/campaign_state.hpp"

namespace lcdqa::db {

/// Throws InputError, with the ids that the module has.
const modules::ReliabilityTest& reliability_test(const modules::Module& module, const std::string& id);

/// Newest first. An empty module is any.
std::vector<std::string> campaign_names(Database& database, const std::string& module = "");

/// Starts the campaign if it is new. `test` is the id of one of the module's reliability tests.
void enrol_units(Database& database, const std::string& campaign, const modules::Module& module,
                 const std::string& test, const std::vector<std::string>& serials, const std::string& who);

struct Stress {
    std::string test;
    std::vector<std::string> serials;  ///< Empty for all the test's units that are waiting for it.
    common::Hours hours;
    common::Timestamp ended;
    std::string note;  ///< The chamber, and what it logged.
    std::string who;
};
/// Returns the serials that it was recorded for.
std::vector<std::string> record_stress(Database& database, const std::string& campaign, const Stress& stress);

}  // namespace lcdqa::db
