#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "common/message/words.hpp"

namespace lcdqa::common {

/// What a phrase takes in one place.
enum class Slot : char {
    integer = 'i',
    real = 'r',
    text = 't',     ///< Never translated.
    message = 'm',  ///< Translated with the phrase.
};

/// The wording of a message in each language. The English wording is also its code: records keep English, and
/// are matched to it.
class Phrase {
public:
    /// `slots` has the letter of a Slot for each argument.
    constexpr Phrase(Words wording, std::string_view slots) : wording_(wording), slots_(slots) {}
    Phrase(const Phrase&) = delete;
    Phrase& operator=(const Phrase&) = delete;

    /// Adds it to all_phrases(). Call once, before main(), for a phrase that lives until the program ends.
    const Phrase& enlist() noexcept;

    const Words& wording() const { return wording_; }
    std::size_t slot_count() const { return slots_.size(); }
    Slot slot(std::size_t index) const { return static_cast<Slot>(slots_[index]); }
    std::string_view slots() const { return slots_; }

private:
    friend std::vector<const Phrase*> all_phrases();

    Words wording_;
    std::string_view slots_;
    const Phrase* earlier_ = nullptr;
};

/// Every phrase that this program can say.
std::vector<const Phrase*> all_phrases();

/// A wording from one point on: the text up to the next place for an argument, and what is in that place's braces.
struct WordingPiece {
    std::string_view text;
    bool has_place = false;
    std::string_view place;
};

/// Takes the next piece off the front of `wording`.
constexpr WordingPiece take_piece(std::string_view& wording) {
    const std::size_t open = wording.find('{');
    const std::size_t close = wording.find('}');
    const bool has_place = open < close && close != std::string_view::npos;
    const WordingPiece piece{has_place ? wording.substr(0, open) : wording, has_place,
                             has_place ? wording.substr(open + 1, close - open - 1) : std::string_view()};
    wording.remove_prefix(has_place ? close + 1 : wording.size());
    return piece;
}

/// Whether a text has English words, and not only symbols and units such as "D ≤ 0.1 mm".
constexpr bool has_english_words(std::string_view text) {
    constexpr int shortest_word = 3;
    int run = 0;
    for (const char letter : text) {
        run = letter >= 'a' && letter <= 'z' ? run + 1 : 0;
        if (run == shortest_word) {
            return true;
        }
    }
    return false;
}

constexpr bool has_chinese_words(std::string_view text) {
    // In UTF-8, these bytes begin the characters from U+4000 to U+9FFF.
    return text.find_first_of("\xE4\xE5\xE6\xE7\xE8\xE9") != std::string_view::npos;
}

enum class WordingFlaw {
    none,
    no_english,
    no_chinese,
    english_arguments,  ///< It has too many places or too few, or a format that does not suit its argument.
    chinese_arguments,  ///< It does not use each argument once, or it has a format of its own.
    places_touch,       ///< Stored English could not be split between them.
};

/// Whether the format in a place's braces suits the argument. Only numbers take one.
constexpr bool suits(std::string_view format, Slot slot) {
    if (format.empty()) {
        return true;
    }
    const std::string_view endings = slot == Slot::real ? "efg" : slot == Slot::integer ? "0123456789dxX" : "";
    return format.front() == ':' && endings.find(format.back()) != std::string_view::npos;
}

constexpr WordingFlaw wording_flaw(Words wording, std::string_view slots) {
    if (wording.english.empty() || has_chinese_words(wording.english)) {
        return WordingFlaw::no_english;
    }
    if (wording.chinese.empty() || (has_english_words(wording.english) && !has_chinese_words(wording.chinese))) {
        return WordingFlaw::no_chinese;
    }
    std::size_t count = 0;
    for (std::string_view rest = wording.english; !rest.empty();) {
        const WordingPiece piece = take_piece(rest);
        if (piece.has_place && piece.text.empty() && count > 0) {
            return WordingFlaw::places_touch;
        }
        if (piece.has_place && (count == slots.size() || !suits(piece.place, static_cast<Slot>(slots[count])))) {
            return WordingFlaw::english_arguments;
        }
        count += piece.has_place ? 1 : 0;
    }
    if (count != slots.size()) {
        return WordingFlaw::english_arguments;
    }
    std::uint32_t used = 0;
    std::size_t next = 0;
    for (std::string_view rest = wording.chinese; !rest.empty();) {
        if (const WordingPiece piece = take_piece(rest); piece.has_place) {
            const std::size_t index = piece.place.empty() ? next++ : static_cast<std::size_t>(piece.place[0] - '0');
            if (piece.place.size() > 1 || index >= count || (used >> index & 1U) != 0) {
                return WordingFlaw::chinese_arguments;
            }
            used |= 1U << index;
        }
    }
    return used == (1U << count) - 1 ? WordingFlaw::none : WordingFlaw::chinese_arguments;
}

}  // namespace lcdqa::common
