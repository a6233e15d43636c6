#include "reports/pages/evidence.hpp"

#include <algorithm>

#include "common/message/say.hpp"
#include "inspection/criteria/item_numbers.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::reports {
namespace {

using inspection::UnitResult;
using inspection::Verdict;

UnitResult stored_result(db::Database& database, const std::string& id, db::Detail detail) {
    return db::load_result(database, id, detail).value();
}

/// Takes the module and the criteria as their files stood at the newest test that kept them.
void read_files_as_tested(db::Database& database, const std::string& module, Evidence& evidence) {
    for (auto record = evidence.records.rbegin(); record != evidence.records.rend(); ++record) {
        const UnitResult result = stored_result(database, record->result.id, db::Detail::everything);
        if (!result.module_source.empty()) {
            evidence.module =
                modules::parse_module(result.module_source, "the module file stored with " + result.serial);
            evidence.items = inspection::read_item_numbers(
                common::TomlTable::parse(result.criteria_source, "the criteria file stored with " + result.serial));
            return;
        }
    }
    evidence.module = modules::load_module(module);
}

bool is_overview(const inspection::Picture& picture) {
    return picture.name == overview_picture_name;
}

void attach_defect_pictures(db::Database& database, std::vector<TestRecord>& records) {
    std::vector<TestRecord*> marked;
    for (TestRecord& record : records) {
        if (std::ranges::any_of(record.result.defects,
                                [](const auto& defect) { return defect.mark || !defect.elements.empty(); })) {
            marked.push_back(&record);
        }
    }
    std::ranges::stable_partition(marked,
                                  [](const TestRecord* record) { return record->result.verdict != Verdict::pass; });
    marked.resize(std::min(marked.size(), most_report_crops));
    std::size_t overviews = 0;
    std::size_t crops = 0;
    for (TestRecord* record : marked) {
        UnitResult stored = stored_result(database, record->result.id, db::Detail::everything);
        const auto overview = std::ranges::find_if(stored.pictures, is_overview);
        if (stored.verdict != Verdict::pass && overview != stored.pictures.end() && overviews++ < most_pictured_units) {
            record->result.pictures.push_back(std::move(*overview));
        }
        for (const std::size_t index : listed_defects(stored)) {
            if (!stored.defects[index].crop.empty() && crops++ < most_report_crops) {
                record->result.defects[index].crop = std::move(stored.defects[index].crop);
            }
        }
    }
}

/// Of one sample: a good one where there is one.
void attach_pattern_pictures(db::Database& database, std::vector<TestRecord>& records) {
    constexpr int most_tries = 25;
    for (const bool good : {true, false}) {
        int tries = 0;
        for (TestRecord& record : records) {
            if ((record.result.verdict == Verdict::pass) != good || ++tries > most_tries) {
                continue;
            }
            UnitResult stored = stored_result(database, record.result.id, db::Detail::everything);
            std::erase_if(stored.pictures, is_overview);
            if (!stored.pictures.empty()) {
                std::ranges::move(stored.pictures, std::back_inserter(record.result.pictures));
                return;
            }
        }
    }
}

Evidence lot_evidence(db::Database& database, const db::ReportSubject& subject) {
    const bool approval = subject.kind == db::ReportKind::approval;
    Evidence evidence{.lot = db::lot_summary(database, subject.lot)};
    evidence.simulated = evidence.lot.lot.simulated;
    const std::size_t most = approval ? most_approval_samples : most_lot_units;
    if (evidence.lot.units.size() > most) {
        throw common::InputError(say<"lot {} has {} tested units and this report holds {}: use \"lcdqa export\"",
                                     "批次 {} 已测 {} 片，而此报告最多容纳 {} 片：请使用“lcdqa export”">(
            subject.lot, evidence.lot.units.size(), most));
    }
    for (const db::LotUnit& unit : evidence.lot.units) {
        evidence.records.push_back({.result = stored_result(database, unit.result_id, db::Detail::values),
                                    .review = unit.review,
                                    .checklist = unit.checklist,
                                    .verdict = unit.verdict});
    }
    read_files_as_tested(database, evidence.lot.lot.module, evidence);
    if (approval) {
        attach_defect_pictures(database, evidence.records);
        attach_pattern_pictures(database, evidence.records);
        for (const std::string& name : db::campaign_names(database, evidence.lot.lot.module)) {
            if (db::Campaign campaign = db::load_campaign(database, name); campaign.simulated == evidence.simulated) {
                evidence.campaigns.push_back(std::move(campaign));
            }
        }
    }
    return evidence;
}

Evidence unit_evidence(db::Database& database, const std::string& serial) {
    const std::vector<db::ResultRow> history = db::serial_history(database, serial);
    if (history.empty()) {
        throw common::InputError(say<"no test of the serial \"{}\" is stored in {}", "{1} 中没有序列号“{0}”的测试记录">(
            serial, database.file().string()));
    }
    Evidence evidence;
    for (const db::ResultRow& row : history) {
        const bool detailed = history.size() - evidence.records.size() <= most_detailed_tests;
        UnitResult result = stored_result(database, row.id, detailed ? db::Detail::everything : db::Detail::values);
        if (&row != &history.back()) {
            std::erase_if(result.pictures, std::not_fn(is_overview));
        }
        evidence.simulated = evidence.simulated || row.simulated;
        evidence.records.push_back(test_record(database, std::move(result)));
    }
    read_files_as_tested(database, history.back().module, evidence);
    return evidence;
}

}  // namespace

Evidence gather_evidence(db::Database& database, const db::ReportSubject& subject) {
    Evidence evidence;
    database.read([&] {
        evidence = subject.kind == db::ReportKind::unit ? unit_evidence(database, subject.serial)
                                                        : lot_evidence(database, subject);
    });
    return evidence;
}

}  // namespace lcdqa::reports
