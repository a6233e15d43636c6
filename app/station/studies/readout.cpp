#include "app/station/studies/readout.hpp"

#include <fmt/core.h>

namespace lcdqa::app {
namespace {

/// Empty when the unit may be tested now. One that is part of the way through its stress may be.
std::optional<std::string> why_no_readout(const db::Campaign& campaign, const db::CampaignUnit& unit) {
    using enum db::CampaignStage;
    if (unit.stage == unfit || unit.stage == failed) {
        return fmt::format("it failed {} the stress, and a retest cannot change that",
                           unit.stage == unfit ? "before" : "after");
    }
    if (unit.stage == needs_review) {
        return R"(its last test awaits a decision: see "lcdqa review")";
    }
    if (unit.tested_since_stress) {
        return unit.stage == passed ? "it has passed; record more stress before another test"
                                    : "it has been tested; record its stress first";
    }
    if (unit.stage == recovering || (unit.ready_at && common::Timestamp::now().unix_ms < unit.ready_at->unix_ms)) {
        return fmt::format("it needs {:g} h of recovery at room temperature, until {}",
                           campaign.module.reliability.recovery.value, unit.ready_at->local_minute());
    }
    return std::nullopt;
}

}  // namespace

db::CampaignUnit take_readout(db::Database& database, const std::string& campaign, TestRequest request, bool simulated,
                              const std::function<inspection::UnitResult(const TestRequest&)>& test) {
    const db::Campaign state = db::load_campaign(database, campaign);
    if (const std::optional<std::string> why = why_no_readout(state, state.unit(request.serial))) {
        throw common::InputError(fmt::format(R"("{}" cannot be tested now: {})", request.serial, *why));
    }
    if (state.simulated.value_or(simulated) != simulated) {
        throw common::InputError(fmt::format(R"(campaign "{}" holds {} results, which never mix with {} ones)",
                                             campaign, simulated ? "real" : "simulated",
                                             simulated ? "simulated" : "real"));
    }
    request.lot = campaign;
    request.purpose = inspection::Purpose::reliability;
    test(request);
    return db::load_campaign(database, campaign).unit(request.serial);
}

}  // namespace lcdqa::app
