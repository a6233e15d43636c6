#pragma once

#include <cstdint>

#include "db/results/results.hpp"

namespace lcdqa::db {

/// A result's measurements, defects, steps and pictures. `seq` is the result's row.
void insert_parts(Database& database, std::int64_t seq, const inspection::UnitResult& result);
void load_parts(Database& database, std::int64_t seq, Detail detail, inspection::UnitResult& result);

}  // namespace lcdqa::db
