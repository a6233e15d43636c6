#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "common/names.hpp"
#include "common/timestamp.hpp"
#include "db/database.hpp"

namespace SQLite {
class Statement;
}

namespace lcdqa::db {

struct Blob {
    std::string_view bytes;
};

/// One SQL statement with its values, for the files of db/. Statements are prepared once for each connection.
/// An enum is bound by its name, and a Timestamp fills two places: milliseconds and offset.
class Query {
public:
    template <typename... Values>
    Query(Connection& connection, std::string_view sql, const Values&... values) : Query(connection, sql) {
        (bind(values), ...);
    }
    template <typename... Values>
    Query(Database& database, std::string_view sql, const Values&... values)
        : Query(database.connection(), sql, values...) {}
    Query(Connection& connection, std::string_view sql);
    Query(const Query&) = delete;
    Query& operator=(const Query&) = delete;
    ~Query();

    /// Each fills the next `?`.
    void bind(std::nullopt_t);
    void bind(double value);
    void bind(std::string_view text);
    template <std::same_as<common::Message> Message>
    void bind(const Message& message) {
        bind(message.english());
    }
    void bind(Blob blob);
    void bind(common::Timestamp time);
    void bind(std::integral auto value) { bind_integer(static_cast<std::int64_t>(value)); }
    template <typename E>
        requires std::is_enum_v<E>
    void bind(E value) {
        bind(common::name_of(value));
    }
    template <typename T>
    void bind(const std::optional<T>& value) {
        value ? bind(*value) : bind(std::nullopt);
    }

    /// Moves to the next row; false after the last.
    bool next();
    /// Runs a statement that gives no rows, and returns the id of the row last inserted.
    std::int64_t run();

    bool is_null(int column) const;
    std::int64_t integer(int column) const;
    int count(int column) const { return static_cast<int>(integer(column)); }
    bool flag(int column) const { return integer(column) != 0; }
    double number(int column) const;
    std::optional<double> optional_number(int column) const;
    std::string text(int column) const;        ///< Also a blob's bytes. Empty for NULL.
    common::Timestamp time(int column) const;  ///< From this column and the next.
    template <typename E>
    E named(int column) const {
        return common::parse_named<E>(text(column), "a stored value");
    }
    /// For names that a later release may add to.
    template <typename E>
    E named_or(int column, E fallback) const {
        return common::find_named<E>(text(column)).value_or(fallback);
    }

    /// Appends the names, types and values of the row's columns that are not NULL, for a digest.
    void append_row(std::string& bytes) const;

private:
    void bind_integer(std::int64_t value);

    Connection& connection_;
    std::unique_ptr<SQLite::Statement> statement_;
    int bound_ = 0;
};

}  // namespace lcdqa::db
