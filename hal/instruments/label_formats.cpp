#include "hal/instruments/label_formats.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/message/say.hpp"
#include "common/text/text.hpp"

namespace lcdqa::hal {
namespace {

constexpr std::string_view label_digits = "0123456789";
constexpr std::string_view message_header = "[)>";
constexpr std::size_t gtin_length = 14;

bool is_all_digits(std::string_view text) {
    return !text.empty() && text.find_first_not_of(label_digits) == std::string_view::npos;
}

/// The length, identifier included, of the GS1 fields that need no separator after them. 0 for the others.
std::size_t predefined_length(int first_two_digits) {
    struct Row {
        int first, last;
        std::size_t length;
    };
    constexpr std::array<Row, 7> rows{
        {{0, 0, 20}, {1, 3, 16}, {4, 4, 18}, {11, 19, 8}, {20, 20, 4}, {31, 36, 10}, {41, 41, 16}}};
    const auto* const row = std::ranges::find_if(
        rows, [&](const Row& entry) { return entry.first <= first_two_digits && first_two_digits <= entry.last; });
    return row == rows.end() ? 0 : row->length;
}

bool gtin_adds_up(std::string_view digits) {
    int sum = 0;
    for (std::size_t place = 0; place < digits.size(); ++place) {
        sum += (digits[place] - '0') * (place % 2 == 0 ? 3 : 1);
    }
    return sum % 10 == 0;
}

void keep_label_field(std::optional<std::string>& field, std::string_view value, const common::Message& name) {
    if (field && *field != value) {
        refuse_scan(say<"has more than one {}", "含有多个{}">(name));
    }
    field = value;
}

void keep_gs1_value(std::string_view identifier, std::string_view value, Barcode& barcode) {
    const auto keep = [value](std::optional<std::string>& field, const common::Message& name, std::size_t longest) {
        if (value.empty() || value.size() > longest) {
            refuse_scan(say<"has a {} of {} characters, not 1 to {}: the scanner may be dropping separators",
                            "的{}有 {} 个字符，应为 1 到 {} 个：扫描枪可能丢掉了分隔符">(name, value.size(), longest));
        }
        keep_label_field(field, value, name);
    };
    if (identifier == "01") {
        if (!gtin_adds_up(value)) {
            refuse_scan(say<"has a GTIN with a wrong check digit", "的 GTIN 校验位错误">());
        }
        keep_label_field(barcode.gtin, value, common::Message::verbatim("GTIN"));
    } else if (identifier == "10") {
        keep(barcode.lot, say<"GS1 lot", "GS1 批号">(), 20);
    } else if (identifier == "21") {
        keep(barcode.serial, say<"GS1 serial number", "GS1 序列号">(), 20);
    } else if (identifier == "240" || identifier == "241") {
        barcode.other_numbers.emplace_back(value);
    }
}

/// Scanners that act as keyboards cannot type the separator, and are often set to send "(01)...(21)..." instead.
std::string without_brackets(std::string_view text) {
    std::string data;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::string_view next = text.substr(at + 1, 5);
        const std::size_t digits = text[at] == '(' ? next.find(')') : 0;
        if (digits >= 2 && digits <= 4 && is_all_digits(next.substr(0, digits))) {
            data.append(1, group_separator).append(next.substr(0, digits));
            at += digits + 1;
        } else {
            data += text[at];
        }
    }
    return data;
}

std::string percent_decoded(std::string_view text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        auto byte = static_cast<unsigned char>(text[at]);
        const bool escaped = byte == '%';
        const std::string_view code = text.substr(at + 1, 2);
        const bool whole = !escaped || std::from_chars(code.begin(), code.end(), byte, 16).ptr - code.begin() == 2;
        // GS1 values hold only printable ASCII.
        if (!whole || byte <= ' ' || byte > '~') {
            refuse_scan(say<"is a GS1 address with a character that GS1 does not allow",
                            "是 GS1 网址，但含有 GS1 不允许的字符">());
        }
        plain += static_cast<char>(byte);
        at += escaped ? 2 : 0;
    }
    return plain;
}

/// The first edition of the standard allowed names in place of numbers.
std::string link_identifier(const std::string& key) {
    const std::string name = common::lower_case(key);
    return name == "gtin" ? "01" : name == "lot" ? "10" : name == "ser" ? "21" : name;
}

/// A field of ANSI MH10.8.2 begins with up to three digits and a letter. One of format 12 begins with three letters
/// and a space.
void keep_identified_field(std::string_view field, bool by_letters, Barcode& barcode) {
    const std::size_t last = by_letters ? field.find(' ') : field.find_first_not_of(label_digits);
    if (last > 3 || (!by_letters && (field[last] < 'A' || field[last] > 'Z'))) {
        refuse_scan(say<"is marked as ISO 15434, but has a field with no identifier",
                        "标记为 ISO 15434，但有字段缺少标识符">());
    }
    const std::string_view identifier = field.substr(0, last + 1);
    const std::string_view value = common::trimmed(field.substr(last + 1));
    if (value.empty()) {
        return;
    }
    if (identifier == "S" || identifier == "SER " || identifier == "SEQ ") {
        keep_label_field(barcode.serial, value, say<"serial number", "序列号">());
    } else if (identifier == "1T" || identifier == "LOT " || identifier == "LTN ") {
        keep_label_field(barcode.lot, value, say<"lot number", "批号">());
    } else if (identifier == "1P" || identifier == "PNR " || identifier == "PNO ") {
        keep_label_field(barcode.part_number, value, say<"part number", "料号">());
    } else if (identifier == "P") {
        barcode.other_numbers.emplace_back(value);
    } else if (identifier == "25S") {
        keep_label_field(barcode.unique_id, value, say<"serial number", "序列号">());
    }
}

/// A scanner that types may be set to spell the control characters out.
std::string with_control_characters(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, char>, 3> names{
        {{"RS", record_separator}, {"GS", group_separator}, {"EOT", end_of_transmission}}};
    std::string message(text);
    for (const auto& [name, letter] : names) {
        for (const std::string_view brackets : {"<>", "{}", "[]"}) {
            const std::string spelt = brackets[0] + std::string(name) + brackets[1];
            for (std::size_t at = 0; (at = message.find(spelt, at)) != std::string::npos;) {
                message.replace(at, spelt.size(), 1, letter);
            }
        }
    }
    return message;
}

}  // namespace

void refuse_scan(const common::Message& cause) {
    throw common::InputError(say<"the barcode {}; scan it again", "条码{}；请重新扫描">(cause));
}

void read_gs1_fields(std::string_view data, Barcode& barcode) {
    const std::string separated = data.starts_with('(') ? without_brackets(data) : std::string(data);
    for (data = separated; !data.empty();) {
        if (data.front() == group_separator) {
            data.remove_prefix(1);
            continue;
        }
        if (data.size() < 2 || !is_all_digits(data.substr(0, 2))) {
            refuse_scan(
                say<"is marked as GS1, but has a field with no identifier", "标记为 GS1，但有字段缺少标识符">());
        }
        const int identifier = (data[0] - '0') * 10 + (data[1] - '0');
        const std::size_t length = predefined_length(identifier);
        const std::string_view field = data.substr(0, length != 0 ? length : data.find(group_separator));
        if (length != 0 && (field.size() < length || !is_all_digits(field))) {
            refuse_scan(say<"has a GS1 field {:02} that is not {} digits long", "的 GS1 字段 {} 不是 {} 位数字">(
                identifier, length - 2));
        }
        data.remove_prefix(field.size());
        const std::string_view start = field.substr(0, identifier == 24 ? 3 : 2);
        keep_gs1_value(start, field.substr(start.size()), barcode);
    }
}

bool read_digital_link(std::string_view text, Barcode& barcode) {
    const std::string scheme = common::lower_case(text.substr(0, text.find("//")));
    if (scheme != "http:" && scheme != "https:") {
        return false;
    }
    text = text.substr(0, text.find('#'));
    const std::size_t query = std::min(text.find('?'), text.size());
    // The scheme, an empty piece and the host come first, and then any path of the host's own.
    const std::vector<std::string> path = common::split(text.substr(0, query), '/');
    std::size_t at = 3;
    const auto is_gtin = [](const std::string& value) {
        return is_all_digits(value) && (value.size() == 8 || (value.size() >= 12 && value.size() <= gtin_length));
    };
    while (at + 1 < path.size() && !(link_identifier(path[at]) == "01" && is_gtin(path[at + 1]))) {
        ++at;
    }
    if (at + 1 >= path.size()) {
        return false;
    }
    const auto keep = [&](const std::string& key, const std::string& value) {
        const std::string identifier = link_identifier(key);
        if (identifier == "01" && is_gtin(value)) {
            keep_gs1_value(identifier, fmt::format("{:0>{}}", value, gtin_length), barcode);
        } else if (identifier == "10" || identifier == "21" || identifier == "240" || identifier == "241") {
            keep_gs1_value(identifier, percent_decoded(value), barcode);
        }
    };
    for (; at < path.size() && !(at + 1 == path.size() && path[at].empty()); at += 2) {
        if (at + 1 == path.size()) {
            refuse_scan(say<"is a GS1 address that is cut off", "是不完整的 GS1 网址">());
        }
        keep(path[at], path[at + 1]);
    }
    for (const std::string& pair : common::split(text.substr(std::min(query + 1, text.size())), '&')) {
        if (const std::size_t equals = pair.find('='); equals != std::string::npos) {
            keep(pair.substr(0, equals), pair.substr(equals + 1));
        }
    }
    return true;
}

bool is_iso_15434(std::string_view text) {
    // One large distributor's labels have a stray ">" in front.
    return text.substr(text.starts_with('>') ? 1 : 0).starts_with(message_header);
}

void read_iso_15434(std::string_view text, Barcode& barcode) {
    const std::string whole = with_control_characters(text.substr(text.find(message_header) + message_header.size()));
    const std::size_t end = whole.find(end_of_transmission);
    const std::string message = whole.substr(0, end);
    for (const std::string& envelope : common::split(message, record_separator)) {
        const std::string format = envelope.substr(0, 2);
        if (envelope.empty() || (is_all_digits(format) && format != "05" && format != "06" && format != "12")) {
            continue;
        }
        if (!is_all_digits(format) || envelope.size() < 3 || envelope[2] != group_separator) {
            refuse_scan(say<"is ISO 15434 without its separators: set the scanner to send control characters",
                            "是 ISO 15434 格式但缺少分隔符：请设置扫描枪发送控制字符">());
        }
        for (const std::string& field : common::split(envelope.substr(3), group_separator)) {
            if (format == "05") {
                read_gs1_fields(field, barcode);
            } else if (!field.empty()) {
                keep_identified_field(field, format == "12", barcode);
            }
        }
    }
    // Many labels lack the trailer, which matters only when the serial is the last field.
    const bool unfinished = message.starts_with(record_separator) && end == std::string::npos;
    const std::string serial = barcode.serial.value_or(barcode.unique_id.value_or(""));
    if ((unfinished && !serial.empty() && message.ends_with(serial)) ||
        (end != std::string::npos && end + 1 < whole.size())) {
        refuse_scan(say<"is ISO 15434 that is cut off, or runs on past its end",
                        "是 ISO 15434 格式，但不完整或结尾有多余内容">());
    }
}

}  // namespace lcdqa::hal
