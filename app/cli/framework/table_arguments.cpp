#include "app/cli/framework/table_arguments.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/framework/output.hpp"
#include "app/station/lots/serial_list.hpp"
#include "app/station/settings.hpp"

namespace lcdqa::app::cli {
namespace {

std::vector<common::NamedText> named_texts(const std::vector<std::string>& given, std::string_view form) {
    std::vector<common::NamedText> pairs;
    for (const std::string& text : given) {
        const std::size_t equals = text.find('=');
        if (equals == std::string::npos || equals == 0) {
            throw common::InputError(fmt::format("\"{}\" has no name before an equals sign: write {}", text, form));
        }
        pairs.push_back({std::string(common::trimmed(text.substr(0, equals))),
                         std::string(common::trimmed(text.substr(equals + 1)))});
    }
    return pairs;
}

}  // namespace

common::TableOptions TableArguments::resolved() const {
    if (heading_line && *heading_line < 1) {
        throw common::InputError("--heading-line: lines are counted from 1");
    }
    return {
        .sheet = sheet,
        .encoding = {encoding.empty() ? std::nullopt : std::optional(common::parse_encoding(encoding, "--encoding")),
                     load_settings().text_encoding},
        .heading_line = heading_line.value_or(0),
        .columns = named_texts(columns, "--column MEANING=HEADING"),
        .where = named_texts(where, "--where HEADING=TEXT")};
}

void TableArguments::refuse_without_file() const {
    if (!sheet.empty() || !encoding.empty() || heading_line || !columns.empty() || !where.empty()) {
        throw common::InputError(
            "--sheet, --column, --where, --heading-line and --encoding are about a file, and none is named");
    }
}

void add_table_options(Command command, TableArguments& arguments, const std::string& meanings) {
    command.option("--sheet", arguments.sheet, "The workbook's sheet (default: the one that has the table)")
        .value("NAME");
    command
        .option("--column", arguments.columns,
                "The heading, or #NUMBER, of a column of the file (" + meanings + "); repeatable")
        .value("MEANING=HEADING");
    command.option("--where", arguments.where, "Read only the rows that have this text; repeatable")
        .value("HEADING=TEXT");
    command.option("--heading-line", arguments.heading_line, "The line of the file's headings (default: found)");
    command.option("--encoding", arguments.encoding, "Of a text file, such as gbk, big5, shift-jis or windows-1252")
        .value("NAME");
}

nlohmann::ordered_json reading_json(const common::TableReading& reading) {
    using nlohmann::ordered_json;
    const auto or_null = [](const std::string& text) { return text.empty() ? ordered_json() : ordered_json(text); };
    ordered_json columns = ordered_json::object();
    for (const auto& [meaning, heading] : reading.columns) {
        columns[meaning] = heading;
    }
    ordered_json left_out = ordered_json::array();
    for (const common::TableReading::LeftOut& group : reading.left_out) {
        left_out.push_back(
            {{"reason", "rows " + group.reason.english()}, {"rows", group.rows}, {"lines", group.lines}});
    }
    return {{"sheet", or_null(reading.sheet)},
            {"encoding", or_null(reading.encoding)},
            {"heading_line", reading.heading_line == 0 ? ordered_json() : ordered_json(reading.heading_line)},
            {"columns", columns},
            {"rows_used", reading.rows_used},
            {"rows_left_out", reading.rows_left_out()},
            {"left_out", left_out},
            {"notes", std::vector<std::string>(reading.notes.begin(), reading.notes.end())}};
}

void print_reading(const common::TableReading& reading) {
    for (const common::Message& sentence : reading.sentences()) {
        print_note(sentence);
    }
}

std::vector<std::string> listed_serials(const std::filesystem::path& file, const TableArguments& arguments) {
    if (file.empty()) {
        arguments.refuse_without_file();
        return {};
    }
    SerialList list = read_serial_list(file, arguments.resolved());
    print_reading(list.reading);
    return std::move(list.serials);
}

}  // namespace lcdqa::app::cli
