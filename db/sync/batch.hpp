#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "db/database.hpp"

/// The audit trail lists every record of a station in order, so a stretch of it says what to upload.
namespace lcdqa::db::sync {

struct TrailEntry {
    std::int64_t seq = 0;
    std::string hash;
};

/// The last entry at or before `seq`; empty when there is none.
std::optional<TrailEntry> trail_entry_at(Database& database, std::int64_t seq);

struct TableRows {
    std::string table;    ///< In data/sql/factory-1.sql.
    std::string columns;  ///< As an INSERT lists them.
    std::string json;     ///< An array of objects, by column name.
};

struct Batch {
    TrailEntry last;
    int entries = 0;
    std::vector<TableRows> tables;  ///< Those with rows, each after the ones that it refers to.
    std::string changed_lots;       ///< As TableRows::json, with the column `name`.
};

/// The next few entries after `seq`, and the records that they seal. It has no entries when there are no more.
Batch read_batch(Database& database, std::int64_t seq);

/// PostgreSQL takes neither zero bytes nor broken UTF-8, and one such text must not hold up all that follow it.
std::string uploadable_text(std::string_view text);

}  // namespace lcdqa::db::sync
