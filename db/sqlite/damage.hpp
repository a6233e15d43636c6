#pragma once

#include "common/error.hpp"

namespace lcdqa::db {

/// SQLite cannot make sense of the file.
class DamagedDatabase : public common::StationFault {
public:
    explicit DamagedDatabase(common::Message cause);
};

}  // namespace lcdqa::db
