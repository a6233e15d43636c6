#pragma once

#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/core.h>

#include "common/message/words.hpp"

namespace lcdqa::common {

class Phrase;

/// Something to tell a person: a phrase and its arguments, put into words when the reader's language is known.
/// say() makes one. Records, JSON and the command line hold its English.
class Message {
public:
    Message() = default;
    /// From English alone, as a record keeps it. in() finds the phrase that gave it.
    Message(std::string english);
    Message(const char* english) : Message(std::string(english)) {}
    Message(const Phrase& phrase, std::vector<Message> arguments);

    /// The same in every language: a number, a name, a user's text or a library's error.
    static Message verbatim(std::string text);

    const std::string& english() const;
    operator const std::string&() const { return english(); }
    operator std::string_view() const { return english(); }
    bool empty() const { return english().empty(); }

    /// English that no phrase of this release gives stays as it is.
    std::string in(Language language) const;
    /// False when in() would leave some of the station's own words in English.
    bool translatable() const;

    /// Adds English to the end. The whole is then translated as if it had been read from a record.
    Message& operator+=(const std::string& more) { return *this = english() + more; }

    friend std::string operator+(const Message& a, const Message& b) { return a.english() + b.english(); }
    friend bool operator==(const Message& a, const Message& b) { return a.english() == b.english(); }
    friend std::ostream& operator<<(std::ostream& stream, const Message& message);

private:
    struct Content;
    std::shared_ptr<const Content> content_;
};

/// "first: second", or whichever of them is not empty.
Message with_colon(const Message& first, const Message& second);
/// "a; b; c", without the empty ones.
Message with_semicolons(const std::vector<Message>& parts);
/// "a, b, c", without the empty ones.
Message with_commas(const std::vector<Message>& parts);

}  // namespace lcdqa::common

template <>
struct fmt::formatter<lcdqa::common::Message> : fmt::formatter<fmt::string_view> {
    template <typename Context>
    auto format(const lcdqa::common::Message& message, Context& context) const {
        return fmt::formatter<fmt::string_view>::format(message.english(), context);
    }
};
