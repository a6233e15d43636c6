#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <string_view>
#include <variant>

#include "common/message/message.hpp"
#include "common/message/phrase.hpp"
#include "common/names.hpp"

namespace lcdqa::common {

/// A string literal as a template argument.
template <std::size_t Size>
struct Literal {
    char bytes[Size]{};

    consteval Literal(const char (&text)[Size]) {
        for (std::size_t index = 0; index < Size; ++index) {
            bytes[index] = text[index];
        }
    }
    constexpr std::string_view view() const { return {bytes, Size - 1}; }
};

using Argument = std::variant<long long, double, std::string_view, Message>;

/// Formats the numbers as the English wording asks, so that every language shows the same figures.
Message compose(const Phrase& phrase, std::initializer_list<Argument> arguments);

/// Lists a phrase of no arguments. For use before main().
const Phrase& add_term(Words words);

template <typename E>
struct DeclaredTerms {
    static inline const std::vector<const Phrase*> phrases = [] {
        std::vector<const Phrase*> all;
        for (const auto& entry : names(E{})) {
            all.push_back(&add_term({entry.name, entry.words.chinese}));
        }
        return all;
    }();
};

/// An enumerator inside a sentence. Its English is its name.
template <typename E>
Message term(E value) {
    return {*DeclaredTerms<E>::phrases.at(&named_entry(value) - names(E{}).data()), {}};
}

template <typename T>
inline constexpr Slot slot_for = std::same_as<T, Message> || std::is_enum_v<T> ? Slot::message
                                 : std::convertible_to<T, std::string_view>    ? Slot::text
                                 : std::integral<T> && !std::same_as<T, char>  ? Slot::integer
                                                                               : Slot::real;

template <typename T>
Argument as_argument(const T& value) {
    if constexpr (std::is_enum_v<T>) {
        return term(value);
    } else if constexpr (slot_for<T> == Slot::message) {
        return value;
    } else if constexpr (slot_for<T> == Slot::text) {
        return std::string_view(value);
    } else if constexpr (slot_for<T> == Slot::integer) {
        return static_cast<long long>(value);
    } else if constexpr (std::floating_point<T>) {
        return static_cast<double>(value);
    } else {
        return value.value;  // A Quantity. The wording gives its unit.
    }
}

template <Literal English, Literal Chinese, Slot... Slots>
struct DeclaredPhrase {
    static constexpr char slots[] = {static_cast<char>(Slots)..., '\0'};
    static constexpr WordingFlaw flaw = wording_flaw({English.view(), Chinese.view()}, slots);
    static_assert(flaw != WordingFlaw::no_english, "the message has no English");
    static_assert(flaw != WordingFlaw::no_chinese, "the message has no Chinese");
    static_assert(flaw != WordingFlaw::english_arguments, "the English does not match the arguments");
    static_assert(flaw != WordingFlaw::chinese_arguments, "the Chinese must use each argument once, as {} or {0}");
    static_assert(flaw != WordingFlaw::places_touch, "the English needs some text between two arguments");

    static inline constinit Phrase phrase{{English.view(), Chinese.view()}, slots};
    static inline const Phrase* const enlisted = &phrase.enlist();
};

/// Declares a message where it is used, in both languages. The compiler checks both against the arguments.
///
///     say<"the {} rail is at {:.3f} V", "{} 电源为 {} V">(rail_name, volts)
///
/// The English has fmt's formats. The Chinese has {} in the same order, or {1} and {0} in another. An argument is a
/// number, a Quantity, a string (never translated), an enumerator that has words, or another Message.
template <Literal English, Literal Chinese, typename... Values>
Message say(const Values&... values) {
    using Declared = DeclaredPhrase<English, Chinese, slot_for<Values>...>;
    static_cast<void>(Declared::enlisted);  // A template's member is initialised only if something names it.
    return compose(Declared::phrase, {as_argument(values)...});
}

}  // namespace lcdqa::common

namespace lcdqa {
using common::say;
}
