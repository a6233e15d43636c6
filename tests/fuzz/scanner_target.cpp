#include "common/text/text.hpp"
#include "hal/instruments/barcode.hpp"
#include "tests/fuzz/targets.hpp"

namespace lcdqa::fuzz {
namespace {

std::vector<std::string> scanner_seeds() {
    return {"A0001\r\n",
            "]C0样品-1\n",
            "\002A0002\003",
            "]C1010950110153000310L7\03521A0003\r",
            "(01)09501101530003(10)L7(21)A0004",
            "[)>\03606\0351PWH1602B\0351TL7\035SA5\03612\035SER A5\036\004",
            "[)>{RS}05<GS>21A6[RS]",
            "]Q1https://example.org/01/04012345678901/21/A%2F7?10=L7#x"};
}

void parse_any_scan(std::string_view bytes) {
    if (const std::optional<hal::Barcode> code = hal::parse_barcode(bytes)) {
        const std::string serial = code->unit_serial();
        require(!serial.empty() && serial.size() <= hal::longest_barcode, "a serial is neither empty nor endless");
        require(common::is_utf8(serial), "a serial is UTF-8");
        require(serial.find_first_of("\r\n\x1d\x1e\x04") == std::string::npos, "a serial has no framing left in it");
    }
}

}  // namespace

Target scanner() {
    return {scanner_seeds, parse_any_scan};
}

}  // namespace lcdqa::fuzz
