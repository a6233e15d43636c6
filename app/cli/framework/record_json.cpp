#include "app/cli/framework/record_json.hpp"

#include <nlohmann/json.hpp>

#include "inspection/result_json.hpp"

namespace lcdqa::app::cli {

nlohmann::ordered_json record_json(const db::AuditEntry& entry) {
    return {{"entry", entry.seq},
            {"at", entry.at.iso()},
            {"who", entry.event.who},
            {"action", entry.event.action},
            {"subject", entry.event.subject},
            {"detail", entry.event.detail},
            {"hash", entry.hash}};
}

nlohmann::ordered_json record_json(const db::ChecklistEntry& entry) {
    return {{"lot", entry.lot},
            {"who", entry.by.who},
            {"reason", entry.by.reason},
            {"at", entry.by.at.iso()},
            {"findings", inspection::findings_json(entry.findings)}};
}

nlohmann::ordered_json record_json(const db::ResultRow& row) {
    return {{"id", row.id},
            {"module", row.module},
            {"serial", row.serial},
            {"lot", row.lot},
            {"verdict", common::name_of(row.verdict)},
            {"simulated", row.simulated},
            {"retest", row.retest},
            {"started", row.started.iso()},
            {"reason", row.reason}};
}

nlohmann::ordered_json record_json(const db::Review& review) {
    return {{"result", review.result_id},  {"verdict", common::name_of(review.verdict)},
            {"major", review.major},       {"minor", review.minor},
            {"overrule", review.overrule}, {"who", review.by.who},
            {"reason", review.by.reason},  {"at", review.by.at.iso()}};
}

}  // namespace lcdqa::app::cli
