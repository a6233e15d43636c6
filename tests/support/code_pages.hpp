#pragma once

#include <iconv.h>

#include <stdexcept>
#include <string>

namespace lcdqa::testing {

/// UTF-8 text as it is saved in the encoding that iconv knows by that name.
inline std::string saved_as(std::string text, const char* encoding) {
    iconv_t converter = iconv_open(encoding, "UTF-8");
    std::string bytes(text.size() * 4 + 4, '\0');
    char* in = text.data();
    char* out = bytes.data();
    std::size_t in_left = text.size();
    std::size_t out_left = bytes.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    if (in_left != 0) {
        throw std::logic_error(std::string(encoding) + " cannot hold " + text);
    }
    return bytes.substr(0, bytes.size() - out_left);
}

}  // namespace lcdqa::testing
