#pragma once

#include "common/text/toml.hpp"
#include "modules/module.hpp"

namespace lcdqa::modules::file {

/// Each reads its part of a module file, given the root table, and refuses what contradicts the parts before it.
void read_mechanics(const common::TomlTable& root, Module& module);
void read_controller(const common::TomlTable& root, Module& module);
void read_limits(const common::TomlTable& root, Module& module);
void read_approval_data(const common::TomlTable& root, Module& module);

}  // namespace lcdqa::modules::file
