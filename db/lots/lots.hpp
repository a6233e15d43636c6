#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "db/audit/audit.hpp"
#include "db/lots/lot_sample.hpp"
#include "inspection/result.hpp"
#include "inspection/sampling/plan.hpp"

namespace lcdqa::db {

struct LotPlan {
    int size = 0;
    std::uint32_t seed = 0;  ///< Of the draw.
    inspection::SamplingPlan major;
    inspection::SamplingPlan minor;
    std::string serial_pattern;
    Signed opened;  ///< The reason is that of a resubmission.

    int sample_size() const { return major.n > minor.n ? major.n : minor.n; }
    const inspection::SamplingPlan& of(inspection::DefectClass defect_class) const {
        return defect_class == inspection::DefectClass::major ? major : minor;
    }
};

struct Lot {
    std::string name;
    std::string module;
    bool simulated = false;
    common::Timestamp started;
    int submission = 1;           ///< 2 and up once resubmitted.
    std::optional<LotPlan> plan;  ///< Empty for a lot that tests have only named.
};

/// Its latest submission, unless one is asked for.
std::optional<Lot> find_lot(Database& database, const std::string& name, std::optional<int> submission = {});
/// The same, but an InputError when there is none.
Lot require_lot(Database& database, const std::string& name, std::optional<int> submission = {});

/// The stored lot of that name, which is made without a plan if it is new. Throws InputError when it is of another
/// module, or is simulated and `lot` real, or the other way round.
Lot join_lot(Database& database, const Lot& lot, const std::string& who);

/// Stores the plan of a new lot, of one that has none, or of the next submission. app/station/lots chooses it.
void save_lot_plan(Database& database, const Lot& lot);

/// The station's first judged verdict in this submission; `error` when it has only errors; empty when untested.
std::optional<inspection::Verdict> first_verdict(Database& database, const Lot& lot, const std::string& serial);

}  // namespace lcdqa::db
