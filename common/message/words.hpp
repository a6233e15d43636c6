#pragma once

#include <string_view>

namespace lcdqa::common {

enum class Language { english, chinese };

/// A fixed title or term in each language.
struct Words {
    std::string_view english;
    std::string_view chinese;

    constexpr std::string_view in(Language language) const { return language == Language::chinese ? chinese : english; }
};

}  // namespace lcdqa::common
