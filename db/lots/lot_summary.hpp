#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/lots/lots.hpp"
#include "db/results/reviews.hpp"
#include "db/units/checklists.hpp"
#include "inspection/sampling/decision.hpp"
#include "inspection/sampling/switching.hpp"

namespace lcdqa::db {

using inspection::Conformity;
using inspection::LotStatus;

struct LotUnit {
    std::string serial;
    std::string result_id;  ///< The result that counts: the first judged, or else the latest error.
    common::Timestamp tested;
    inspection::Verdict verdict = inspection::Verdict::error;          ///< With its review and checklist.
    inspection::Verdict station_verdict = inspection::Verdict::error;  ///< Without them.
    inspection::Verdict latest_verdict = inspection::Verdict::error;   ///< Of its last test.
    int tests = 0;
    std::optional<int> sample_position;  ///< From 1; empty outside the sample.
    Conformity major = Conformity::good;
    Conformity minor = Conformity::good;
    common::Message reason;  ///< Why it is not a pass.
    std::optional<Review> review;
    std::optional<ChecklistEntry> checklist;
};

struct ClassTally {
    inspection::DefectClass defect_class = inspection::DefectClass::major;
    inspection::SamplingPlan plan;
    int judged = 0;  ///< Of the class's own first n units.
    int defectives = 0;
    int doubtful = 0;
    LotStatus status = LotStatus::pending;
    inspection::SwitchingState switching;  ///< The module's, as it stands now.
};

/// What the sample still lacks.
struct Outstanding {
    int untested = 0;  ///< With the units that are not yet named.
    int retests = 0;   ///< After an error.
    int reviews = 0;
    int checklists = 0;
};

struct Withdrawal {
    std::string serial;
    Signed by;
};

struct LotSummary {
    Lot lot;
    LotStatus status = LotStatus::pending;
    common::Message why;              ///< The status explained, in one line.
    std::vector<ClassTally> classes;  ///< Major, then minor. Empty without a plan.
    Outstanding outstanding;
    std::vector<LotUnit> units;        ///< One for each serial tested, in the order of their first tests.
    std::vector<std::string> to_test;  ///< Sampled serials with no judged result, in order.
    std::vector<Withdrawal> withdrawn;
    int judged = 0;
    int first_pass = 0;  ///< Judged units whose counting verdict is pass.
    int checklists = 0;  ///< Units with an entry.
    std::optional<Signed> checklist_waiver;

    /// A fraction; empty before any unit is judged.
    std::optional<double> first_pass_yield() const;
};

/// Throws InputError when there is no such lot.
LotSummary lot_summary(Database& database, const std::string& name, std::optional<int> submission = {});

struct LotRow {
    Lot lot;
    LotStatus status = LotStatus::pending;
    int judged = 0;
    int first_pass = 0;
};

struct LotFilter {
    std::string module;
    std::string name_part;
};

/// Newest first.
std::vector<LotRow> list_lots(Database& database, const LotFilter& filter, int limit, int offset = 0);
int count_lots(Database& database, const LotFilter& filter);

}  // namespace lcdqa::db
