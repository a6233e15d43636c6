#include "db/sync/sync.hpp"

#include <condition_variable>
#include <limits>
#include <mutex>

#include <fmt/core.h>

#include "common/files.hpp"
#include "common/paths.hpp"
#include "db/lots/lot_summary.hpp"
#include "db/sqlite/schema.hpp"
#include "db/sync/batch.hpp"

namespace lcdqa::db::sync {
namespace {

constexpr int factory_format = 1;

std::string first_answer(Server& server, const std::string& sql) {
    const Answer answer = server.run(sql);
    return answer.rows.empty() ? "" : answer.rows.front().front();
}

void prepare_factory_tables(Server& server) {
    if (const std::string encoding = first_answer(server, "SHOW server_encoding"); encoding != "UTF8") {
        throw common::InputError(
            fmt::format("{} is in {}, which cannot hold every name: create it with ENCODING 'UTF8'",
                        server.description(), encoding));
    }
    // A station that drops off the network in mid-batch must not hold its locks for ever.
    server.run(
        "SET idle_in_transaction_session_timeout = '5min'; SET default_transaction_isolation = 'read committed'");
    // Stations that start together take turns, and the first makes the tables.
    server.run(fmt::format("BEGIN; SELECT pg_advisory_xact_lock({})", application_id));
    if (first_answer(server, "SELECT 1 FROM pg_tables WHERE schemaname = 'lcdqa' AND tablename = 'format'").empty()) {
        server.run(common::read_text(common::built_in_data_folder() / "sql" / "factory-1.sql", common::mebibyte));
    }
    const std::string format = first_answer(server, "SELECT version FROM lcdqa.format");
    server.run("COMMIT");
    if (common::parse_integer(format) != factory_format) {
        throw common::InputError(fmt::format("{} has tables of format {}, and this lcdqa writes format {}: upgrade it",
                                             server.description(), format, factory_format));
    }
}

/// Uploads over one connection, and adds what is committed to a total.
class Uploader {
public:
    Uploader(Database& database, const ServerSettings& settings, Uploaded& total)
        : database_(database), server_(connect(settings)), total_(total) {
        total_.server = server_->description();
        prepare_factory_tables(*server_);
    }

    void catch_up() {
        for (Batch batch = read_batch(database_, resume_point()); batch.entries > 0;
             batch = read_batch(database_, batch.last.seq)) {
            send(batch);
        }
        const Answer stale = server_->run(
            "SELECT name, changed FROM lcdqa.lots WHERE database_id = $1 AND summarised IS DISTINCT FROM changed",
            {database_.id()});
        for (const std::vector<std::string>& lot : stale.rows) {
            summarise(lot[0], lot[1]);
        }
    }

private:
    bool server_has(std::int64_t seq) {
        const std::optional<TrailEntry> entry = trail_entry_at(database_, seq);
        return !entry || !server_
                              ->run("SELECT 1 FROM lcdqa.audit WHERE database_id = $1 AND hash = $2",
                                    {database_.id(), entry->hash})
                              .rows.empty();
    }

    /// The trail is a hash chain that is sent in order, so the server has all of it up to some entry. Searching for
    /// that entry stays right when either side was restored from a backup, where a stored count would skip records.
    std::int64_t resume_point() {
        std::int64_t absent =
            trail_entry_at(database_, std::numeric_limits<std::int64_t>::max()).value_or(TrailEntry()).seq;
        if (server_has(absent)) {
            return absent;
        }
        std::int64_t present = 0;
        while (absent - present > 1) {
            const std::int64_t middle = present + (absent - present) / 2;
            (server_has(middle) ? present : absent) = middle;
        }
        return present;
    }

    void send(const Batch& batch) {
        Uploaded added;
        server_->run("BEGIN");
        for (const TableRows& rows : batch.tables) {
            const Answer answer = server_->run(
                fmt::format("INSERT INTO lcdqa.{0} ({1}) SELECT {1} FROM json_populate_recordset(NULL::lcdqa.{0}, $1) "
                            "ON CONFLICT DO NOTHING",
                            rows.table, rows.columns),
                {rows.json});
            added.results += rows.table == "results" ? answer.changed : 0;
            added.entries += rows.table == "audit" ? answer.changed : 0;
        }
        if (!batch.changed_lots.empty()) {
            server_->run(
                "INSERT INTO lcdqa.lots (database_id, name, changed) "
                "SELECT database_id, name, $2 FROM json_populate_recordset(NULL::lcdqa.lots, $1) "
                "ON CONFLICT (database_id, name) DO UPDATE SET changed = excluded.changed",
                {batch.changed_lots, batch.last.hash});
        }
        server_->run("COMMIT");
        total_.results += added.results;
        total_.entries += added.entries;
    }

    /// The status is the station's own, so that the sampling rules are written once.
    void summarise(const std::string& name, const std::string& changed) {
        if (!find_lot(database_, name)) {
            return;  // From a copy of this file that has gone its own way.
        }
        const LotSummary summary = lot_summary(database_, name);
        const Lot& lot = summary.lot;
        server_->run(
            "UPDATE lcdqa.lots SET summarised = $3, module = $4, simulated = $5, started = $6, submission = $7, "
            "size = nullif($8, 0), sample_size = nullif($9, 0), status = $10, why = $11 "
            "WHERE database_id = $1 AND name = $2",
            {database_.id(), name, changed, uploadable_text(lot.module), lot.simulated ? "true" : "false",
             common::Timestamp{lot.started.unix_ms, 0}.iso(), std::to_string(lot.submission),
             std::to_string(lot.plan ? lot.plan->size : 0), std::to_string(lot.plan ? lot.plan->sample_size() : 0),
             common::name_of(summary.status), uploadable_text(summary.why)});
    }

    Database& database_;
    std::unique_ptr<Server> server_;
    Uploaded& total_;
};

void rest_between_rounds(std::chrono::milliseconds time, const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, stop, time, [] { return false; });
}

}  // namespace

Uploaded upload(Database& database, const ServerSettings& settings) {
    Uploaded total;
    Uploader(database, settings, total).catch_up();
    return total;
}

Uploaded follow(Database& database, const ServerSettings& settings, const Following& following) {
    Uploaded total;
    Uploaded told;
    std::optional<Uploader> uploader;
    std::string last_fault;
    for (; !settings.stop.stop_requested(); rest_between_rounds(following.interval, settings.stop)) {
        try {
            const bool fresh = !uploader;
            if (fresh) {
                uploader.emplace(database, settings, total);
            }
            uploader->catch_up();
            if (following.uploaded && (fresh || total.entries > told.entries)) {
                following.uploaded({total.server, total.results - told.results, total.entries - told.entries});
            }
            told = total;
            last_fault.clear();
        } catch (const common::StationFault& fault) {
            uploader.reset();
            if (following.failed && fault.kind() != common::FaultKind::stopped && fault.what() != last_fault) {
                following.failed(fault);
            }
            last_fault = fault.what();
        }
    }
    return total;
}

}  // namespace lcdqa::db::sync
