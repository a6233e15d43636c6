#include "db/database.hpp"

#include <fmt/core.h>

#include "common/files.hpp"
#include "db/maintenance/maintenance.hpp"
#include "db/results/store.hpp"
#include "db/sqlite/connection.hpp"
#include "db/sqlite/disk.hpp"
#include "db/sqlite/migration.hpp"
#include "db/sqlite/query.hpp"
#include "db/sqlite/schema.hpp"

namespace lcdqa::db {
namespace {

/// Links are followed, so that all users of one database find the same claims beside it.
std::filesystem::path database_place(const std::filesystem::path& file, IfMissing if_missing) {
    if (file.empty()) {
        throw common::InputError("the database's file name is empty");
    }
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(file, error);
    if (status.type() == std::filesystem::file_type::not_found) {
        if (if_missing == IfMissing::refuse) {
            throw common::InputError(file.string() + ": there is no such database: check --db, or test a unit first");
        }
        common::make_folder(std::filesystem::absolute(file).parent_path());
    } else if (!error && !std::filesystem::is_regular_file(status)) {
        throw common::InputError(file.string() + ": it is a folder or a device: name a database file");
    }
    std::filesystem::path place = std::filesystem::weakly_canonical(std::filesystem::absolute(file), error);
    if (error) {
        throw common::InputError(fmt::format("{}: cannot open: {}", file.string(), error.message()));
    }
    return place;
}

std::uint32_t header_word(std::string_view header, std::size_t offset) {
    std::uint32_t word = 0;
    for (const char byte : header.substr(offset, 4)) {
        word = word << 8U | static_cast<unsigned char>(byte);
    }
    return word;
}

void require_known_version(const std::filesystem::path& file, std::uint32_t version) {
    if (version > migrations().size()) {
        throw common::InputError(fmt::format(
            "{}: a newer lcdqa made this database (schema {}; this one knows up to {}), so it was left as it is: "
            "upgrade lcdqa",
            file.string(), version, migrations().size()));
    }
}

void require_own_header(const std::filesystem::path& file, std::string_view header) {
    constexpr std::size_t version_offset = 60;
    constexpr std::size_t application_offset = 68;
    if (header.empty()) {
        return;
    }
    if (header.size() < application_offset + 4 || !header.starts_with("SQLite format 3") ||
        header_word(header, application_offset) != application_id) {
        throw common::InputError(file.string() + ": not an lcdqa database, so it was left as it is: name another file");
    }
    require_known_version(file, header_word(header, version_offset));
}

std::string stored_identity(Database& database) {
    Query row(database, "SELECT id FROM identity");
    if (!row.next()) {
        throw DamagedDatabase(database.file().string() + ": the database has lost its identity");
    }
    return row.text(0);
}

/// Not being able to store them must not keep anyone from reading the records.
std::optional<std::string> settle_aborted_tests(Database& database) {
    try {
        const std::vector<std::string> serials = store_aborted_tests(database);
        if (serials.empty()) {
            return std::nullopt;
        }
        return fmt::format("the test of {} was cut off, and is stored as aborted", common::join(serials, ", "));
    } catch (const common::StationFault& fault) {
        return "tests that were cut off cannot be stored as aborted yet: " + fault.cause();
    }
}

}  // namespace

Database::Database(const std::filesystem::path& file, IfMissing if_missing)
    : file_(database_place(file, if_missing)), connection_(std::make_unique<Connection>(file_)) {
    const std::string header = connection_->header();
    require_own_header(file, header);
    // The header is behind the times while a newer program's changes are still in the log.
    connection_->checkpoint_on_close(false);
    require_known_version(file, schema_version(*this));
    connection_->checkpoint_on_close(true);
    connection_->execute(
        "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF; "
        "PRAGMA journal_size_limit = 67108864");

    if (header.empty() && if_missing == IfMissing::refuse) {
        warnings_.push_back(file.string() + " was an empty file");
    }
    if (const std::optional<std::string> type = network_file_system(file_)) {
        warnings_.push_back(fmt::format(
            "{} is on a network drive ({}), where locks can fail and results be lost: keep it on a local disk",
            file.string(), *type));
    }
    if (const std::optional<std::filesystem::path> copy = migrate(*this, migrations())) {
        warnings_.push_back(fmt::format("{} was upgraded; {} holds it as it was", file.string(), copy->string()));
    }
    id_ = stored_identity(*this);
    if (const std::optional<std::string> warning = settle_aborted_tests(*this)) {
        warnings_.push_back(*warning);
    }
}

Database::Database(Database&&) noexcept = default;
Database& Database::operator=(Database&&) noexcept = default;
Database::~Database() = default;

void Database::write(const std::function<void()>& work) {
    // Not on opening, so that reading a backup leaves it as it is.
    connection_->use_write_ahead_log();
    connection_->write(work);
}

void Database::read(const std::function<void()>& work) {
    connection_->read(work);
}

void Database::set_patience(std::chrono::milliseconds patience) {
    connection_->set_patience(patience);
}

}  // namespace lcdqa::db
