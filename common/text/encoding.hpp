#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/names.hpp"

namespace lcdqa::common {

/// The encodings that a file does not declare by a byte-order mark.
enum class Encoding { utf8, gbk, big5, shift_jis, euc_jp, korean, western, central, turkish, cyrillic, koi8, greek };
std::span<const Named<Encoding>> names(Encoding);

/// Takes the usual other names too, such as GB2312, cp1252 or latin1. Throws InputError, beginning with `place`.
Encoding parse_encoding(std::string_view name, std::string_view place);

struct Converted {
    std::string text;    ///< UTF-8, as far as the bytes were valid.
    bool whole = false;  ///< They were valid to the end.
};
Converted convert_to_utf8(std::string_view bytes, const char* iconv_name);
Converted convert_to_utf8(std::string_view bytes, Encoding encoding);

/// One way to read some bytes.
struct EncodingGuess {
    Encoding encoding = Encoding::gbk;
    std::string example;     ///< The first word that is not ASCII.
    bool plausible = false;  ///< It looks like words of that encoding's languages.
    bool contender = false;  ///< It is nearly as likely as the best.
};

/// The code pages in which the bytes are valid, the likeliest first. Of those that give the same text, only the
/// first is a contender.
std::vector<EncodingGuess> guess_encodings(std::string_view bytes);

/// A few Chinese characters in GBK can be valid UTF-8, for letters that hardly any text has.
bool utf8_may_be_gbk(std::string_view bytes);

}  // namespace lcdqa::common
