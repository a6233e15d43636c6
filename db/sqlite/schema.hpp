#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace lcdqa::db {

/// "LCDQ", in the file's header.
inline constexpr int application_id = 0x4C434451;

/// migrations()[N] takes the schema from version N to N + 1. A released one never changes, and a later one adds to
/// sealed tables only columns that are NULL in old rows, which keeps their digests.
std::span<const std::string_view> migrations();

/// An append-only table whose every row has its digest in the audit trail.
struct SealedTable {
    std::string_view name;
    /// Tables whose rows are part of that digest. Their key is (owner, position).
    std::vector<std::string_view> parts;
};
const std::vector<SealedTable>& sealed_tables();

}  // namespace lcdqa::db
