#pragma once

#include <filesystem>

#include "db/database.hpp"

namespace lcdqa::db {

/// A consistent copy, made while others write. It appears whole or not at all, and replaces only an earlier copy of
/// the same database.
void backup(Database& database, const std::filesystem::path& destination);

}  // namespace lcdqa::db
