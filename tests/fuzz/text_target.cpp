#include <cmath>

#include "common/files.hpp"
#include "common/text/text.hpp"
#include "common/timestamp.hpp"
#include "tests/fuzz/targets.hpp"

namespace lcdqa::fuzz {
namespace {

std::vector<std::string> text_seeds() {
    using namespace std::string_literals;
    return {"\xef\xbb\xbfserial,lot\r\nA1,批次\r",
            "\xff\xfe"
            "1\0.\0"
            "5\0\n\0\x3d\xd8\x00\xde"s,
            "\0a\0b\0c\0\n"s,
            "\xff\xfe\0\0a\0\0\0"s,
            "\xc5\xfa\xb4\xce,\xd0\xf2\xc1\xd0\xba\xc5\n",
            "Gr\xf6\xdf\x65-1\n",
            "\x83T\x83\x93\x83v\x83\x8b\n",
            "-1.5e3",
            "@2026-03-01T08:30:00.250+08:00"};
}

void parse_any_text(std::string_view bytes) {
    if (bytes.starts_with('@')) {
        const common::Timestamp moment = common::Timestamp::parse(bytes.substr(1));
        require(common::Timestamp::parse(moment.iso()) == moment, "a moment reads back as it is written");
        return;
    }
    require(std::isfinite(common::parse_number(bytes).value_or(0)), "a number is finite");
    common::parse_integer(bytes);
    require(common::safe_file_name(bytes).find('/') == std::string::npos, "a file name has no slash");
    const std::string decoded = common::decode_text(bytes, "text");
    require(common::is_utf8(decoded), "decoded text is UTF-8");
    require(common::is_utf8(common::trimmed(decoded)), "trimming splits no character");
    require(decoded.find('\r') == std::string::npos, "line ends are LF");
}

}  // namespace

Target text() {
    return {text_seeds, parse_any_text};
}

}  // namespace lcdqa::fuzz
