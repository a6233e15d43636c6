#include <fmt/core.h>

#include "common/digest.hpp"
#include "db/audit/seal.hpp"
#include "db/maintenance/verify.hpp"
#include "db/sqlite/damage.hpp"
#include "db/sqlite/query.hpp"
#include "db/sqlite/schema.hpp"

namespace lcdqa::db {
namespace {

void note_problem(Verification& found, std::string problem) {
    constexpr std::size_t most_listed = 100;
    ++found.problem_count;
    if (found.problems.size() < most_listed) {
        found.problems.push_back(std::move(problem));
    }
}

void check_structure(Database& database, Verification& found) {
    for (Query line(database, "PRAGMA integrity_check"); line.next();) {
        if (line.text(0) != "ok") {
            note_problem(found, "the file is damaged: " + line.text(0));
        }
    }
    Query orphans(database, R"(SELECT "table", parent, count(*) FROM pragma_foreign_key_check GROUP BY 1, 2)");
    while (orphans.next()) {
        note_problem(found, fmt::format("{}: {} of its rows refer to {} that are gone", orphans.text(0),
                                        orphans.integer(2), orphans.text(1)));
    }
}

void check_sealed_row(Database& database, const Link& link, Verification& found) {
    const std::optional<std::string> digest = row_digest(database, link.sealed_table, link.sealed_row);
    if (digest != link.digest) {
        note_problem(found,
                     fmt::format(R"(the {} record of "{}", stored on {} (entry {}), has been {})", link.event.action,
                                 link.event.subject, link.at.local_minute(), link.seq, digest ? "changed" : "removed"));
    }
}

void note_missing_entries(Verification& found, std::int64_t first, std::int64_t last) {
    if (first <= last) {
        note_problem(found, first == last ? fmt::format("audit entry {} has been removed", first)
                                          : fmt::format("audit entries {} to {} have been removed", first, last));
    }
}

void check_chain(Database& database, const std::string& earlier_head, Verification& found) {
    found.head = common::sha256_hex(database.id());
    bool met_earlier_head = earlier_head.empty() || earlier_head == found.head;
    std::int64_t next = 1;
    Query row(database,
              "SELECT seq, at_ms, offset_minutes, who, action, subject, detail, sealed_table, sealed_row, digest, hash"
              " FROM audit ORDER BY seq");
    while (row.next()) {
        const Link link{row.integer(0), row.time(1),    {row.text(3), row.text(4), row.text(5), row.text(6)},
                        row.text(7),    row.integer(8), row.text(9)};
        const std::string hash = row.text(10);
        if (link.seq > next) {
            note_missing_entries(found, next, link.seq - 1);
        } else if (link_hash(found.head, link) != hash) {
            note_problem(found, fmt::format(R"(audit entry {} ({} of "{}"), or the one before it, has been changed)",
                                            link.seq, link.event.action, link.event.subject));
        }
        if (!link.sealed_table.empty()) {
            check_sealed_row(database, link, found);
        }
        met_earlier_head = met_earlier_head || hash == earlier_head;
        found.head = hash;
        found.results += link.sealed_table == "results" ? 1 : 0;
        ++found.entries;
        next = link.seq + 1;
    }
    note_missing_entries(found, next, links_added(database));
    if (!met_earlier_head) {
        note_problem(found, fmt::format("no entry has the hash {}: the trail has been cut short or rewritten, or this "
                                        "is another database",
                                        earlier_head));
    }
}

void check_for_unsealed_rows(Database& database, Verification& found) {
    for (const SealedTable& table : sealed_tables()) {
        Query row(database,
                  fmt::format("SELECT rowid, {} FROM {} WHERE rowid NOT IN"
                              " (SELECT sealed_row FROM audit WHERE sealed_table = ?)",
                              table.name == "results" ? "' (\"' || serial || '\")'" : "''", table.name),
                  table.name);
        while (row.next()) {
            note_problem(
                found, fmt::format("{}: row {}{} is not on the audit trail", table.name, row.integer(0), row.text(1)));
        }
    }
}

void check_images(Database& database, Verification& found) {
    Query row(database,
              "SELECT r.serial, p.digest, i.bytes, r.started_ms < (SELECT max(before_ms) FROM prunings)"
              " FROM pictures p CROSS JOIN results r ON r.seq = p.owner"
              " LEFT JOIN images i ON i.owner = p.owner AND i.position = p.position");
    while (row.next()) {
        if (row.is_null(2) ? !row.flag(3) : common::sha256_hex(row.text(2)) != row.text(1)) {
            note_problem(found, fmt::format(R"(an image of "{}" has been {})", row.text(0),
                                            row.is_null(2) ? "removed, and not by retention" : "changed"));
        }
    }
}

}  // namespace

Verification verify(Database& database, const std::string& earlier_head) {
    Verification found;
    const auto attempt = [&](const std::function<void()>& check) {
        try {
            database.read(check);
        } catch (const DamagedDatabase& damage) {
            note_problem(found, damage.cause());
        }
    };
    attempt([&] { check_chain(database, common::lower_case(earlier_head), found); });
    attempt([&] { check_for_unsealed_rows(database, found); });
    attempt([&] { check_images(database, found); });
    attempt([&] { check_structure(database, found); });
    return found;
}

}  // namespace lcdqa::db
