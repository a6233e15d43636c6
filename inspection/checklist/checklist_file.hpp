#pragma once

#include <filesystem>

#include "modules/module.hpp"

namespace lcdqa::inspection {

struct Checklist;

Checklist read_checklist(const std::filesystem::path& file);
/// The checklist named as the module's criteria are, or else the built-in one, with the AQLs of those criteria.
Checklist checklist_for(const modules::Module& module);

}  // namespace lcdqa::inspection
