#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "modules/module.hpp"

namespace lcdqa::modules {

/// By name, part number or path. Throws InputError with the file, line and cause.
Module load_module(std::string_view name_or_path);
/// From the text that a stored result kept.
Module parse_module(std::string text, std::string source_name);
/// The built-in modules and the user's own.
std::vector<std::string> module_names();

}  // namespace lcdqa::modules
