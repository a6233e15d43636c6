#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/timestamp.hpp"
#include "db/database.hpp"

namespace lcdqa::db {

/// Who decided, and why. Functions that take one refuse an empty name or reason.
struct Signature {
    std::string who;
    std::string reason;
};

struct Signed {
    std::string who;
    std::string reason;
    common::Timestamp at;
};

void require_signature(const Signature& signature);

struct AuditEvent {
    std::string who;
    std::string action;   ///< "result", "review", "report-issued" ...
    std::string subject;  ///< The serial, lot, module or report.
    std::string detail;
};

struct AuditEntry {
    std::int64_t seq = 0;
    common::Timestamp at;
    AuditEvent event;
    std::string hash;
};

/// Adds to the hash-chained trail.
void append_audit(Database& database, const AuditEvent& event);
/// The same, with the digest of a row just inserted into one of schema.hpp's sealed tables, so that verify() finds
/// any later change to it. Every row of those tables needs this, in the transaction that inserts it.
void append_audit(Database& database, const AuditEvent& event, std::string_view table, std::int64_t row);

/// Newest first, without the entries of results. An empty subject is any.
std::vector<AuditEntry> audit_trail(Database& database, const std::string& subject, int limit, int offset = 0);
/// The last entry's hash. Kept elsewhere, it vouches for everything before it.
std::string audit_head(Database& database);

}  // namespace lcdqa::db
