#include "common/message/say.hpp"

#include <deque>

namespace lcdqa::common {

const Phrase& add_term(Words words) {
    static std::deque<Phrase> terms;
    return terms.emplace_back(words, "").enlist();
}

Message compose(const Phrase& phrase, std::initializer_list<Argument> arguments) {
    std::vector<Message> worded;
    worded.reserve(arguments.size());
    std::string_view rest = phrase.wording().english;
    for (const Argument& argument : arguments) {
        const std::string format = "{" + std::string(take_piece(rest).place) + "}";
        const auto word = [&format]<typename T>(const T& value) {
            if constexpr (std::same_as<T, Message>) {
                return value;
            } else {
                return Message::verbatim(fmt::format(fmt::runtime(format), value));
            }
        };
        worded.push_back(std::visit(word, argument));
    }
    return {phrase, std::move(worded)};
}

}  // namespace lcdqa::common
