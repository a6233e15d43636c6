#include "db/sqlite/query.hpp"

#include <bit>

#include <SQLiteCpp/Column.h>
#include <SQLiteCpp/Statement.h>
#include <sqlite3.h>

#include "db/sqlite/connection.hpp"

namespace lcdqa::db {
namespace {

void append_word(std::string& bytes, std::uint64_t word) {
    for (int shift = 56; shift >= 0; shift -= 8) {
        bytes += static_cast<char>(word >> shift);
    }
}

template <typename... Value>
void bind_at(Connection& connection, SQLite::Statement& statement, int place, const Value&... value) {
    try {
        statement.bind(place, value...);
    } catch (const SQLite::Exception& error) {
        connection.fail(error.getErrorCode());
    }
}

}  // namespace

Query::Query(Connection& connection, std::string_view sql)
    : connection_(connection), statement_(connection.borrow(sql)) {}

Query::~Query() {
    connection_.give_back(std::move(statement_));
}

void Query::bind(std::nullopt_t) {
    bind_at(connection_, *statement_, ++bound_);
}

void Query::bind(double value) {
    bind_at(connection_, *statement_, ++bound_, value);
}

void Query::bind(std::string_view text) {
    bind_at(connection_, *statement_, ++bound_, std::string(text));
}

void Query::bind(Blob blob) {
    // SQLite takes a null pointer for NULL.
    const void* bytes = blob.bytes.empty() ? "" : blob.bytes.data();
    bind_at(connection_, *statement_, ++bound_, bytes, static_cast<int>(blob.bytes.size()));
}

void Query::bind(common::Timestamp time) {
    bind_integer(time.unix_ms);
    bind_integer(time.offset_minutes);
}

void Query::bind_integer(std::int64_t value) {
    bind_at(connection_, *statement_, ++bound_, value);
}

bool Query::next() {
    if (statement_->isDone()) {
        return false;
    }
    const int code = statement_->tryExecuteStep();
    if (code != SQLITE_ROW && code != SQLITE_DONE) {
        connection_.fail(code);
    }
    return code == SQLITE_ROW;
}

std::int64_t Query::run() {
    while (next()) {
    }
    return sqlite3_last_insert_rowid(connection_.handle());
}

bool Query::is_null(int column) const {
    return statement_->isColumnNull(column);
}

std::int64_t Query::integer(int column) const {
    return statement_->getColumn(column).getInt64();
}

double Query::number(int column) const {
    return statement_->getColumn(column).getDouble();
}

std::optional<double> Query::optional_number(int column) const {
    return is_null(column) ? std::nullopt : std::optional(number(column));
}

std::string Query::text(int column) const {
    const SQLite::Column value = statement_->getColumn(column);
    const auto* bytes = static_cast<const char*>(value.getBlob());
    return bytes == nullptr ? std::string() : std::string(bytes, value.getBytes());
}

common::Timestamp Query::time(int column) const {
    return {integer(column), count(column + 1)};
}

void Query::append_row(std::string& bytes) const {
    for (int column = 0; column < statement_->getColumnCount(); ++column) {
        const SQLite::Column value = statement_->getColumn(column);
        const int type = value.getType();
        if (type == SQLITE_NULL) {
            continue;
        }
        bytes.append(value.getName()).append(1, '\0').append(1, static_cast<char>(type));
        if (type == SQLITE_INTEGER) {
            append_word(bytes, value.getInt64());
        } else if (type == SQLITE_FLOAT) {
            append_word(bytes, std::bit_cast<std::uint64_t>(value.getDouble()));
        } else {
            const std::string content = text(column);
            append_word(bytes, content.size());
            bytes += content;
        }
    }
    bytes += '\n';
}

}  // namespace lcdqa::db
