#include "db/sqlite/damage.hpp"

#include "common/message/say.hpp"

namespace lcdqa::db {

DamagedDatabase::DamagedDatabase(common::Message cause)
    : StationFault(common::FaultKind::storage, std::move(cause),
                   say<"keep a copy of it, and restore the last backup", "请保留一份副本，然后恢复最近的备份">()) {}

}  // namespace lcdqa::db
