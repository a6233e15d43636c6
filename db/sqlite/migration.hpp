#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string_view>

#include "db/database.hpp"

namespace lcdqa::db {

int schema_version(Database& database);

/// Runs, as one transaction, the steps that the file has not had. A file that holds anything is backed up first, and
/// is not changed if that fails. Returns the backup.
std::optional<std::filesystem::path> migrate(Database& database, std::span<const std::string_view> steps);

}  // namespace lcdqa::db
