#include <algorithm>

#include "common/message/say.hpp"
#include "db/campaigns/campaign_state.hpp"
#include "db/campaigns/campaigns.hpp"
#include "db/results/results.hpp"
#include "db/results/reviews.hpp"
#include "db/sqlite/query.hpp"
#include "inspection/catalogue/measurements.hpp"
#include "inspection/criteria/judge.hpp"
#include "inspection/statistics/mtbf.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::db {
namespace {

using inspection::Verdict;

/// A unit's time in the chamber.
struct Spell {
    common::Hours hours;
    common::Timestamp ready_at;
    std::int64_t after_result = 0;  ///< The last result stored before it was recorded.
};

std::vector<Spell> spells_of(Database& database, std::int64_t enrolment, common::Hours recovery) {
    Query row(database,
              "SELECT hours, ended_ms, offset_minutes, after_result FROM stresses WHERE enrolment = ? ORDER BY id",
              enrolment);
    std::vector<Spell> spells;
    while (row.next()) {
        spells.push_back({common::Hours(row.number(0)), hours_after(row.time(1), recovery), row.integer(3)});
    }
    return spells;
}

bool is_minor(const inspection::Defect& defect) {
    return defect.defect_class == inspection::DefectClass::minor;
}

Readout readout_of(Database& database, std::int64_t seq) {
    inspection::UnitResult result = load_result_at(database, seq, Detail::values).value();
    const auto has = [&](inspection::Outcome outcome) {
        return std::ranges::find(result.defects, outcome, &inspection::Defect::outcome) != result.defects.end();
    };
    const bool explained =
        has(result.verdict == Verdict::fail ? inspection::Outcome::fail : inspection::Outcome::review);
    std::erase_if(result.defects, [](const inspection::Defect& defect) {
        // Marks are cosmetic. A major defect that is unresolved is the function itself, as when there was no camera.
        return defect.mark || (defect.kind == inspection::DefectKind::unresolved && is_minor(defect));
    });
    if (explained) {
        result.verdict = has(inspection::Outcome::fail)     ? Verdict::fail
                         : has(inspection::Outcome::review) ? Verdict::review
                                                            : Verdict::pass;
    }
    Readout readout{
        .result_id = result.id, .at = result.started, .verdict = result.verdict, .reason = inspection::reason(result)};
    if (const inspection::Measurement* idd = result.measurement(inspection::measured::supply_current.id());
        idd != nullptr && idd->value) {
        readout.supply_current = common::Milliamps(*idd->value);
    }
    const std::vector<Review> reviews = reviews_of(database, result.id);
    if (!reviews.empty() && (readout.verdict != Verdict::pass || reviews.back().major)) {
        // A unit that fails in the minor class alone, where it has only marks, still works.
        const bool fails =
            reviews.back().major || (reviews.back().minor && std::ranges::any_of(result.defects, is_minor));
        readout.verdict = fails ? Verdict::fail : Verdict::pass;
        readout.reason = say<"decided by {}: {}", "由 {} 判定：{}">(reviews.back().by.who, reviews.back().by.reason);
    }
    return readout;
}

CampaignStage stage_of(const CampaignUnit& unit) {
    using enum CampaignStage;
    if (!unit.before) {
        return needs_test_before;
    }
    const Verdict last =
        unit.before->verdict == Verdict::pass && unit.after ? unit.after->verdict : unit.before->verdict;
    if (last != Verdict::pass) {
        return last == Verdict::review ? needs_review : unit.before->verdict == Verdict::fail ? unfit : failed;
    }
    // Hours that add up to the duration may miss it in the last bit.
    if (!unit.ready_at || unit.hours + common::Hours(1e-6) < unit.test.duration) {
        return needs_stress;
    }
    if (unit.tested_since_stress) {
        return passed;
    }
    return common::Timestamp::now().unix_ms < unit.ready_at->unix_ms ? recovering : needs_test_after;
}

/// Of the judged tests before the stress, and after each recovery, only the first counts.
void follow_unit(Database& database, const Campaign& campaign, std::int64_t enrolment, CampaignUnit& unit) {
    const std::vector<Spell> spells = spells_of(database, enrolment, campaign.module.reliability.recovery);
    for (const Spell& spell : spells) {
        unit.hours = unit.hours + spell.hours;
        unit.ready_at = spell.ready_at;
    }
    Query test(database,
               "SELECT seq, started_ms FROM results INDEXED BY results_by_serial WHERE serial = ? AND lot = ?"
               " AND module = ? AND simulated = ? AND purpose = 'reliability' AND verdict <> 'error' ORDER BY seq",
               unit.serial, campaign.name, campaign.module.name, campaign.simulated);
    std::size_t behind = 0;
    std::size_t read_out = 0;
    common::Hours so_far;
    while (test.next() && (!unit.after || unit.after->verdict == Verdict::pass)) {
        for (; behind < spells.size() && spells[behind].after_result < test.integer(0); ++behind) {
            so_far = so_far + spells[behind].hours;
        }
        if (behind == 0 && !unit.before) {
            unit.before = readout_of(database, test.integer(0));
        } else if (behind > read_out && test.integer(1) >= spells[behind - 1].ready_at.unix_ms) {
            read_out = behind;
            unit.after = readout_of(database, test.integer(0));
            unit.hours_survived = unit.after->verdict == Verdict::pass ? so_far : unit.hours_survived;
        }
    }
    unit.tested_since_stress = unit.before && read_out == spells.size();
    unit.stage = stage_of(unit);
}

MtbfEstimate estimate_mtbf(const Campaign& campaign, double confidence) {
    MtbfEstimate mtbf{.confidence = confidence, .datasheet = campaign.module.reliability.mtbf};
    for (const CampaignUnit& unit : campaign.units) {
        if (unit.test.powered && unit.stage != CampaignStage::unfit) {
            mtbf.unit_hours = mtbf.unit_hours + unit.hours_survived;
            mtbf.failures += unit.stage == CampaignStage::failed ? 1 : 0;
        }
    }
    mtbf.demonstrated = inspection::demonstrated_mtbf(mtbf.unit_hours, mtbf.failures, confidence);
    mtbf.unit_hours_needed = inspection::hours_to_demonstrate(mtbf.datasheet, mtbf.failures, confidence);
    return mtbf;
}

Campaign campaign_without_units(Database& database, const std::string& name) {
    Query row(
        database,
        "SELECT s.text, c.who, c.at_ms, c.offset_minutes, (SELECT simulated FROM results INDEXED BY results_by_lot"
        "  WHERE lot = c.name AND module = c.module AND purpose = 'reliability' AND verdict <> 'error' ORDER BY seq)"
        " FROM campaigns c JOIN sources s ON s.id = c.source WHERE c.name = ?",
        name);
    if (!row.next()) {
        throw common::InputError(
            say<R"(there is no campaign "{}": "lcdqa reliability list" shows those that there are)",
                "没有名为“{}”的可靠性试验：可用“lcdqa reliability list”查看">(name));
    }
    return {.name = name,
            .module = modules::parse_module(row.text(0), "the module file of campaign " + name),
            .simulated = row.is_null(4) ? std::nullopt : std::optional(row.flag(4)),
            .opened = {row.text(1), "", row.time(2)}};
}

}  // namespace

std::span<const common::Named<CampaignStage>> names(CampaignStage) {
    using enum CampaignStage;
    static constexpr common::Named<CampaignStage> table[] = {
        {needs_test_before, "needs-test-before", {"Test before the stress", "待试验前测试"}},
        {unfit, "unfit", {"Failed before the stress", "试验前已不合格"}},
        {needs_stress, "needs-stress", {"Awaits its stress", "待试验"}},
        {recovering, "recovering", {"Recovering", "恢复中"}},
        {needs_test_after, "needs-test-after", {"Test after the stress", "待试验后测试"}},
        {needs_review, "needs-review", {"In review", "待复判"}},
        {passed, "passed", {"Pass", "合格"}},
        {failed, "failed", {"Fail", "不合格"}}};
    return table;
}

std::span<const common::Named<CampaignStatus>> names(CampaignStatus) {
    static constexpr common::Named<CampaignStatus> table[] = {
        {CampaignStatus::running, "running"}, {CampaignStatus::passed, "passed"}, {CampaignStatus::failed, "failed"}};
    return table;
}

common::Timestamp hours_after(common::Timestamp time, common::Hours hours) {
    return {time.unix_ms + static_cast<std::int64_t>(hours.value * 3'600'000), time.offset_minutes};
}

std::optional<common::Percent> CampaignUnit::supply_current_change() const {
    if (!before || !after || !after->supply_current || before->supply_current <= common::Milliamps(0)) {
        return std::nullopt;
    }
    return common::Percent((*after->supply_current / *before->supply_current - 1) * 100);
}

CampaignStatus Campaign::status() const {
    const auto at = [this](CampaignStage stage) { return std::ranges::count(units, stage, &CampaignUnit::stage); };
    if (at(CampaignStage::failed) > 0) {
        return CampaignStatus::failed;
    }
    const bool finished = at(CampaignStage::passed) + at(CampaignStage::unfit) == std::ssize(units);
    return finished && at(CampaignStage::passed) > 0 ? CampaignStatus::passed : CampaignStatus::running;
}

const CampaignUnit& Campaign::unit(const std::string& serial) const {
    const auto found = std::ranges::find(units, serial, &CampaignUnit::serial);
    if (found == units.end()) {
        throw common::InputError(
            say<R"("{}" is not enrolled in campaign "{}")", "“{}”未加入可靠性试验“{}”">(serial, name));
    }
    return *found;
}

Campaign load_campaign(Database& database, const std::string& name, double confidence) {
    Campaign campaign;
    database.read([&] {
        campaign = campaign_without_units(database, name);
        for (Query row(database, "SELECT id, serial, test FROM enrolments WHERE campaign = ? ORDER BY id", name);
             row.next();) {
            CampaignUnit unit{.serial = row.text(1), .test = reliability_test(campaign.module, row.text(2))};
            follow_unit(database, campaign, row.integer(0), unit);
            campaign.units.push_back(std::move(unit));
        }
    });
    campaign.mtbf = estimate_mtbf(campaign, confidence);
    return campaign;
}

}  // namespace lcdqa::db
