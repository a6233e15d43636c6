#pragma once

#include <optional>
#include <string_view>

#include "common/message/message.hpp"

namespace lcdqa::common {

/// The phrase and arguments that give exactly this English, so that a record can be read in another language.
/// A phrase is matched whole or not at all. Where several fit, the one that explains the most words wins. Of a list
/// joined by punctuation, the parts that are known are recognised. Empty when no part is.
std::optional<Message> recognise(std::string_view english);

}  // namespace lcdqa::common
