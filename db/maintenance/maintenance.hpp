#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "common/error.hpp"
#include "common/message/say.hpp"
#include "db/database.hpp"

namespace lcdqa::db {

/// SQLite cannot make sense of the file.
class DamagedDatabase : public common::StationFault {
public:
    explicit DamagedDatabase(common::Message cause)
        : StationFault(common::FaultKind::storage, std::move(cause),
                       say<"keep a copy of it, and restore the last backup", "请保留一份副本，然后恢复最近的备份">()) {}
};

struct Verification {
    std::int64_t entries = 0;
    std::int64_t results = 0;
    std::string head;
    std::int64_t problem_count = 0;
    std::vector<std::string> problems;  ///< The first 100.
};

/// Checks the file's structure, the audit chain, and every sealed row, image and source against its digest.
/// `earlier_head`, if given, must be the hash of some entry.
Verification verify(Database& database, const std::string& earlier_head = "");

/// A consistent copy, made while others write. It appears whole or not at all, and replaces only an earlier copy of
/// the same database.
void backup(Database& database, const std::filesystem::path& destination);

/// Removes the pictures and crops of results older than `keep_days`, except those that await review, and returns how
/// many. 0 days keeps everything. It is quick when there is nothing to remove.
std::int64_t prune_images(Database& database, int keep_days, const std::string& who);

}  // namespace lcdqa::db
