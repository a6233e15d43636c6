#pragma once

#include <span>

#include "modules/controllers/controller_type.hpp"

namespace lcdqa::modules {

/// Every controller that has a driver.
std::span<const ControllerType> controller_types();

/// Throws std::logic_error unless `module` was read from a module file.
const ControllerType& controller_type(const Module& module);

}  // namespace lcdqa::modules
