#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "app/cli/framework/command.hpp"
#include "common/text/table_reading.hpp"

namespace lcdqa::app::cli {

/// The options of every command that reads a table.
struct TableArguments {
    std::string sheet;
    std::string encoding;
    std::optional<int> heading_line;
    std::vector<std::string> columns;
    std::vector<std::string> where;

    /// With the station's usual encoding. Throws InputError.
    common::TableOptions resolved() const;
    /// Throws InputError if any is given, for a command line that names no file.
    void refuse_without_file() const;
};

/// `meanings` lists the columns that the command knows, for its help.
void add_table_options(Command command, TableArguments& arguments, const std::string& meanings);

nlohmann::ordered_json reading_json(const common::TableReading& reading);
/// On standard error, for a command whose standard output is about something else.
void print_reading(const common::TableReading& reading);

/// Reads the list of --serials, and says what it read.
std::vector<std::string> listed_serials(const std::filesystem::path& file, const TableArguments& arguments);

}  // namespace lcdqa::app::cli
