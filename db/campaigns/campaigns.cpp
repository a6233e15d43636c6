#include "db/campaigns/campaigns.hpp"

#include <set>

#include <fmt/core.h>

#include "common/message/say.hpp"
#include "db/results/sources.hpp"
#include "db/results/store.hpp"
#include "db/sqlite/query.hpp"

namespace lcdqa::db {
namespace {

constexpr common::Hours longest_stress{100'000};
/// Times are typed to the minute, from another clock.
constexpr common::Hours clock_slack{2.0 / 60};

void start_campaign(Database& database, const std::string& name, const modules::Module& module,
                    const std::string& who) {
    const std::optional<std::int64_t> source =
        source_row(database, module.source, {who, "file-stored", module.name, "module file"});
    const std::int64_t row = Query(database,
                                   "INSERT INTO campaigns (name, module, source, who, at_ms, offset_minutes)"
                                   " VALUES (?, ?, ?, ?, ?, ?)",
                                   name, module.name, source, who, common::Timestamp::now())
                                 .run();
    append_audit(database, {who, "campaign-started", name, module.name}, "campaigns", row);
}

/// A simulated campaign may run faster than the clock.
void require_time_for(const Campaign& campaign, const CampaignUnit& unit, const Stress& stress) {
    common::Timestamp free_from = unit.after ? unit.after->at : unit.before.value().at;
    if (unit.ready_at) {
        const common::Timestamp last_end = hours_after(*unit.ready_at, -campaign.module.reliability.recovery);
        free_from = last_end.unix_ms > free_from.unix_ms ? last_end : free_from;
    }
    if (campaign.simulated == false &&
        hours_after(free_from, stress.hours - clock_slack).unix_ms > stress.ended.unix_ms) {
        throw common::InputError(say<"\"{}\": {:g} h do not fit between its last test or stress, at {}, and {}",
                                     "“{0}”：从上次测试或试验（{2}）到 {3} 不足 {1} h">(
            unit.serial, stress.hours.value, free_from.local_minute(), stress.ended.local_minute()));
    }
}

void require_stressable(const Campaign& campaign, const CampaignUnit& unit, const Stress& stress) {
    if (!common::equal_ignoring_case(unit.test.id, stress.test)) {
        throw common::InputError(say<"\"{}\" is enrolled for {}, not {}", "“{}”登记的试验项目是 {}，而非 {}">(
            unit.serial, unit.test.id, stress.test));
    }
    if (unit.stage == CampaignStage::needs_test_before || unit.stage == CampaignStage::unfit ||
        unit.stage == CampaignStage::needs_review || unit.stage == CampaignStage::failed) {
        throw common::InputError(say<"\"{}\" cannot be stressed until it has passed a test: its stage is {}",
                                     "“{}”须先通过测试才能进行试验：当前阶段为{}">(unit.serial, unit.stage));
    }
    require_time_for(campaign, unit, stress);
}

std::vector<std::string> units_to_stress(const Campaign& campaign, const Stress& stress) {
    const std::string& test = reliability_test(campaign.module, stress.test).id;
    if (!stress.serials.empty()) {
        if (std::set(stress.serials.begin(), stress.serials.end()).size() != stress.serials.size()) {
            throw common::InputError(say<"a serial is given twice", "有序列号重复">());
        }
        return stress.serials;
    }
    std::vector<std::string> serials;
    for (const CampaignUnit& unit : campaign.units) {
        if (unit.test.id == test && unit.stage == CampaignStage::needs_stress) {
            serials.push_back(unit.serial);
        }
    }
    if (serials.empty()) {
        throw common::InputError(
            say<"no unit of campaign \"{}\" is waiting for {}: test the units first, or name those that get more hours",
                "可靠性试验“{}”中没有等待 {} 的产品：请先测试，或指明要增加时数的产品">(campaign.name, test));
    }
    return serials;
}

}  // namespace

const modules::ReliabilityTest& reliability_test(const modules::Module& module, const std::string& id) {
    std::vector<std::string> ids;
    for (const modules::ReliabilityTest& test : module.reliability.tests) {
        if (common::equal_ignoring_case(test.id, id)) {
            return test;
        }
        ids.push_back(test.id);
    }
    throw common::InputError(say<"{} has no reliability test \"{}\"; it has {}", "{} 没有可靠性试验项目“{}”；现有 {}">(
        module.name, id, ids.empty() ? "none" : common::join(ids, ", ")));
}

std::vector<std::string> campaign_names(Database& database, const std::string& module) {
    std::vector<std::string> found;
    for (Query row(database, "SELECT name FROM campaigns WHERE ? IN ('', module) ORDER BY id DESC", module);
         row.next();) {
        found.push_back(row.text(0));
    }
    return found;
}

void enrol_units(Database& database, const std::string& campaign, const modules::Module& module,
                 const std::string& test, const std::vector<std::string>& serials, const std::string& who) {
    require_name(campaign, say<"the campaign's name", "试验名称">());
    require_name(who, say<"the operator's name", "操作员姓名">());
    if (serials.empty()) {
        throw common::InputError(say<"there are no serials to enrol", "没有可登记的序列号">());
    }
    database.write([&] {
        if (!Query(database, "SELECT 1 FROM campaigns WHERE name = ?", campaign).next()) {
            start_campaign(database, campaign, module, who);
        }
        const modules::Module kept = load_campaign(database, campaign).module;
        if (kept.name != module.name) {
            throw common::InputError(say<"campaign \"{}\" is of {}, not {}", "可靠性试验“{}”的型号是 {}，而非 {}">(
                campaign, kept.name, module.name));
        }
        const std::string& id = reliability_test(kept, test).id;
        for (const std::string& serial : serials) {
            require_name(serial, say<"the serial", "序列号">());
            if (Query old(database, "SELECT test FROM enrolments WHERE campaign = ? AND serial = ?", campaign, serial);
                old.next()) {
                throw common::InputError(
                    say<R"("{}" is already enrolled in campaign "{}", for {})", "“{}”已加入可靠性试验“{}”，项目为 {}">(
                        serial, campaign, old.text(0)));
            }
            const std::int64_t row = Query(database, "INSERT INTO enrolments (campaign, serial, test) VALUES (?, ?, ?)",
                                           campaign, serial, id)
                                         .run();
            append_audit(database, {who, "enrolled", serial, fmt::format("campaign {}: {}", campaign, id)},
                         "enrolments", row);
        }
    });
}

std::vector<std::string> record_stress(Database& database, const std::string& campaign, const Stress& stress) {
    require_name(stress.who, say<"the operator's name", "操作员姓名">());
    require_text(stress.note, say<"the note", "备注">());
    if (const bool sensible = stress.hours > common::Hours(0) && stress.hours <= longest_stress; !sensible) {
        throw common::InputError(
            say<"a stress lasts more than 0 and at most {:g} h, not {:g}", "试验时长应大于 0 且不超过 {} h，不能是 {}">(
                longest_stress.value, stress.hours.value));
    }
    if (stress.ended.unix_ms > hours_after(common::Timestamp::now(), clock_slack).unix_ms) {
        throw common::InputError(
            say<"{} is still to come: record a stress once it has ended", "{} 尚未到来：请在试验结束后再记录">(
                stress.ended.local_minute()));
    }
    std::vector<std::string> serials;
    database.write([&] {
        const Campaign state = load_campaign(database, campaign);
        serials = units_to_stress(state, stress);
        for (const std::string& serial : serials) {
            require_stressable(state, state.unit(serial), stress);
            const std::int64_t row =
                Query(database,
                      "INSERT INTO stresses (enrolment, hours, ended_ms, offset_minutes, after_result, note, who)"
                      " SELECT id, ?, ?, ?, (SELECT max(seq) FROM results), ?, ? FROM enrolments"
                      " WHERE campaign = ? AND serial = ?",
                      stress.hours.value, stress.ended, stress.note, stress.who, campaign, serial)
                    .run();
            const std::string detail =
                fmt::format("campaign {}: {:g} h of {}, until {}{}{}", campaign, stress.hours.value, stress.test,
                            stress.ended.local_minute(), stress.note.empty() ? "" : ": ", stress.note);
            append_audit(database, {stress.who, "stressed", serial, detail}, "stresses", row);
        }
    });
    return serials;
}

}  // namespace lcdqa::db
