#pragma once

#include <string>

#include "app/cli/framework/command.hpp"
#include "db/lots/lot_summary.hpp"

namespace lcdqa::app::cli {

/// "tightened (lot L7 was the second rejected within five lots)"
std::string switching_text(const inspection::SwitchingState& state);
/// What a person can do next about a lot that is pending; one line each.
std::vector<std::string> next_steps(const db::LotSummary& summary);

enum class LotDetail { decision, sample, units };
/// As JSON or for people.
void print_lot(const db::LotSummary& summary, LotDetail detail, const Context& context);
Exit exit_for_lot(db::LotStatus status);

}  // namespace lcdqa::app::cli
