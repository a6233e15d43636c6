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

common::Timestamp hours_after(common::Timestamp time, common::Hours hours);

/// Throws InputError when there is no such campaign.
Campaign load_campaign(Database& database, const std::string& name, double confidence = 0.9);

}  // namespace lcdqa::db
