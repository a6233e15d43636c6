#include "app/station/lots/serial_list.hpp"

#include <algorithm>
#include <array>
#include <regex>
#include <unordered_map>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/text/text.hpp"

namespace lcdqa::app {
namespace {

constexpr std::size_t longest_serial = 200;
constexpr std::size_t longest_serial_pattern = 1000;
constexpr std::string_view decimal_digits = "0123456789";

bool has_digit(std::string_view text) {
    return text.find_first_of(decimal_digits) != std::string_view::npos;
}

bool has_space(std::string_view text) {
    return text.find(' ') != std::string_view::npos;
}

bool has_wide_letter(std::string_view text) {
    return std::ranges::any_of(text, [](unsigned char byte) { return byte >= 0x80; });
}

/// 1.23E+11, 1,23E11, 123.00 or 1,234,567. A bare 12E34 is a likely serial, and no spreadsheet writes it.
bool is_spreadsheet_number(const std::string& serial) {
    if (serial.find_first_of(".,+-") == std::string::npos ||
        serial.find_first_not_of("0123456789.,+-eE") != std::string::npos) {
        return false;
    }
    static const std::regex number(R"(\d[.,]\d+[eE][+-]?\d+|\d+[eE]\+\d+|[1-9]\d*[.,]00?|[1-9]\d{0,2}(,\d{3})+)");
    return std::regex_match(serial, number);
}

bool is_spreadsheet_error(const std::string& serial) {
    constexpr std::array<std::string_view, 7> errors = {"#N/A",  "#REF!",  "#VALUE!", "#NAME?",
                                                        "#NUM!", "#NULL!", "#DIV/0!"};
    return serial.starts_with("###") || std::ranges::find(errors, serial) != errors.end();
}

/// A title, an unknown heading or a total would otherwise be drawn and tested like a unit.
void refuse_caption(const common::TableFile& table, const std::vector<const common::TableRow*>& rows) {
    constexpr std::size_t most_caption_lines = 3;
    const auto count = [&rows](bool (*trait)(std::string_view)) {
        return static_cast<std::size_t>(
            std::ranges::count_if(rows, [trait](const auto* row) { return trait(row->cells[0]); }));
    };
    const auto lacks_digit = [](std::string_view text) { return !has_digit(text); };
    for (bool (*trait)(std::string_view) : {+lacks_digit, &has_space, &has_wide_letter}) {
        const std::size_t odd = count(trait);
        if (odd == 0 || odd > most_caption_lines || odd * 2 >= rows.size()) {
            continue;
        }
        if (trait(rows.front()->cells[0]) && table.heading("serial").empty()) {
            table.refuse(*rows.front(), fmt::format("\"{}\" looks like a title or a heading, not a serial: put the "
                                                    "heading \"serial\" on the line above the first serial",
                                                    rows.front()->cells[0]));
        }
    }
    const std::string last = common::lower_case(rows.back()->cells[0]);
    for (const std::string_view total : {"total", "sum:", "count:", "合计", "总计"}) {
        if (last.starts_with(total) && !common::lower_case(rows.front()->cells[0]).starts_with(total)) {
            table.refuse(*rows.back(), fmt::format("\"{}\" looks like a total, not a serial: remove that line",
                                                   rows.back()->cells[0]));
        }
    }
}

}  // namespace

common::TableColumn serial_column() {
    return {"serial",
            {"serials", "serial number", "serial numbers", "serial no", "serial nr", "serial num", "SN", "unit serial",
             "barcode", "序列号", "产品序列号", "流水号", "条码", "条形码", "序列號"}};
}

std::optional<std::string> serial_problem(const std::string& serial) {
    if (common::trimmed(serial).empty()) {
        return "the serial is empty";
    }
    if (serial.size() > longest_serial) {
        return fmt::format("the serial is longer than {} bytes", longest_serial);
    }
    if (!common::is_utf8(serial) ||
        std::ranges::any_of(serial, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; })) {
        return "the serial holds a control character, or is not UTF-8";
    }
    if (is_spreadsheet_number(serial)) {
        return fmt::format(
            "serial \"{}\" was turned into a number by a spreadsheet: format the column as text and "
            "enter the serials again",
            serial);
    }
    if (is_spreadsheet_error(serial)) {
        return fmt::format("\"{}\" is a spreadsheet's error mark, not a serial", serial);
    }
    return std::nullopt;
}

std::string serial_in(const common::TableFile& table, const common::TableRow& row) {
    std::string serial = table.text(row, "serial");
    // The apostrophe that keeps digits as text in a spreadsheet.
    if (serial.size() > 1 && serial.starts_with('\'') &&
        serial.find_first_not_of(decimal_digits, 1) == std::string::npos) {
        serial.erase(0, 1);
    }
    if (const std::optional<std::string> problem = serial_problem(serial)) {
        table.refuse(row, *problem);
    }
    return serial;
}

std::vector<std::string> read_serial_list(const std::filesystem::path& file) {
    return parse_serial_list(common::read_file(file, common::TableFile::max_bytes), file.string());
}

std::vector<std::string> parse_serial_list(std::string_view bytes, const std::string& source) {
    const common::TableFile table = common::TableFile::parse_list(bytes, source, serial_column());
    std::vector<std::string> serials;
    std::vector<const common::TableRow*> rows;
    std::unordered_map<std::string, int> lines;
    for (const common::TableRow& row : table.rows()) {
        if (row.cells[0].starts_with("# ")) {
            continue;
        }
        if (serials.size() == max_listed_serials) {
            table.refuse(row, fmt::format("a list holds at most {} serials", max_listed_serials));
        }
        serials.push_back(serial_in(table, row));
        rows.push_back(&row);
        if (const auto [earlier, fresh] = lines.emplace(serials.back(), row.line); !fresh) {
            table.refuse(row,
                         fmt::format("duplicate serial \"{}\": it is on line {} too", serials.back(), earlier->second));
        }
    }
    if (serials.empty()) {
        throw common::InputError(source + ": the list holds no serials");
    }
    refuse_caption(table, rows);
    return serials;
}

struct SerialPattern::Compiled {
    std::regex expression;
};

SerialPattern::SerialPattern(const std::string& pattern) {
    if (pattern.size() > longest_serial_pattern) {
        throw common::InputError(fmt::format("the serial pattern is longer than {} bytes", longest_serial_pattern));
    }
    try {
        if (!pattern.empty()) {
            compiled_ = std::make_shared<const Compiled>(Compiled{std::regex(pattern)});
        }
    } catch (const std::regex_error& error) {
        throw common::InputError(
            fmt::format("the serial pattern \"{}\" is no regular expression: {}", pattern, error.what()));
    }
}

bool SerialPattern::matches(const std::string& serial) const {
    // The matcher's stack grows with the text.
    return !compiled_ || (serial.size() <= longest_serial && std::regex_match(serial, compiled_->expression));
}

}  // namespace lcdqa::app
