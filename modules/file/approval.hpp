#pragma once

#include "common/text/toml.hpp"
#include "modules/module.hpp"

namespace lcdqa::modules::file {

/// Reads what only the reports use from the root table.
void read_approval_data(const common::TomlTable& root, Module& module);

}  // namespace lcdqa::modules::file
