#pragma once

#include <nlohmann/json_fwd.hpp>

#include "db/audit/audit.hpp"
#include "db/results/reviews.hpp"
#include "db/units/checklists.hpp"

namespace lcdqa::app::cli {

// The parts that the documents of "db", "history" and "review" share.

nlohmann::ordered_json record_json(const db::AuditEntry& entry);
nlohmann::ordered_json record_json(const db::ChecklistEntry& entry);
nlohmann::ordered_json record_json(const db::ResultRow& row);
nlohmann::ordered_json record_json(const db::Review& review);

template <typename Record, typename Json = nlohmann::ordered_json>
Json records_json(const std::vector<Record>& records) {
    Json list = Json::array();
    for (const Record& record : records) {
        list.push_back(record_json(record));
    }
    return list;
}

}  // namespace lcdqa::app::cli
