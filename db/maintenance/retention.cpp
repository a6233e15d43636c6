#include <fmt/core.h>

#include "db/audit/audit.hpp"
#include "db/maintenance/retention.hpp"
#include "db/sqlite/query.hpp"

namespace lcdqa::db {
namespace {

/// One batch, so that no other writer waits long.
constexpr std::string_view expired_images =
    "SELECT rowid FROM images i INDEXED BY images_by_age WHERE started_ms < ? AND NOT EXISTS"
    " (SELECT 1 FROM results WHERE seq = i.owner AND verdict = 'review'"
    "  AND NOT EXISTS (SELECT 1 FROM reviews WHERE result = i.owner)) LIMIT 200";

}  // namespace

std::int64_t prune_images(Database& database, int keep_days, const std::string& who) {
    constexpr std::int64_t day_ms = 86'400'000;
    // Whole days, so that a busy line adds one entry a day to the trail and not one a unit.
    const common::Timestamp before{(common::Timestamp::now().unix_ms / day_ms - keep_days) * day_ms, 0};
    std::int64_t removed = 0;
    while (keep_days > 0 && Query(database, expired_images, before.unix_ms).next()) {
        database.write([&] {
            if (!Query(database, "SELECT 1 FROM prunings WHERE before_ms >= ?", before.unix_ms).next()) {
                const std::int64_t row =
                    Query(database, "INSERT INTO prunings (before_ms) VALUES (?)", before.unix_ms).run();
                const std::string detail = fmt::format("from before {} (kept {} days)", before.local_date(), keep_days);
                append_audit(database, {who, "images-removed", "images", detail}, "prunings", row);
            }
            Query gone(database, fmt::format("DELETE FROM images WHERE rowid IN ({}) RETURNING 1", expired_images),
                       before.unix_ms);
            while (gone.next()) {
                ++removed;
            }
        });
    }
    return removed;
}

}  // namespace lcdqa::db
