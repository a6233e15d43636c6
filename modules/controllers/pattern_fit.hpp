#pragma once

#include "modules/module.hpp"
#include "modules/pattern.hpp"

namespace lcdqa::modules {

/// Throws InputError unless the module's glass has the pattern's size and its controller has the functions asked for.
void require_fit(const Pattern& pattern, const Module& module);

}  // namespace lcdqa::modules
