#pragma once

#include "common/text/toml.hpp"
#include "modules/module.hpp"

namespace lcdqa::modules::file {

/// Reads the controller and the pins from the root table. They must suit the glass, which is read first.
void read_controller(const common::TomlTable& root, Module& module);

}  // namespace lcdqa::modules::file
