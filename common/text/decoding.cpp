#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <memory>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/text/text.hpp"

namespace lcdqa::common {
namespace {

struct Encoding {
    const char* name;
    std::string_view mark;
};

// UTF-32LE's mark begins with UTF-16LE's, so it comes first.
constexpr std::array<Encoding, 6> marked_encodings = {{{"UTF-32LE", {"\xFF\xFE\0\0", 4}},
                                                       {"UTF-32BE", {"\0\0\xFE\xFF", 4}},
                                                       {"UTF-16LE", "\xFF\xFE"},
                                                       {"UTF-16BE", "\xFE\xFF"},
                                                       {"UTF-8", "\xEF\xBB\xBF"},
                                                       {"GB18030", "\x84\x31\x95\x33"}}};

/// Without a mark, the wide encodings show in where the zero bytes of ASCII characters fall.
const char* wide_encoding(std::string_view bytes) {
    std::array<std::size_t, 4> zeros{};
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
    }
    const std::size_t quads = bytes.size() / 4;
    if (quads > 0 && bytes.size() % 4 == 0 && zeros[1] + zeros[2] > quads) {
        return zeros[3] == quads ? "UTF-32LE" : "UTF-32BE";
    }
    const std::size_t even = zeros[0] + zeros[2];
    const std::size_t odd = zeros[1] + zeros[3];
    if (bytes.size() % 2 == 0 && std::max(even, odd) * 8 > bytes.size()) {
        return odd > even ? "UTF-16LE" : "UTF-16BE";
    }
    return nullptr;
}

/// A Western code page is often valid GBK too, but its accented letters stand alone among ASCII ones, where the
/// two bytes of nearly every Chinese character are both high.
bool resembles_gbk(std::string_view bytes) {
    long lead = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        if (static_cast<unsigned char>(bytes[i]) >= 0x80) {
            ++i;
            lead += i < bytes.size() && static_cast<unsigned char>(bytes[i]) >= 0x80 ? 1 : -1;
        }
    }
    return lead >= 0;
}

[[noreturn]] void refuse_encoding(std::string_view source, std::string_view read_so_far, std::string_view cause) {
    throw InputError(
        fmt::format("{}:{}: {}: save the file as UTF-8", source, std::ranges::count(read_so_far, '\n') + 1, cause));
}

std::string to_utf8(std::string_view bytes, const char* encoding, std::string_view source) {
    iconv_t opened = iconv_open("UTF-8", encoding);
    if (std::bit_cast<std::intptr_t>(opened) == -1) {
        refuse_encoding(source, "", fmt::format("this system cannot read {}", encoding));
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string text(bytes.size() * 2, '\0');
    char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    iconv(converter.get(), &in, &in_left, &out, &out_left);
    text.resize(text.size() - out_left);
    if (in_left != 0) {
        refuse_encoding(source, text, fmt::format("the text is cut off, or is not {} throughout", encoding));
    }
    return text;
}

std::string decode_bytes(std::string_view bytes, std::string_view source) {
    for (const Encoding& encoding : marked_encodings) {
        if (bytes.starts_with(encoding.mark)) {
            return to_utf8(bytes.substr(encoding.mark.size()), encoding.name, source);
        }
    }
    if (const char* encoding = wide_encoding(bytes)) {
        return to_utf8(bytes, encoding, source);
    }
    if (is_utf8(bytes)) {
        return std::string(bytes);
    }
    if (!resembles_gbk(bytes)) {
        const auto high =
            std::ranges::find_if(bytes, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; });
        refuse_encoding(source, {bytes.begin(), high}, "the text is in a code page that cannot be told from others");
    }
    return to_utf8(bytes, "GB18030", source);
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view source) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw InputError(
            fmt::format("{}: this is a workbook or document, not text: save it as CSV or plain text", source));
    }
    const std::string decoded = decode_bytes(bytes, source);
    std::string text;
    text.reserve(decoded.size());
    char previous = 0;
    for (const char letter : decoded) {
        if (letter == 0) {
            refuse_encoding(source, text, "a zero byte shows that this is not text");
        }
        if (letter != '\n' || previous != '\r') {
            text += letter == '\r' ? '\n' : letter;
        }
        previous = letter;
    }
    // DOS tools end a file with Ctrl-Z.
    if (text.ends_with('\x1A')) {
        text.pop_back();
    }
    return text;
}

}  // namespace lcdqa::common
