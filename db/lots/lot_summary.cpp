#include "db/lots/lot_summary.hpp"

#include <unordered_map>

#include <fmt/core.h>

#include "db/lots/lot_decision.hpp"
#include "db/lots/lot_rows.hpp"
#include "db/lots/lot_units.hpp"
#include "db/lots/switching.hpp"

namespace lcdqa::db {
namespace {

constexpr std::string_view filtered_lots = "FROM lots WHERE ? IN ('', module) AND instr(lower(name), lower(?)) > 0";

/// The lot, with what people have decided about the submission as a whole.
LotSummary undecided_summary(Database& database, const Lot& lot) {
    LotSummary summary{.lot = lot};
    Query withdrawn(
        database,
        "SELECT serial, who, reason, at_ms, offset_minutes FROM withdrawals WHERE lot = ? AND submission = ?"
        " ORDER BY id",
        lot.name, lot.submission);
    while (withdrawn.next()) {
        summary.withdrawn.push_back({withdrawn.text(0), signed_at(withdrawn, 1)});
    }
    Query waiver(database, "SELECT who, reason, at_ms, offset_minutes FROM waivers WHERE lot = ? AND submission = ?",
                 lot.name, lot.submission);
    if (waiver.next()) {
        summary.checklist_waiver = signed_at(waiver, 0);
    }
    return summary;
}

/// All but the switching states.
LotSummary summary_with_units(Database& database, const Lot& lot) {
    LotSummary summary = undecided_summary(database, lot);
    summary.units = lot_units(database, lot);
    std::unordered_map<std::string_view, LotUnit*> tested;
    for (LotUnit& unit : summary.units) {
        tested[unit.serial] = &unit;
        summary.judged += unit.station_verdict != inspection::Verdict::error ? 1 : 0;
        summary.first_pass += unit.verdict == inspection::Verdict::pass ? 1 : 0;
    }
    std::vector<LotUnit> sample;
    for (const std::string& serial : sample_serials(database, lot)) {
        const auto found = tested.find(serial);
        sample.push_back(found != tested.end() ? *found->second : lot_unit(database, lot, serial));
        if (found != tested.end()) {
            found->second->sample_position = static_cast<int>(sample.size());
        }
    }
    decide_lot(summary, sample);
    Query entries(database, "SELECT count(DISTINCT serial) FROM checklists WHERE lot = ? AND submission = ?", lot.name,
                  lot.submission);
    entries.next();
    summary.checklists = entries.count(0);
    return summary;
}

}  // namespace

std::optional<double> LotSummary::first_pass_yield() const {
    return judged > 0 ? std::optional(static_cast<double>(first_pass) / judged) : std::nullopt;
}

LotSummary sample_summary(Database& database, const Lot& lot) {
    LotSummary summary;
    database.read([&] {
        summary = undecided_summary(database, lot);
        std::vector<LotUnit> sample;
        for (const std::string& serial : sample_serials(database, lot)) {
            sample.push_back(lot_unit(database, lot, serial));
        }
        decide_lot(summary, sample);
    });
    return summary;
}

LotSummary lot_summary(Database& database, const std::string& name, std::optional<int> submission) {
    LotSummary summary;
    database.read([&] {
        summary = summary_with_units(database, require_lot(database, name, submission));
        for (ClassTally& tally : summary.classes) {
            tally.switching =
                switching_state(database, {summary.lot.module, tally.defect_class, summary.lot.simulated});
        }
    });
    return summary;
}

std::vector<LotRow> list_lots(Database& database, const LotFilter& filter, int limit, int offset) {
    std::vector<LotRow> rows;
    database.read([&] {
        Query name(database, fmt::format("SELECT name {} ORDER BY id DESC LIMIT ? OFFSET ?", filtered_lots),
                   filter.module, filter.name_part, limit, offset);
        while (name.next()) {
            const LotSummary summary = summary_with_units(database, require_lot(database, name.text(0)));
            rows.push_back({summary.lot, summary.status, summary.judged, summary.first_pass});
        }
    });
    return rows;
}

int count_lots(Database& database, const LotFilter& filter) {
    Query total(database, fmt::format("SELECT count(*) {}", filtered_lots), filter.module, filter.name_part);
    total.next();
    return total.count(0);
}

}  // namespace lcdqa::db
