#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/error.hpp"
#include "common/text/text.hpp"

namespace lcdqa::common {

/// An enumerator as files, flags and JSON spell it. An enum gets its names from a function
/// `std::span<const Named<E>> names(E)` in its own namespace.
template <typename E>
struct Named {
    E value;
    std::string_view name;
    Words words{};  ///< For enums that screens or reports show.
};

std::span<const Named<FaultKind>> names(FaultKind);

template <typename E>
const Named<E>& named_entry(E value) {
    for (const Named<E>& entry : names(E{})) {
        if (entry.value == value) {
            return entry;
        }
    }
    throw std::logic_error("an enumerator has no name");
}

template <typename E>
std::string name_of(E value) {
    return std::string(named_entry(value).name);
}

template <typename E>
Words words_of(E value) {
    return named_entry(value).words;
}

/// Ignores letter case.
template <typename E>
std::optional<E> find_named(std::string_view name) {
    for (const Named<E>& entry : names(E{})) {
        if (equal_ignoring_case(entry.name, name)) {
            return entry.value;
        }
    }
    return std::nullopt;
}

/// "a, b, c", for messages and help.
template <typename E>
std::string all_names() {
    std::string list;
    for (const Named<E>& entry : names(E{})) {
        list.append(list.empty() ? "" : ", ").append(entry.name);
    }
    return list;
}

[[noreturn]] void refuse_name(std::string_view name, const Message& place, const std::string& choices);

/// Throws InputError, beginning with `place`, when no enumerator has that name.
template <typename E>
E parse_named(std::string_view name, std::string_view place) {
    if (const std::optional<E> value = find_named<E>(name)) {
        return *value;
    }
    refuse_name(name, std::string(place), all_names<E>());
}

}  // namespace lcdqa::common
