#pragma once

#include <boost/test/unit_test.hpp>

#include "db/audit/audit.hpp"
#include "tests/app/gui/window_driver.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::testing {

inline boost::test_tools::predicate_result says(const WindowDriver& driver, const char* widget, std::string_view part) {
    const std::string text = driver.text(widget);
    boost::test_tools::predicate_result result(contains(text, part));
    result.message() << widget << " says \"" << text << '"';
    return result;
}

/// Who last did it, by the audit trail; empty when nobody has.
inline std::string who_did(const WindowDriver& driver, std::string_view action) {
    db::Database records = driver.records();
    for (const db::AuditEntry& entry : db::audit_trail(records, "", 100)) {
        if (entry.event.action == action) {
            return entry.event.who;
        }
    }
    return "";
}

}  // namespace lcdqa::testing
