#pragma once

#include <string>
#include <vector>

#include "db/audit/audit.hpp"
#include "inspection/checklist/checklist.hpp"

namespace lcdqa::db {

/// A person went through the whole checklist on one unit. With no failing finding it was all good.
struct ChecklistEntry {
    std::string lot;
    std::string serial;
    std::vector<inspection::Finding> findings;
    Signed by;
};

/// Stores all the entries or none. The time is set here. A unit's latest entry counts; one that drops a failing
/// finding needs a reason. Each unit must be drawn or tested in its lot.
void save_checklists(Database& database, const std::vector<ChecklistEntry>& entries,
                     const inspection::Checklist& checklist);
/// Lets the lot be decided without the entries that it lacks. Those that it has still count.
void waive_checklist(Database& database, const std::string& lot, const Signature& signature);

/// Every entry for a serial, oldest first.
std::vector<ChecklistEntry> checklist_history(Database& database, const std::string& serial);

}  // namespace lcdqa::db
