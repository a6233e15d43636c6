#include "db/lots/lot_decision.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "db/lots/lot_rows.hpp"

namespace lcdqa::db {
namespace {

using inspection::Verdict;

std::string counted_as(int count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// Adds to `to_review` the serials whose review the class is waiting for.
ClassTally tally_class(const LotSummary& summary, std::span<const LotUnit> sample, int available,
                       inspection::DefectClass defect_class, std::set<std::string>& to_review) {
    ClassTally tally{.defect_class = defect_class, .plan = summary.lot.plan->of(defect_class)};
    const int needed = std::min(tally.plan.n, available);
    const std::span<const LotUnit> own = sample.first(std::clamp<std::ptrdiff_t>(needed, 0, std::ssize(sample)));
    const auto standing = defect_class == inspection::DefectClass::major ? &LotUnit::major : &LotUnit::minor;
    for (const LotUnit& unit : own) {
        tally.judged += unit.station_verdict != Verdict::error ? 1 : 0;
        tally.defectives += unit.*standing == Standing::defective ? 1 : 0;
        tally.doubtful += unit.*standing == Standing::doubtful ? 1 : 0;
    }
    if (tally.defectives >= tally.plan.re) {
        tally.status = LotStatus::rejected;
        return tally;
    }
    // A unit that has failed anyway needs a person only when its doubt could decide the class.
    const bool doubts_decide = tally.defectives + tally.doubtful >= tally.plan.re;
    bool waiting = needed <= 0 || tally.judged < needed;
    for (const LotUnit& unit : own) {
        if (unit.*standing == Standing::doubtful && (unit.verdict == Verdict::review || doubts_decide)) {
            to_review.insert(unit.serial);
            waiting = true;
        }
        waiting = waiting || (!unit.checklist && !summary.checklist_waiver);
    }
    tally.status = waiting ? LotStatus::pending : LotStatus::accepted;
    return tally;
}

std::string what_is_awaited(const Outstanding& outstanding) {
    std::vector<std::string> parts;
    for (const auto& [count, noun] :
         {std::pair{outstanding.untested, "untested unit"}, std::pair{outstanding.retests, "retest"},
          std::pair{outstanding.reviews, "review"}, std::pair{outstanding.checklists, "checklist"}}) {
        if (count > 0) {
            parts.push_back(counted_as(count, noun));
        }
    }
    return parts.empty() ? "every unit has been withdrawn" : "waiting for " + common::join(parts, ", ");
}

std::string deciding_counts(const LotSummary& summary) {
    std::vector<std::string> parts;
    for (const ClassTally& tally : summary.classes) {
        if (tally.status == summary.status) {
            const bool rejected = tally.status == LotStatus::rejected;
            parts.push_back(
                fmt::format("{} in {} (Ac {}, Re {})",
                            counted_as(tally.defectives, common::name_of(tally.defect_class) + " defective"),
                            rejected ? tally.plan.n : tally.judged, tally.plan.ac, tally.plan.re));
        }
    }
    return common::join(parts, "; ");
}

LotStatus lot_status(LotStatus major, LotStatus minor) {
    return major == LotStatus::rejected || minor == LotStatus::rejected ? LotStatus::rejected
           : major == minor                                             ? major
                                                                        : LotStatus::pending;
}

}  // namespace

void decide_lot(LotSummary& summary, const std::vector<LotUnit>& sample) {
    if (!summary.lot.plan) {
        summary.why = R"(it has no sampling plan: "lcdqa lot run" gives it one)";
        return;
    }
    const int available = summary.lot.plan->size - static_cast<int>(summary.withdrawn.size());
    const int unnamed =
        std::max(0, std::min(summary.lot.plan->sample_size(), available) - static_cast<int>(sample.size()));
    Outstanding& outstanding = summary.outstanding;
    outstanding = {.untested = unnamed, .checklists = summary.checklist_waiver ? 0 : unnamed};
    std::set<std::string> to_review;
    for (const LotUnit& unit : sample) {
        if (unit.station_verdict == Verdict::error) {
            ++(unit.tests == 0 ? outstanding.untested : outstanding.retests);
            summary.to_test.push_back(unit.serial);
        }
        if (unit.verdict == Verdict::review) {
            to_review.insert(unit.serial);
        }
        outstanding.checklists += !unit.checklist && !summary.checklist_waiver ? 1 : 0;
    }
    for (const inspection::DefectClass defect_class : both_classes) {
        summary.classes.push_back(tally_class(summary, sample, available, defect_class, to_review));
    }
    outstanding.reviews = static_cast<int>(to_review.size());
    summary.status = lot_status(summary.classes[0].status, summary.classes[1].status);
    if (summary.status == LotStatus::accepted && outstanding.reviews > 0) {
        summary.status = LotStatus::pending;
    }
    summary.why = summary.status == LotStatus::pending ? what_is_awaited(outstanding) : deciding_counts(summary);
}

}  // namespace lcdqa::db
