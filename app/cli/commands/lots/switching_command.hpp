#pragma once

#include "app/cli/framework/command.hpp"

namespace lcdqa::app::cli {

void add_lot_switching_commands(Command lot);

}  // namespace lcdqa::app::cli
