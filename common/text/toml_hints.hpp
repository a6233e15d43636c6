#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace lcdqa::common {

/// Why `key` is refused, with the known key that was probably meant.
std::string unknown_key_cause(std::string_view key, const std::vector<std::string>& known);

/// What a person probably did to break that line (from 1), starting "; ". Empty when nothing is recognised.
std::string toml_syntax_hint(std::string_view source, std::size_t line);

/// The TOML library bounds nested brackets but recurses without bound on dotted keys. Throws InputError.
void refuse_deep_toml_keys(std::string_view source, std::string_view source_name);

}  // namespace lcdqa::common
