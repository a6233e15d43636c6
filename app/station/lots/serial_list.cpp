#include "app/station/lots/serial_list.hpp"

#include <algorithm>
#include <regex>
#include <unordered_map>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/message/say.hpp"
#include "common/text/cell_kinds.hpp"
#include "common/text/text.hpp"

namespace lcdqa::app {
namespace {

constexpr std::size_t longest_serial = 200;
constexpr std::size_t longest_serial_pattern = 1000;
constexpr std::string_view decimal_digits = "0123456789";

using common::has_digit;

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

/// A title or an unknown heading would otherwise be drawn and tested like a unit.
void refuse_caption(const common::TableFile& table) {
    constexpr std::size_t most_caption_lines = 3;
    const std::vector<common::TableRow>& rows = table.rows();
    const auto lacks_digit = [](std::string_view text) { return !has_digit(text); };
    for (bool (*trait)(std::string_view) : {+lacks_digit, &has_space, &has_wide_letter}) {
        const auto has_trait = [trait](const common::TableRow& row) { return trait(row.cells[0]); };
        const auto odd = static_cast<std::size_t>(std::ranges::count_if(rows, has_trait));
        if (odd <= most_caption_lines && odd * 2 < rows.size() && has_trait(rows.front())) {
            table.refuse(rows.front(), say<"\"{}\" looks like a title or a heading, not a serial: put the heading "
                                           "\"serial\" on the line above the first serial",
                                           "“{}”像是标题或表头，不是序列号：请在第一个序列号的上一行写上表头“序列号”">(
                                           rows.front().cells[0]));
        }
    }
}

/// One heading may be merged over several columns of serials, of which only the first would be read.
void refuse_second_column(const common::TableFile& table) {
    const std::size_t column = table.index_of("serial").value();
    if (column + 1 == table.headings().size() || !table.headings()[column + 1].empty() || table.is_chosen("serial")) {
        return;
    }
    for (const common::TableRow& row : table.rows()) {
        if (!row.cells[column].empty() &&
            common::digit_shape(row.cells[column]) == common::digit_shape(row.cells[column + 1])) {
            table.refuse(
                row, say<"the next column has no heading, and seems to hold serials too: put them all in one column",
                         "相邻一列没有表头，但似乎也是序列号：请把序列号全部放在同一列">());
        }
    }
}

}  // namespace

common::TableColumn serial_column() {
    return {.name = "serial",
            .aliases = {"serials", "serial number", "serial numbers", "serial no", "serial nr", "serial num", "SN",
                        "unit serial", "barcode", "序列号", "产品序列号", "流水号", "条码", "条形码", "序列號"},
            .fallbacks = {"module serial", "product serial", "module SN", "product SN", "产品条码", "條碼"},
            .holds_names = true};
}

std::optional<common::Message> serial_problem(const std::string& serial) {
    if (common::trimmed(serial).empty()) {
        return say<"the serial is empty", "序列号为空">();
    }
    if (serial.size() > longest_serial) {
        return say<"the serial is longer than {} bytes", "序列号超过 {} 字节">(longest_serial);
    }
    if (!common::is_utf8(serial) ||
        std::ranges::any_of(serial, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; })) {
        return say<"the serial holds a control character, or is not UTF-8", "序列号含有控制字符，或不是 UTF-8 编码">();
    }
    if (is_spreadsheet_number(serial)) {
        return say<
            "serial \"{}\" was turned into a number by a spreadsheet: format the column as text and enter the serials "
            "again",
            "序列号“{}”被电子表格转成了数字：请把该列设为文本格式后重新输入">(serial);
    }
    if (common::is_spreadsheet_error(serial)) {
        return say<"\"{}\" is a spreadsheet's error mark, not a serial", "“{}”是电子表格的错误标记，不是序列号">(
            serial);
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
    if (const std::optional<common::Message> problem = serial_problem(serial)) {
        table.refuse(row, *problem);
    }
    return serial;
}

SerialList read_serial_list(const std::filesystem::path& file, const common::TableOptions& options) {
    return parse_serial_list(common::read_file(file, common::TableFile::max_bytes), file.string(), options);
}

SerialList parse_serial_list(std::string_view bytes, const std::string& source, const common::TableOptions& options) {
    const common::TableFile table = common::TableFile::parse_list(bytes, source, serial_column(), options);
    std::vector<std::string> serials;
    std::unordered_map<std::string, int> lines;
    for (const common::TableRow& row : table.rows()) {
        if (serials.size() == max_listed_serials) {
            table.refuse(row, say<"a list holds at most {} serials", "一份清单最多 {} 个序列号">(max_listed_serials));
        }
        serials.push_back(serial_in(table, row));
        if (const auto [earlier, fresh] = lines.emplace(serials.back(), row.line); !fresh) {
            table.refuse(row, say<"duplicate serial \"{}\": it is on line {} too", "序列号“{}”重复：第 {} 行也有">(
                                  serials.back(), earlier->second));
        }
    }
    if (serials.empty()) {
        throw common::InputError(say<"{}: the list holds no serials", "{}：清单中没有序列号">(source));
    }
    if (table.reading().heading_line == 0) {
        refuse_caption(table);
    }
    refuse_second_column(table);
    return {std::move(serials), table.reading()};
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
