#pragma once

#include "common/text/toml.hpp"
#include "modules/module.hpp"

namespace lcdqa::modules::file {

/// Reads the ratings and the limits from the root table. They must suit the pins, which are read first.
void read_limits(const common::TomlTable& root, Module& module);

}  // namespace lcdqa::modules::file
