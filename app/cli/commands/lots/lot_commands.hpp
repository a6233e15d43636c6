#pragma once

#include "app/cli/framework/command.hpp"

namespace lcdqa::app::cli {

// The subcommands of `lot`.
void add_lot_run_commands(Command lot);
void add_lot_switching_commands(Command lot);

}  // namespace lcdqa::app::cli
