#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "common/text/encoding.hpp"

namespace lcdqa::common {

/// A byte-order mark overrules both.
struct EncodingChoice {
    std::optional<Encoding> named;  ///< For this file.
    std::optional<Encoding> usual;  ///< The station's setting, for files that are not Unicode.
};

struct DecodedText {
    std::string text;                   ///< UTF-8 with LF line ends.
    std::optional<Encoding> code_page;  ///< Empty for Unicode.
};

/// Decodes UTF-8, UTF-16 or UTF-32 (with or without a byte-order mark), or a code page that is chosen or is clear from
/// the text. Anything else is an InputError that names `source` and the line.
/// `choice` is empty where the user has no way to make one.
DecodedText decode_bytes(std::string_view bytes, std::string_view source, const std::optional<EncodingChoice>& choice);

}  // namespace lcdqa::common
