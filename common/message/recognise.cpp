#include "common/message/recognise.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "common/message/phrase.hpp"

namespace lcdqa::common {
namespace {

/// The station's longest message is about 600 bytes. The time grows with the square of the length.
constexpr std::size_t longest_recognised = 2000;
/// Text that is nearly all separators has very many readings. The search keeps the best that it found in this many.
constexpr int most_trials = 200'000;

/// A phrase's English, cut at its arguments.
struct Template {
    const Phrase* phrase = nullptr;
    std::vector<std::string_view> texts;  ///< One more than the arguments.
    int letters = 0;

    /// Only punctuation between messages, as in "{}; {}".
    bool is_list() const { return letters == 0 && texts.size() == 3 && texts[1].size() == 2; }
};

std::vector<Template> cut_templates() {
    std::vector<Template> templates;
    for (const Phrase* phrase : all_phrases()) {
        Template& cut = templates.emplace_back(Template{phrase});
        std::string_view rest = phrase->wording().english;
        while (cut.texts.size() <= phrase->slot_count()) {
            cut.texts.push_back(take_piece(rest).text);
            cut.letters += static_cast<int>(std::ranges::count_if(cut.texts.back(), [](char c) { return c >= 'A'; }));
        }
    }
    // Of equal readings the first wins. A list is therefore cut before its parts are read, and at its semicolons
    // before its colons and commas. The rest of the order must not depend on linking.
    std::ranges::sort(templates, std::greater(),
                      [](const Template& cut) { return std::pair(cut.is_list(), cut.phrase->wording().english); });
    return templates;
}

bool is_figure(std::string_view text, Slot slot) {
    const std::string_view signs = slot == Slot::integer ? "0123456789+-abcdefABCDEFx" : "0123456789+-.e";
    return (!text.empty() && text.find_first_not_of(signs) == std::string_view::npos) ||
           (slot == Slot::real && (text.ends_with("inf") || text.ends_with("nan")) && text.size() <= 4);
}

class Recogniser {
public:
    struct Reading {
        Message message;
        int letters = 0;  ///< Of the text, that phrases explain.
    };

    const std::optional<Reading>& read(std::string_view text) {
        static const std::vector<Template> templates = cut_templates();
        // The entry is empty while the text is being read, which stops a phrase from holding itself.
        const auto [entry, fresh] = known_.try_emplace(text);
        if (fresh) {
            std::optional<Reading> best;
            for (const Template& cut : templates) {
                if (text.starts_with(cut.texts.front()) && text.ends_with(cut.texts.back())) {
                    std::vector<Message> arguments;
                    fill(cut, text.substr(cut.texts.front().size()), arguments, cut.letters, best);
                }
            }
            entry->second = std::move(best);
        }
        return entry->second;
    }

private:
    std::optional<Reading> read_argument(const Template& cut, Slot slot, std::string_view text) {
        if (slot != Slot::message) {
            const bool fits = slot == Slot::text || is_figure(text, slot);
            return fits ? std::optional(Reading{Message::verbatim(std::string(text))}) : std::nullopt;
        }
        if (const std::optional<Reading>& inner = read(text)) {
            return inner;
        }
        if (!has_english_words(text) || cut.is_list()) {
            return Reading{std::string(text)};
        }
        return std::nullopt;
    }

    /// Tries each end for the next argument, which begins `rest`.
    void fill(const Template& cut, std::string_view rest, std::vector<Message>& arguments, int letters,
              std::optional<Reading>& best) {
        const std::size_t index = arguments.size();
        if (index == cut.phrase->slot_count()) {
            if (rest.empty() && letters > (best ? best->letters : 0)) {
                best = {Message(*cut.phrase, arguments), letters};
            }
            return;
        }
        const std::string_view after = cut.texts[index + 1];
        const bool last = index + 1 == cut.phrase->slot_count();
        if (rest.size() < after.size()) {
            return;
        }
        for (std::size_t end = last ? rest.size() - after.size() : rest.find(after);
             end != std::string_view::npos && ++trials_ < most_trials;
             end = last ? std::string_view::npos : rest.find(after, end + 1)) {
            if (const std::optional<Reading> argument =
                    read_argument(cut, cut.phrase->slot(index), rest.substr(0, end))) {
                arguments.push_back(argument->message);
                fill(cut, rest.substr(end + after.size()), arguments, letters + argument->letters, best);
                arguments.pop_back();
            }
        }
    }

    std::map<std::string_view, std::optional<Reading>> known_;
    int trials_ = 0;
};

}  // namespace

std::optional<Message> recognise(std::string_view english) {
    if (english.size() > longest_recognised) {
        return std::nullopt;
    }
    const std::optional<Recogniser::Reading> reading = Recogniser().read(english);
    return reading ? std::optional(reading->message) : std::nullopt;
}

}  // namespace lcdqa::common
