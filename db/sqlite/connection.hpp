#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

struct sqlite3;

namespace SQLite {
class Database;
class Statement;
}  // namespace SQLite

namespace lcdqa::db {

/// The SQLite handle behind a Database: its statements, its transactions and the meaning of its errors.
class Connection {
public:
    /// Makes the file if it is missing, and otherwise changes nothing in it.
    explicit Connection(std::filesystem::path file);
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection();

    sqlite3* handle() const;
    /// The first 100 bytes, without any recovery or locking; fewer in a shorter file.
    std::string header() const;
    void set_patience(std::chrono::milliseconds patience);
    /// Whether closing may move the write-ahead log into the file.
    void checkpoint_on_close(bool allowed);
    void use_write_ahead_log();

    void execute(const std::string& sql);
    void write(const std::function<void()>& work);
    void read(const std::function<void()>& work);

    /// A prepared statement, which is the caller's alone until it is given back.
    std::unique_ptr<SQLite::Statement> borrow(std::string_view sql);
    void give_back(std::unique_ptr<SQLite::Statement> statement) noexcept;

    /// Throws the StationFault that an SQLite result code stands for.
    [[noreturn]] void fail(int code) const;

private:
    enum class Doing { nothing, reading, writing };

    void transact(Doing doing, const char* begin, const char* end, const char* undo, const std::function<void()>& work);

    std::filesystem::path file_;
    std::unique_ptr<SQLite::Database> database_;
    std::map<std::string, std::unique_ptr<SQLite::Statement>, std::less<>> idle_statements_;
    std::chrono::milliseconds patience_{};
    Doing doing_ = Doing::nothing;
    bool logging_ahead_ = false;
};

}  // namespace lcdqa::db
