#pragma once

#include "app/cli/framework/manual/outline.hpp"

namespace lcdqa::app::cli {

std::string bash_completion(const CommandOutline& program);

}  // namespace lcdqa::app::cli
