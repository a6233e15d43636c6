#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "db/audit/audit.hpp"
#include "inspection/result.hpp"
#include "modules/module.hpp"

namespace lcdqa::db {

enum class CampaignStage {
    needs_test_before,
    unfit,  ///< It did not pass before the stress.
    needs_stress,
    recovering,
    needs_test_after,
    needs_review,
    passed,
    failed,
};
std::span<const common::Named<CampaignStage>> names(CampaignStage);

/// Failed with one failed unit; passed once all that were fit to be stressed have passed.
enum class CampaignStatus { running, passed, failed };
std::span<const common::Named<CampaignStatus>> names(CampaignStatus);

/// A test before or after a stress.
struct Readout {
    std::string result_id;
    common::Timestamp at;
    /// Of function and currents, with any review. Cosmetic marks are no part of the datasheet's criterion.
    inspection::Verdict verdict = inspection::Verdict::error;
    std::optional<common::Milliamps> supply_current;
    common::Message reason;
};

struct CampaignUnit {
    std::string serial;
    modules::ReliabilityTest test;
    CampaignStage stage = CampaignStage::needs_test_before;
    common::Hours hours;                        ///< Of stress so far.
    std::optional<common::Timestamp> ready_at;  ///< The end of recovery from the last stress.
    std::optional<Readout> before;
    std::optional<Readout> after;      ///< The latest, or the one that it did not pass.
    bool tested_since_stress = false;  ///< Or, before any stress, at all.
    common::Hours hours_survived;      ///< Up to the last test that it passed.

    std::optional<common::Percent> supply_current_change() const;
};

struct MtbfEstimate {
    common::Hours unit_hours;  ///< Powered, and followed by a passed test. No acceleration is assumed.
    int failures = 0;
    double confidence = 0.9;
    common::Hours demonstrated;
    common::Hours datasheet;
    common::Hours unit_hours_needed;  ///< To demonstrate the datasheet's figure with these failures.
};

/// Its results are those with the purpose `reliability` whose lot is the campaign's name.
struct Campaign {
    std::string name;
    modules::Module module;         ///< As its file stood at the first enrolment.
    std::optional<bool> simulated;  ///< Empty before the first test.
    Signed opened;
    std::vector<CampaignUnit> units;
    MtbfEstimate mtbf;

    CampaignStatus status() const;
    /// Throws InputError for a serial that is not enrolled.
    const CampaignUnit& unit(const std::string& serial) const;
};

/// Throws InputError, with the ids that the module has.
const modules::ReliabilityTest& reliability_test(const modules::Module& module, const std::string& id);
common::Timestamp hours_after(common::Timestamp time, common::Hours hours);

/// Newest first. An empty module is any.
std::vector<std::string> campaign_names(Database& database, const std::string& module = "");
/// Throws InputError when there is no such campaign.
Campaign load_campaign(Database& database, const std::string& name, double confidence = 0.9);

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
