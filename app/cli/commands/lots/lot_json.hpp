#pragma once

#include <nlohmann/json_fwd.hpp>

#include "db/lots/lot_summary.hpp"

namespace lcdqa::app::cli {

// The documents of docs/qa/lots.md.
nlohmann::ordered_json plan_json(const inspection::SamplingPlan& plan);
nlohmann::ordered_json switching_json(const inspection::SwitchingState& state);
nlohmann::ordered_json checklist_entry_json(const db::ChecklistEntry& entry);
nlohmann::ordered_json lot_json(const db::LotSummary& summary);

}  // namespace lcdqa::app::cli
