#pragma once

#include <cstdint>
#include <string>

#include "db/database.hpp"

namespace lcdqa::db {

/// Removes the pictures and crops of results older than `keep_days`, except those that await review, and returns how
/// many. 0 days keeps everything. It is quick when there is nothing to remove.
std::int64_t prune_images(Database& database, int keep_days, const std::string& who);

}  // namespace lcdqa::db
