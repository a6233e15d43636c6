#include "db/results/result_parts.hpp"

#include "common/digest.hpp"
#include "db/results/defect_extras.hpp"
#include "db/sqlite/query.hpp"

namespace lcdqa::db {
namespace {

void insert_defect(Database& database, std::int64_t seq, int position, const inspection::Defect& defect) {
    Query insert(database,
                 "INSERT INTO defects (owner, position, kind, item, class, outcome, cause, detail, rule,"
                 " elements, polarity, driven_only, x_px, y_px, x_mm, y_mm, diameter_mm,"
                 " diameter_uncertainty_mm, length_mm, length_uncertainty_mm, width_mm,"
                 " width_uncertainty_mm)"
                 " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 seq, position, defect.kind_name(), defect.item, defect.defect_class, defect.outcome, defect.cause,
                 defect.detail, defect.limit, extras_text(defect));
    const inspection::Mark mark = defect.mark.value_or(inspection::Mark{});
    const auto bind_of_mark = [&](auto value) { defect.mark ? insert.bind(value) : insert.bind(std::nullopt); };
    bind_of_mark(mark.polarity);
    bind_of_mark(mark.driven_only);
    for (const double coordinate : {mark.pixel.x, mark.pixel.y, mark.position.x.value, mark.position.y.value}) {
        bind_of_mark(coordinate);
    }
    for (const inspection::Extent& extent : {mark.diameter, mark.length, mark.width}) {
        bind_of_mark(extent.value.value);
        bind_of_mark(extent.uncertainty.value);
    }
    insert.run();
}

void insert_pictures(Database& database, std::int64_t seq, const inspection::UnitResult& result) {
    int position = 0;
    const auto insert = [&](std::string_view name, std::optional<std::size_t> defect, std::string_view bytes) {
        Query(database, "INSERT INTO pictures (owner, position, name, defect, digest) VALUES (?, ?, ?, ?, ?)", seq,
              position, name, defect, common::sha256_hex(bytes))
            .run();
        Query(database, "INSERT INTO images (owner, position, started_ms, bytes) VALUES (?, ?, ?, ?)", seq, position,
              result.started.unix_ms, Blob{bytes})
            .run();
        ++position;
    };
    for (const inspection::Picture& picture : result.pictures) {
        insert(picture.name, std::nullopt, picture.bytes);
    }
    for (std::size_t index = 0; index < result.defects.size(); ++index) {
        if (!result.defects[index].crop.empty()) {
            insert("", index, result.defects[index].crop);
        }
    }
}

void load_defects(Database& database, std::int64_t seq, inspection::UnitResult& result) {
    Query row(
        database,
        "SELECT kind, item, class, outcome, elements, cause, detail, rule, polarity, driven_only, x_px, y_px, x_mm,"
        " y_mm, diameter_mm, diameter_uncertainty_mm, length_mm, length_uncertainty_mm, width_mm,"
        " width_uncertainty_mm FROM defects WHERE owner = ? ORDER BY position",
        seq);
    const auto mm = [&](int column) { return common::Millimetres(row.number(column)); };
    while (row.next()) {
        inspection::Defect defect{.kind = row.named_or(0, inspection::DefectKind::unlisted),
                                  .item = row.count(1),
                                  .defect_class = row.named<inspection::DefectClass>(2),
                                  .outcome = row.named<inspection::Outcome>(3),
                                  .cause = row.named_or(5, inspection::Cause::unknown),
                                  .detail = row.text(6),
                                  .limit = row.text(7)};
        if (!row.is_null(8)) {
            defect.mark = {.polarity = row.named<inspection::MarkPolarity>(8),
                           .driven_only = row.flag(9),
                           .pixel = {row.number(10), row.number(11)},
                           .position = {mm(12), mm(13)},
                           .diameter = {mm(14), mm(15)},
                           .length = {mm(16), mm(17)},
                           .width = {mm(18), mm(19)}};
        }
        if (defect.kind == inspection::DefectKind::unlisted) {
            defect.unlisted_kind = row.text(0);
        }
        read_extras(row.text(4), defect);
        result.defects.push_back(std::move(defect));
    }
}

void load_pictures(Database& database, std::int64_t seq, inspection::UnitResult& result) {
    Query row(database,
              "SELECT name, defect, bytes FROM pictures JOIN images USING (owner, position) WHERE owner = ?"
              " ORDER BY position",
              seq);
    while (row.next()) {
        if (row.is_null(1)) {
            result.pictures.push_back({row.text(0), row.text(2)});
        } else if (const auto defect = static_cast<std::size_t>(row.integer(1)); defect < result.defects.size()) {
            result.defects[defect].crop = row.text(2);
        }
    }
}

}  // namespace

void insert_parts(Database& database, std::int64_t seq, const inspection::UnitResult& result) {
    for (int position = 0; const inspection::Measurement& part : result.measurements) {
        Query(database,
              "INSERT INTO measurements (owner, position, name, value, unit, min, max, uncertainty,"
              " outcome, note)"
              " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
              seq, position++, part.name, part.value, part.unit, part.min, part.max, part.uncertainty, part.outcome,
              part.note)
            .run();
    }
    for (int position = 0; const inspection::Defect& defect : result.defects) {
        insert_defect(database, seq, position++, defect);
    }
    for (int position = 0; const inspection::Step& step : result.steps) {
        Query(database,
              "INSERT INTO steps (owner, position, name, outcome, time_ns, note)"
              " VALUES (?, ?, ?, ?, ?, ?)",
              seq, position++, step.name, step.outcome, std::chrono::nanoseconds(step.time).count(), step.note)
            .run();
    }
    insert_pictures(database, seq, result);
}

void load_parts(Database& database, std::int64_t seq, Detail detail, inspection::UnitResult& result) {
    Query value(database,
                "SELECT name, value, unit, min, max, uncertainty, outcome, note FROM measurements WHERE owner = ?"
                " ORDER BY position",
                seq);
    while (value.next()) {
        result.measurements.push_back({value.text(0), value.optional_number(1), value.text(2), value.optional_number(3),
                                       value.optional_number(4), value.number(5), value.named<inspection::Outcome>(6),
                                       value.text(7)});
    }
    load_defects(database, seq, result);
    Query step(database, "SELECT name, outcome, time_ns, note FROM steps WHERE owner = ? ORDER BY position", seq);
    while (step.next()) {
        result.steps.push_back({step.text(0), step.named<inspection::Outcome>(1),
                                std::chrono::nanoseconds(step.integer(2)), step.text(3)});
    }
    if (detail == Detail::everything) {
        load_pictures(database, seq, result);
    }
}

}  // namespace lcdqa::db
