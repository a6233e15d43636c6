#pragma once

#include "common/text/toml.hpp"
#include "modules/module.hpp"

namespace lcdqa::modules::file {

/// Reads the outline and the glass from the root table.
void read_mechanics(const common::TomlTable& root, Module& module);

}  // namespace lcdqa::modules::file
