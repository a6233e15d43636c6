#include <sqlite3.h>

#include "common/files.hpp"
#include "common/message/say.hpp"
#include "db/maintenance/backup.hpp"
#include "db/sqlite/connection.hpp"
#include "db/sqlite/query.hpp"

namespace lcdqa::db {
namespace {

/// An earlier copy ends on a link that the database has too. One that has gone its own way holds other records.
bool is_earlier_copy(Database& database, const std::filesystem::path& file) {
    std::error_code error;
    if (std::filesystem::exists(file.string() + "-wal", error)) {
        return false;
    }
    try {
        Connection copy(file);
        if (copy.header().empty()) {
            return true;
        }
        Query identity(copy, "SELECT id FROM identity");
        if (!identity.next() || !Query(database, "SELECT 1 FROM identity WHERE id = ?", identity.text(0)).next()) {
            return false;
        }
        Query last(copy, "SELECT seq, hash FROM audit ORDER BY seq DESC LIMIT 1");
        return !last.next() ||
               Query(database, "SELECT 1 FROM audit WHERE seq = ? AND hash = ?", last.integer(0), last.text(1)).next();
    } catch (const common::StationFault&) {
        return false;
    }
}

void require_replaceable(Database& database, const std::filesystem::path& destination) {
    std::error_code error;
    const std::filesystem::path place =
        std::filesystem::weakly_canonical(std::filesystem::absolute(destination), error);
    for (const char* suffix : {"", "-wal", "-shm", "-journal", "-claims"}) {
        if (place == database.file().string() + suffix || std::filesystem::equivalent(place, database.file(), error)) {
            throw common::InputError(
                say<"{}: that is the database itself: name another file", "{}：这是数据库本身：请指定其他文件">(
                    destination.string()));
        }
    }
    if (std::filesystem::is_regular_file(place, error) && !is_earlier_copy(database, place)) {
        throw common::InputError(
            say<"{}: it exists, and is in use or no earlier copy of this database: name another file",
                "{}：该文件已存在，且正在使用或不是本数据库的旧备份：请指定其他文件">(destination.string()));
    }
}

void copy_pages(Connection& from, Connection& to) {
    sqlite3_backup* copying = sqlite3_backup_init(to.handle(), "main", from.handle(), "main");
    if (copying == nullptr) {
        to.fail(sqlite3_errcode(to.handle()));
    }
    // All in one step, which reads one snapshot. Smaller steps start again whenever another program writes.
    const int code = sqlite3_backup_step(copying, -1);
    sqlite3_backup_finish(copying);
    if (code != SQLITE_DONE) {
        (code == SQLITE_BUSY || code == SQLITE_CORRUPT ? from : to).fail(code);
    }
}

}  // namespace

void backup(Database& database, const std::filesystem::path& destination) {
    require_replaceable(database, destination);
    common::AtomicFile output(destination);
    try {
        Connection copy(std::filesystem::absolute(output.temporary()));
        copy.execute("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
        copy_pages(database.connection(), copy);
        // Without a log the copy is one file, and can be read from a write-protected disk. The tests under way were
        // not cut off, so the copy must not store them as aborted.
        copy.execute("SELECT count(*) FROM identity; PRAGMA journal_mode = OFF; DELETE FROM running_tests");
    } catch (const common::StationFault& fault) {
        throw common::StationFault(
            fault.kind(), say<"{} was not written: {}", "未能写入 {}：{}">(destination.string(), fault.cause()),
            fault.remedy());
    }
    output.commit();
}

}  // namespace lcdqa::db
