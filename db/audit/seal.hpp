#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "db/audit/audit.hpp"

namespace lcdqa::db {

/// One link of the audit trail. Stored files depend on how these digests are made, so that never changes.
struct Link {
    std::int64_t seq = 0;
    common::Timestamp at;
    AuditEvent event;
    std::string sealed_table;  ///< Empty when it seals no row.
    std::int64_t sealed_row = 0;
    std::string digest;
};

/// The first link follows the digest of the database's id.
std::string link_hash(const std::string& previous_hash, const Link& link);

/// Of a row of a sealed table, with its parts. Empty when there is no such row.
std::optional<std::string> row_digest(Database& database, std::string_view table, std::int64_t row);

/// How many links were ever added, which SQLite counts apart from the rows.
std::int64_t links_added(Database& database);

}  // namespace lcdqa::db
