#include "common/message/message.hpp"

#include <algorithm>
#include <ostream>

#include <fmt/format.h>

#include "common/message/recognise.hpp"
#include "common/message/say.hpp"

namespace lcdqa::common {

struct Message::Content {
    std::string english;
    const Phrase* phrase = nullptr;
    std::vector<Message> arguments;
    bool verbatim = false;

    bool english_alone() const { return phrase == nullptr && !verbatim; }
};

namespace {

std::string put_into_words(const Phrase& phrase, const std::vector<Message>& arguments, Language language) {
    std::string text;
    std::size_t next = 0;
    for (std::string_view rest = phrase.wording().in(language); !rest.empty();) {
        const WordingPiece piece = take_piece(rest);
        text += piece.text;
        if (piece.has_place) {
            const bool numbered = !piece.place.empty() && piece.place[0] != ':';
            text += arguments.at(numbered ? piece.place[0] - '0' : next++).in(language);
        }
    }
    return text;
}

Message joined_by(const std::vector<Message>& parts, Message (*join)(const Message&, const Message&)) {
    Message whole;
    for (const Message& part : parts) {
        whole = whole.empty() ? part : part.empty() ? whole : join(whole, part);
    }
    return whole;
}

}  // namespace

Message::Message(std::string english)
    : content_(english.empty() ? nullptr : std::make_shared<Content>(Content{.english = std::move(english)})) {}

Message::Message(const Phrase& phrase, std::vector<Message> arguments) {
    std::string english = put_into_words(phrase, arguments, Language::english);
    content_ = std::make_shared<Content>(Content{std::move(english), &phrase, std::move(arguments)});
}

Message Message::verbatim(std::string text) {
    Message message;
    message.content_ = std::make_shared<Content>(Content{.english = std::move(text), .verbatim = true});
    return message;
}

const std::string& Message::english() const {
    static const std::string nothing;
    return content_ ? content_->english : nothing;
}

std::string Message::in(Language language) const {
    if (language == Language::english || !content_ || content_->verbatim) {
        return english();
    }
    if (content_->english_alone()) {
        const std::optional<Message> known = recognise(english());
        return known ? known->in(language) : english();
    }
    return put_into_words(*content_->phrase, content_->arguments, language);
}

bool Message::translatable() const {
    if (content_ && content_->english_alone() && has_english_words(english())) {
        const std::optional<Message> known = recognise(english());
        return known && known->translatable();
    }
    return !content_ || std::ranges::all_of(content_->arguments, &Message::translatable);
}

std::ostream& operator<<(std::ostream& stream, const Message& message) {
    return stream << message.english();
}

Message with_colon(const Message& first, const Message& second) {
    return joined_by({first, second}, say<"{}: {}", "{}：{}", Message, Message>);
}

Message with_semicolons(const std::vector<Message>& parts) {
    return joined_by(parts, say<"{}; {}", "{}；{}", Message, Message>);
}

Message with_commas(const std::vector<Message>& parts) {
    return joined_by(parts, say<"{}, {}", "{}，{}", Message, Message>);
}

}  // namespace lcdqa::common

// The formatter in the header calls this, and <fmt/core.h> only declares it.
template fmt::appender fmt::formatter<fmt::string_view>::format(const fmt::string_view&, fmt::format_context&) const;
