#include "hal/instruments/barcode.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "common/error.hpp"
#include "common/message/say.hpp"
#include "common/text/text.hpp"
#include "hal/instruments/label_formats.hpp"

namespace lcdqa::hal {
namespace {

constexpr std::array<std::string_view, 5> gs1_symbologies{"]C1", "]d2", "]Q3", "]e0", "]J1"};

std::string_view without_framing(std::string_view scan) {
    constexpr std::string_view framing = "\x02\x03\t\r\n ";
    scan.remove_prefix(std::min(scan.find_first_not_of(framing), scan.size()));
    return common::trimmed(scan.substr(0, scan.find_last_not_of(framing) + 1));
}

bool has_aim_prefix(std::string_view text) {
    return text.size() >= 3 && text[0] == ']' && std::isalpha(static_cast<unsigned char>(text[1])) != 0 &&
           std::isalnum(static_cast<unsigned char>(text[2])) != 0;
}

}  // namespace

std::string Barcode::unit_serial() const {
    if (serial || unique_id) {
        return serial ? *serial : *unique_id;
    }
    if (format == LabelFormat::gs1) {
        throw common::InputError(say<"the GS1 barcode has no serial number (field 21); scan the unit's own label",
                                     "GS1 条码中没有序列号（字段 21）；请扫描产品自身的标签">());
    }
    if (format == LabelFormat::iso_15434) {
        throw common::InputError(say<"the ISO 15434 barcode has no serial number (field S); scan the unit's own label",
                                     "ISO 15434 条码中没有序列号（字段 S）；请扫描产品自身的标签">());
    }
    return text;
}

std::optional<Barcode> parse_barcode(std::string_view scan) {
    if (scan.size() > longest_barcode) {
        refuse_scan(say<"is longer than {} bytes", "超过 {} 字节">(longest_barcode));
    }
    std::string_view text = without_framing(scan);
    if (text.empty()) {
        return std::nullopt;
    }
    Barcode barcode;
    if (has_aim_prefix(text)) {
        barcode.symbology = text.substr(0, 3);
        text = common::trimmed(text.substr(3));
    }
    if (text.empty()) {
        refuse_scan(say<"has nothing after its prefix", "在前缀之后没有内容">());
    }
    const bool message = is_iso_15434(text);
    const auto is_control = [message](unsigned char byte) {
        const bool separates =
            byte == group_separator || (message && (byte == record_separator || byte == end_of_transmission));
        return (byte < ' ' && !separates) || byte == 0x7F;
    };
    if (!common::is_utf8(text) || std::ranges::any_of(text, is_control)) {
        refuse_scan(say<"holds bytes that are not text: the scanner's baud rate may be wrong",
                        "含有非文本字节：扫描枪的波特率可能不对">());
    }
    barcode.text = text;

    const bool flagged = std::ranges::find(gs1_symbologies, barcode.symbology) != gs1_symbologies.end();
    const bool bracketed = text.starts_with("(01)") || text.starts_with("(10)") || text.starts_with("(21)");
    if (message) {
        barcode.format = LabelFormat::iso_15434;
        read_iso_15434(text, barcode);
    } else if (read_digital_link(text, barcode)) {
        barcode.format = LabelFormat::gs1;
    } else if (flagged || bracketed || text.find(group_separator) != std::string_view::npos) {
        barcode.format = LabelFormat::gs1;
        read_gs1_fields(text, barcode);
    }
    return barcode;
}

}  // namespace lcdqa::hal
