#pragma once

#include <sqlite3.h>

#include <boost/test/unit_test.hpp>

#include "common/files.hpp"
#include "db/audit/audit.hpp"
#include "db/results/reviews.hpp"
#include "db/sqlite/query.hpp"
#include "tests/db/samples.hpp"

namespace lcdqa::testing {

/// Another program with the file open, such as the sqlite3 shell.
class Outsider {
public:
    explicit Outsider(const std::filesystem::path& file) { sqlite3_open(file.c_str(), &handle_); }
    Outsider(const Outsider&) = delete;
    Outsider& operator=(const Outsider&) = delete;
    ~Outsider() { sqlite3_close(handle_); }

    bool can(const std::string& sql) {
        return sqlite3_exec(handle_, sql.c_str(), nullptr, nullptr, nullptr) == SQLITE_OK;
    }
    void run(const std::string& sql) { BOOST_REQUIRE_MESSAGE(can(sql), sql << ": " << sqlite3_errmsg(handle_)); }
    void ignore_triggers() { sqlite3_db_config(handle_, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, nullptr); }
    void leave_the_log() { sqlite3_db_config(handle_, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr); }

private:
    sqlite3* handle_ = nullptr;
};

inline std::string file_bytes(const std::filesystem::path& file) {
    return common::read_file(file, 64 * common::mebibyte);
}

inline std::string single_value(db::Database& database, const std::string& sql) {
    db::Query row(database, sql);
    return row.next() ? row.text(0) : "";
}

inline std::string problems_of(db::Database& database, const std::string& head = "") {
    return common::join(db::verify(database, head).problems, "\n");
}

inline std::string fault_kind_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const common::StationFault& fault) {
        return common::name_of(fault.kind());
    }
    return "none";
}

struct ThreeUnits : NewRecords {
    ThreeUnits() {
        save(sample_result("A1", "L1"));
        const inspection::UnitResult doubtful =
            save(sample_result("A2", "L1", {sample_spot(inspection::Outcome::review)}));
        db::decide_review(database, {.result_id = doubtful.id, .signature = {"Li", "too large"}});
        save(sample_result("A3", "L1", {sample_missing_dot()}));
    }
};

}  // namespace lcdqa::testing
