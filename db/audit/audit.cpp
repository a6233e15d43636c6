#include "db/audit/audit.hpp"

#include "common/digest.hpp"
#include "common/message/say.hpp"
#include "db/audit/seal.hpp"
#include "db/results/store.hpp"
#include "db/sqlite/query.hpp"

namespace lcdqa::db {
namespace {

void append_link(Database& database, Link link) {
    link.seq = links_added(database) + 1;
    link.at = common::Timestamp::now();
    Query(database,
          "INSERT INTO audit (seq, at_ms, offset_minutes, who, action, subject, detail,"
          " sealed_table, sealed_row, digest, hash)"
          " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
          link.seq, link.at, link.event.who, link.event.action, link.event.subject, link.event.detail,
          link.sealed_table, link.sealed_row, link.digest, link_hash(audit_head(database), link))
        .run();
}

}  // namespace

void require_signature(const Signature& signature) {
    if (common::trimmed(signature.who).empty()) {
        throw common::InputError(say<"this goes on the record, so it needs the name of who decides",
                                     "此操作将记录在案，需要填写决定人的姓名">());
    }
    require_name(signature.who, say<"the name of who decides", "决定人的姓名">());
    if (common::trimmed(signature.reason).empty()) {
        throw common::InputError(
            say<"this goes on the record, so it needs a reason", "此操作将记录在案，需要填写原因">());
    }
    require_text(signature.reason, say<"the reason", "原因">());
}

void append_audit(Database& database, const AuditEvent& event) {
    database.write([&] { append_link(database, {.event = event}); });
}

void append_audit(Database& database, const AuditEvent& event, std::string_view table, std::int64_t row) {
    database.write([&] {
        const std::optional<std::string> digest = row_digest(database, table, row);
        if (!digest) {
            throw std::logic_error("there is no such row to seal in " + std::string(table));
        }
        append_link(database,
                    {.event = event, .sealed_table = std::string(table), .sealed_row = row, .digest = *digest});
    });
}

std::vector<AuditEntry> audit_trail(Database& database, const std::string& subject, int limit, int offset) {
    Query row(database,
              "SELECT seq, at_ms, offset_minutes, who, action, subject, detail, hash FROM audit INDEXED BY audit_events"
              " WHERE action <> 'result' AND ? IN ('', subject) ORDER BY seq DESC LIMIT ? OFFSET ?",
              subject, limit, offset);
    std::vector<AuditEntry> entries;
    while (row.next()) {
        entries.push_back(
            {row.integer(0), row.time(1), {row.text(3), row.text(4), row.text(5), row.text(6)}, row.text(7)});
    }
    return entries;
}

std::string audit_head(Database& database) {
    Query last(database, "SELECT hash FROM audit ORDER BY seq DESC LIMIT 1");
    return last.next() ? last.text(0) : common::sha256_hex(database.id());
}

}  // namespace lcdqa::db
