#include "hal/instruments/barcode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "common/error.hpp"
#include "common/text/text.hpp"

namespace lcdqa::hal {
namespace {

constexpr char group_separator = '\x1D';
constexpr std::array<std::string_view, 5> gs1_symbologies{"]C1", "]d2", "]Q3", "]e0", "]J1"};

bool is_ascii_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool is_ascii_letter(char letter) {
    return (letter >= 'A' && letter <= 'Z') || (letter >= 'a' && letter <= 'z');
}

[[noreturn]] void refuse_scan(std::string_view cause) {
    throw common::InputError(fmt::format("the barcode {}; scan it again", cause));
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

void keep_gs1_field(std::optional<std::string>& field, std::string_view value, std::string_view name) {
    constexpr std::size_t longest = 20;
    if (value.empty() || value.size() > longest) {
        refuse_scan(fmt::format("has a GS1 {} of {} characters, not 1 to {}: the scanner may be dropping separators",
                                name, value.size(), longest));
    }
    if (field && *field != value) {
        refuse_scan(fmt::format("has more than one GS1 {}", name));
    }
    field = value;
}

void read_gs1_fields(std::string_view data, Barcode& barcode) {
    while (!data.empty()) {
        if (data.front() == group_separator) {
            data.remove_prefix(1);
            continue;
        }
        if (data.size() < 2 || !is_ascii_digit(data[0]) || !is_ascii_digit(data[1])) {
            refuse_scan("is marked as GS1, but has a field with no identifier");
        }
        const int identifier = (data[0] - '0') * 10 + (data[1] - '0');
        const std::size_t length = predefined_length(identifier);
        const std::string_view field = data.substr(0, length != 0 ? length : data.find(group_separator));
        if (length != 0 && (field.size() < length || !std::ranges::all_of(field, is_ascii_digit))) {
            refuse_scan(fmt::format("has a GS1 field {:02} that is not {} digits long", identifier, length - 2));
        }
        data.remove_prefix(field.size());

        const std::string_view value = field.substr(2);
        if (identifier == 1) {
            if (!gtin_adds_up(value)) {
                refuse_scan("has a GTIN with a wrong check digit");
            }
            keep_gs1_field(barcode.gtin, value, "GTIN");
        } else if (identifier == 10) {
            keep_gs1_field(barcode.lot, value, "lot");
        } else if (identifier == 21) {
            keep_gs1_field(barcode.serial, value, "serial number");
        }
    }
}

/// Scanners that act as keyboards cannot type the separator, and are often set to send "(01)...(21)..." instead.
std::string without_brackets(std::string_view text) {
    std::string data;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::string_view next = text.substr(at + 1, 5);
        const std::size_t digits = text[at] == '(' ? next.find(')') : 0;
        if (digits >= 2 && digits <= 4 && std::ranges::all_of(next.substr(0, digits), is_ascii_digit)) {
            data.append(1, group_separator).append(next.substr(0, digits));
            at += digits + 1;
        } else {
            data += text[at];
        }
    }
    return data;
}

std::string_view without_framing(std::string_view scan) {
    constexpr std::string_view framing = "\x02\x03\t\r\n ";
    scan.remove_prefix(std::min(scan.find_first_not_of(framing), scan.size()));
    return common::trimmed(scan.substr(0, scan.find_last_not_of(framing) + 1));
}

}  // namespace

std::string Barcode::unit_serial() const {
    if (serial) {
        return *serial;
    }
    if (gs1) {
        throw common::InputError("the GS1 barcode has no serial number (field 21); scan the unit's own label");
    }
    return text;
}

std::optional<Barcode> parse_barcode(std::string_view scan) {
    if (scan.size() > longest_barcode) {
        refuse_scan(fmt::format("is longer than {} bytes", longest_barcode));
    }
    std::string_view text = without_framing(scan);
    if (text.empty()) {
        return std::nullopt;
    }
    const auto is_control = [](unsigned char c) { return (c < ' ' && c != group_separator) || c == 0x7F; };
    if (!common::is_utf8(text) || std::ranges::any_of(text, is_control)) {
        refuse_scan("holds bytes that are not text: the scanner's baud rate may be wrong");
    }

    Barcode barcode;
    if (text.size() >= 3 && text[0] == ']' && is_ascii_letter(text[1]) &&
        (is_ascii_digit(text[2]) || is_ascii_letter(text[2]))) {
        barcode.symbology = text.substr(0, 3);
        text = common::trimmed(text.substr(3));
    }
    if (text.empty()) {
        refuse_scan("has nothing after its prefix");
    }
    barcode.text = text;

    const bool flagged = std::ranges::find(gs1_symbologies, barcode.symbology) != gs1_symbologies.end();
    const bool bracketed = text.starts_with("(01)") || text.starts_with("(10)") || text.starts_with("(21)") ||
                           (flagged && text.starts_with('('));
    barcode.gs1 = flagged || bracketed || text.find(group_separator) != std::string_view::npos;
    if (barcode.gs1) {
        read_gs1_fields(bracketed ? without_brackets(text) : barcode.text, barcode);
    }
    return barcode;
}

}  // namespace lcdqa::hal
