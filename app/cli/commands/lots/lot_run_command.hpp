#pragma once

#include "app/cli/framework/command.hpp"

namespace lcdqa::app::cli {

/// `lot run` and `lot open`.
void add_lot_run_commands(Command lot);

}  // namespace lcdqa::app::cli
