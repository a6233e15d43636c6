#include "db/sync/batch.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "db/sqlite/query.hpp"

namespace lcdqa::db::sync {
namespace {

constexpr int most_batch_entries = 200;
constexpr int most_batch_defects = 20'000;

/// How one of the server's tables is filled. `a` is the audit entry, and `r` the row of `sealed` that it seals.
struct Upload {
    std::string_view table;
    std::string_view sealed;
    std::string_view joins;
    /// Each is ALIAS.COLUMN, with NAME= before it where the server's name differs. A column that ends in _ms is a
    /// moment, and one marked with ~ is a real number.
    std::string_view columns;
    bool has_database_id = false;  ///< Whether the table also says which station's database a row came from.
};

constexpr std::array<Upload, 9> uploads{{
    {"audit", "", "", "a.hash a.seq at=a.at_ms a.offset_minutes a.who a.action a.subject a.detail", true},
    {"sources", "sources", "", "r.digest r.text"},
    {"results", "results",
     "LEFT JOIN sources m ON m.id = r.module_source LEFT JOIN sources c ON c.id = r.criteria_source",
     "r.id a.seq r.module r.serial r.lot r.submission r.verdict r.reason r.simulated r.purpose r.plan r.station "
     "r.fixture r.operator started=r.started_ms r.offset_minutes r.software_version r.calibration r.reference "
     "r.cycle_ns r.floor_ns r.frames r.fault_kind r.fault_cause r.fault_remedy module_source=m.digest "
     "criteria_source=c.digest",
     true},
    {"measurements", "results", "CROSS JOIN measurements p ON p.owner = r.seq",
     "result_id=r.id p.position p.name ~p.value p.unit ~p.min ~p.max ~p.uncertainty p.outcome p.note"},
    {"defects", "results", "CROSS JOIN defects p ON p.owner = r.seq",
     "result_id=r.id p.position p.kind p.item p.class p.outcome p.cause p.detail p.rule p.elements p.polarity "
     "~p.x_mm ~p.y_mm ~p.diameter_mm ~p.diameter_uncertainty_mm ~p.length_mm ~p.length_uncertainty_mm ~p.width_mm "
     "~p.width_uncertainty_mm"},
    {"steps", "results", "CROSS JOIN steps p ON p.owner = r.seq",
     "result_id=r.id p.position p.name p.outcome p.time_ns p.note"},
    {"reviews", "reviews", "CROSS JOIN results p ON p.seq = r.result",
     "id=a.hash a.seq result_id=p.id r.verdict r.overrule r.who r.reason at=r.at_ms"},
    {"checklists", "checklists", "CROSS JOIN lots l ON l.name = r.lot",
     "id=a.hash a.seq l.module l.simulated r.lot r.submission r.serial r.who r.reason at=r.at_ms", true},
    {"findings", "checklists", "CROSS JOIN findings p ON p.owner = r.id",
     "checklist_id=a.hash p.position p.check_id p.item p.class p.outcome p.text p.detail p.note"},
}};

/// The lot that an entry bears on, if any.
constexpr std::string_view changed_lots_sql = R"sql(
    SELECT DISTINCT lot FROM (SELECT CASE sealed_table
        WHEN 'results' THEN (SELECT lot FROM results WHERE seq = sealed_row)
        WHEN 'reviews' THEN (SELECT lot FROM reviews v JOIN results r ON r.seq = v.result WHERE v.id = sealed_row)
        WHEN 'lots' THEN (SELECT name FROM lots WHERE id = sealed_row)
        WHEN 'submissions' THEN (SELECT lot FROM submissions WHERE id = sealed_row)
        WHEN 'draws' THEN (SELECT lot FROM draws d JOIN submissions s ON s.id = d.submission WHERE d.id = sealed_row)
        WHEN 'withdrawals' THEN (SELECT lot FROM withdrawals WHERE id = sealed_row)
        WHEN 'checklists' THEN (SELECT lot FROM checklists WHERE id = sealed_row)
        WHEN 'waivers' THEN (SELECT lot FROM waivers WHERE id = sealed_row)
        END AS lot FROM audit WHERE seq > ? AND seq <= ?)
    WHERE lot IN (SELECT name FROM lots) ORDER BY lot)sql";

struct UploadColumn {
    std::string name;
    std::string source;
    bool real = false;
};

std::vector<UploadColumn> upload_columns(std::string_view list) {
    std::vector<UploadColumn> columns;
    for (std::string word : common::split(list, ' ')) {
        const bool real = std::erase(word, '~') > 0;
        const std::size_t equals = word.find('=');
        const bool renamed = equals != std::string::npos;
        columns.push_back({renamed ? word.substr(0, equals) : word.substr(word.find('.') + 1),
                           renamed ? word.substr(equals + 1) : word, real});
    }
    return columns;
}

std::string server_columns(const Upload& upload) {
    std::string names = upload.has_database_id ? "database_id" : "";
    for (const UploadColumn& column : upload_columns(upload.columns)) {
        names.append(names.empty() ? "" : ", ").append(column.name);
    }
    return names;
}

std::string json_text(std::string_view text) {
    std::string quoted = "\"";
    for (const char letter : uploadable_text(text)) {
        if (static_cast<unsigned char>(letter) < ' ' || letter == '"' || letter == '\\') {
            quoted += fmt::format("\\u{:04x}", static_cast<int>(letter));
        } else {
            quoted += letter;
        }
    }
    return quoted + '"';
}

/// The server reads each text as its column's type. SQLite would print a real with too few digits.
std::string json_value(const Query& row, int index, const UploadColumn& column) {
    if (row.is_null(index)) {
        return "null";
    }
    if (column.source.ends_with("_ms")) {
        return json_text(common::Timestamp{row.integer(index), 0}.iso());
    }
    return json_text(column.real ? fmt::format("{}", row.number(index)) : row.text(index));
}

/// Empty when there are no rows.
std::string json_rows(Query& rows, const std::vector<UploadColumn>& columns, const std::string& database_id) {
    const std::string opening = "{\"database_id\":" + json_text(database_id);
    std::string json;
    while (rows.next()) {
        json.append(json.empty() ? "[" : ",").append(opening);
        int index = 0;
        for (const UploadColumn& column : columns) {
            json.append(",\"").append(column.name).append("\":").append(json_value(rows, index++, column));
        }
        json += '}';
    }
    return json.empty() ? json : json + ']';
}

std::string read_upload(Database& database, const Upload& upload, std::int64_t after, std::int64_t last) {
    const std::vector<UploadColumn> columns = upload_columns(upload.columns);
    std::vector<std::string> sources(columns.size());
    std::ranges::transform(columns, sources.begin(), &UploadColumn::source);
    const std::string sealed =
        upload.sealed.empty()
            ? ""
            : fmt::format("CROSS JOIN {0} r ON a.sealed_table = '{0}' AND r.rowid = a.sealed_row", upload.sealed);
    // Stations that send the same rows do so in the same order, and so cannot deadlock.
    Query rows(database,
               fmt::format("SELECT {} FROM audit a {} {} WHERE a.seq > ? AND a.seq <= ? ORDER BY 1, 2",
                           common::join(sources, ", "), sealed, upload.joins),
               after, last);
    return json_rows(rows, columns, database.id());
}

/// Sets `last` and `entries`.
Batch next_stretch(Database& database, std::int64_t after) {
    Batch batch;
    Query entries(
        database,
        "SELECT seq, hash, (SELECT count(*) FROM defects WHERE sealed_table = 'results' AND owner = sealed_row) "
        "FROM audit WHERE seq > ? ORDER BY seq LIMIT ?",
        after, most_batch_entries);
    for (std::int64_t defects = 0; defects < most_batch_defects && entries.next(); ++batch.entries) {
        batch.last = {entries.integer(0), entries.text(1)};
        defects += entries.integer(2);
    }
    return batch;
}

}  // namespace

std::string uploadable_text(std::string_view text) {
    const bool sound = common::is_utf8(text);
    std::string kept;
    for (const char letter : text) {
        if (letter == 0 || (!sound && static_cast<unsigned char>(letter) >= 0x80)) {
            kept += "\uFFFD";
        } else {
            kept += letter;
        }
    }
    return kept;
}

std::optional<TrailEntry> trail_entry_at(Database& database, std::int64_t seq) {
    Query entry(database, "SELECT seq, hash FROM audit WHERE seq <= ? ORDER BY seq DESC LIMIT 1", seq);
    return entry.next() ? std::optional(TrailEntry{entry.integer(0), entry.text(1)}) : std::nullopt;
}

Batch read_batch(Database& database, std::int64_t seq) {
    Batch batch;
    database.read([&] {
        batch = next_stretch(database, seq);
        for (const Upload& upload : uploads) {
            if (std::string json = read_upload(database, upload, seq, batch.last.seq); !json.empty()) {
                batch.tables.push_back({std::string(upload.table), server_columns(upload), std::move(json)});
            }
        }
        Query lots(database, changed_lots_sql, seq, batch.last.seq);
        batch.changed_lots = json_rows(lots, {{"name", "lot"}}, database.id());
    });
    return batch;
}

}  // namespace lcdqa::db::sync
