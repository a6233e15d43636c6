#include "db/sqlite/migration.hpp"

#include <fmt/core.h>

#include "common/digest.hpp"
#include "db/maintenance/backup.hpp"
#include "db/sqlite/connection.hpp"
#include "db/sqlite/query.hpp"
#include "db/sqlite/schema.hpp"

namespace lcdqa::db {
namespace {

void make_append_only(Connection& connection, std::string_view table) {
    for (const std::string_view change : {"update", "delete"}) {
        connection.execute(fmt::format(
            "CREATE TRIGGER IF NOT EXISTS {0}_no_{1} BEFORE {1} ON {0} BEGIN SELECT RAISE(ABORT, 'append-only'); END",
            table, change));
    }
}

}  // namespace

int schema_version(Database& database) {
    Query version(database, "PRAGMA user_version");
    version.next();
    return version.count(0);
}

std::optional<std::filesystem::path> migrate(Database& database, std::span<const std::string_view> steps) {
    const int latest = static_cast<int>(steps.size());
    const int found = schema_version(database);
    if (found >= latest) {
        return std::nullopt;
    }
    std::optional<std::filesystem::path> copy;
    if (found > 0) {
        copy = fmt::format("{}.v{}.backup", database.file().string(), found);
        backup(database, *copy);
    }
    Connection& connection = database.connection();
    connection.write([&] {
        // Another program may have been quicker.
        const int version = schema_version(database);
        if (version >= latest) {
            return;
        }
        for (const std::string_view step : steps.subspan(version)) {
            connection.execute(std::string(step));
        }
        if (version == 0) {
            Query(database, "INSERT INTO identity (id) VALUES (?)", common::random_uuid()).run();
        }
        make_append_only(connection, "identity");
        make_append_only(connection, "audit");
        for (const SealedTable& table : sealed_tables()) {
            make_append_only(connection, table.name);
            for (const std::string_view part : table.parts) {
                make_append_only(connection, part);
            }
        }
        connection.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", application_id, latest));
    });
    connection.use_write_ahead_log();
    return copy;
}

}  // namespace lcdqa::db
