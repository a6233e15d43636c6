#include "common/text/decoding.hpp"
#include "common/message/say.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

namespace lcdqa::common {
namespace {

struct MarkedEncoding {
    const char* name;
    std::string_view mark;
};

// UTF-32LE's mark begins with UTF-16LE's, so it comes first.
constexpr std::array<MarkedEncoding, 6> marked_encodings = {{{"UTF-32LE", {"\xFF\xFE\0\0", 4}},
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

/// The line of the first word that is UTF-8 beyond chance, in text that is not UTF-8 as a whole.
std::optional<std::size_t> utf8_island(std::string_view bytes) {
    constexpr std::ptrdiff_t telling_length = 9;
    const auto is_high = [](unsigned char byte) { return byte >= 0x80; };
    for (auto start = bytes.begin(); start != bytes.end();) {
        const auto end = std::find_if_not(start, bytes.end(), is_high);
        if (end - start >= telling_length && is_utf8({start, end})) {
            return std::count(bytes.begin(), start, '\n') + 1;
        }
        start = std::find_if(end, bytes.end(), is_high);
    }
    return std::nullopt;
}

class TextDecoder {
public:
    TextDecoder(std::string_view source, Message remedy) : source_(source), remedy_(std::move(remedy)) {}

    DecodedText decode(std::string_view bytes, const EncodingChoice& choice) const {
        if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
            throw InputError(
                fmt::format("{}: this is a workbook or document, not text: save it as CSV or plain text", source_));
        }
        DecodedText decoded = to_utf8(bytes, choice);
        std::string& text = decoded.text;
        if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
            refuse(std::string_view(text).substr(0, zero), "a zero byte shows that this is not text");
        }
        std::size_t length = 0;
        char previous = 0;
        for (const char letter : text) {
            if (letter != '\n' || previous != '\r') {
                text[length++] = letter == '\r' ? '\n' : letter;
            }
            previous = letter;
        }
        // DOS tools end a file with Ctrl-Z.
        text.resize(previous == '\x1A' ? length - 1 : length);
        return decoded;
    }

private:
    [[noreturn]] void refuse(std::string_view read_so_far, const Message& cause) const {
        const std::string place = fmt::format("{}:{}", source_, std::ranges::count(read_so_far, '\n') + 1);
        throw InputError(with_colon(Message::verbatim(place), with_colon(cause, remedy_)));
    }

    std::string whole(Converted converted, std::string_view encoding) const {
        if (!converted.whole) {
            refuse(converted.text,
                   say<"the text is cut off, or is not {} throughout", "文本不完整，或不全是 {} 编码">(encoding));
        }
        return std::move(converted.text);
    }

    DecodedText to_utf8(std::string_view bytes, const EncodingChoice& choice) const {
        for (const auto& [name, mark] : marked_encodings) {
            if (bytes.starts_with(mark)) {
                return {whole(convert_to_utf8(bytes.substr(mark.size()), name), name)};
            }
        }
        if (const char* name = wide_encoding(bytes)) {
            return {whole(convert_to_utf8(bytes, name), name)};
        }
        const Encoding encoding = choice.named ? *choice.named : undeclared_encoding(bytes, choice.usual);
        if (encoding == Encoding::utf8 && is_utf8(bytes)) {
            return {std::string(bytes)};
        }
        return {whole(convert_to_utf8(bytes, encoding), name_of(encoding)), encoding};
    }

    Encoding undeclared_encoding(std::string_view bytes, std::optional<Encoding> usual) const {
        const auto high = std::ranges::find_if(bytes, [](unsigned char byte) { return byte >= 0x80; });
        const std::string_view ascii_start(bytes.begin(), high);
        if (high == bytes.end() || usual == Encoding::utf8) {
            return Encoding::utf8;
        }
        if (is_utf8(bytes)) {
            if (!utf8_may_be_gbk(bytes)) {
                return Encoding::utf8;
            }
            if (usual != Encoding::gbk) {
                refuse(ascii_start, "the encoding is ambiguous, for the text is valid as utf-8 and as gbk");
            }
            return Encoding::gbk;
        }
        if (const std::optional<std::size_t> line = utf8_island(bytes)) {
            refuse(convert_to_utf8(bytes, Encoding::utf8).text,
                   fmt::format("the text is cut off, or its encoding differs from the UTF-8 of line {}", *line));
        }
        const std::vector<EncodingGuess> guesses = guess_encodings(bytes);
        const bool clear = std::ranges::count(guesses, true, &EncodingGuess::contender) == 1 && guesses[0].plausible;
        const auto set = std::ranges::find(guesses, usual, &EncodingGuess::encoding);
        // A file from elsewhere must not be garbled by the setting.
        if (set != guesses.end() && (!clear || set->example == guesses[0].example)) {
            return clear ? guesses[0].encoding : set->encoding;
        }
        if (clear && (set == guesses.end() || !set->plausible)) {
            return guesses[0].encoding;
        }
        constexpr std::size_t most_examples = 4;
        Message readings;
        std::size_t examples = 0;
        for (const EncodingGuess& guess : guesses) {
            if ((guess.contender && examples < most_examples) || guess.encoding == usual) {
                const Message one =
                    say<"\"{}\" in {}", "“{}”（{}）">(fmt::format("{:.20}", guess.example), name_of(guess.encoding));
                readings = examples++ == 0 ? one : say<"{} or else {}", "{}或{}">(readings, one);
            }
        }
        refuse(ascii_start,
               examples > 1
                   ? say<"the encoding is ambiguous, for the text may be {}", "无法确定编码，文字可能是{}">(readings)
                   : say<"the encoding is ambiguous, for the text is likely in no known code page",
                         "无法确定编码，文字不像任何已知的代码页">());
    }

    std::string_view source_;
    Message remedy_;
};

}  // namespace

DecodedText decode_bytes(std::string_view bytes, std::string_view source, const std::optional<EncodingChoice>& choice) {
    const Message remedy = choice
                               ? say<"save the file as UTF-8 or .xlsx, or give --encoding or the setting text_encoding",
                                     "请把文件另存为 UTF-8 或 .xlsx，或请工程师设置 text_encoding">()
                               : say<"save the file as UTF-8", "请把文件另存为 UTF-8">();
    return TextDecoder(source, remedy).decode(bytes, choice.value_or(EncodingChoice()));
}

}  // namespace lcdqa::common
