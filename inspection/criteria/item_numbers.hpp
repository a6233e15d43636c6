#pragma once

#include "common/text/toml.hpp"
#include "inspection/catalogue/catalogue.hpp"

namespace lcdqa::inspection {

/// From the [items] of a criteria file, which may be absent in whole or in part.
ItemNumbers read_item_numbers(const common::TomlTable& criteria);

}  // namespace lcdqa::inspection
