// Detectors such as uchardet need sentences, and a serial list may hold a single word. So each code page's reading is
// given a cost, about the negative logarithm of its likelihood, and a reading wins only by a clear margin.

#include "common/text/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <set>

#include <fmt/core.h>

#include "common/text/frequent_letters.hpp"

namespace lcdqa::common {
namespace {

/// The best reading must be about twenty times as likely as the next.
constexpr double clear_margin = 3;
/// For each byte outside ASCII. Rare characters from end to end cost more than this.
constexpr double highest_plausible_cost = 5.7;
constexpr std::size_t most_sampled_words = 300;
constexpr std::size_t longest_sampled_word = 400;

// One of about a thousand frequent characters, of the rest of a standard's first level, or of all the others.
constexpr double frequent_cost = 6.9;
constexpr double ordinary_cost = 10.4;
constexpr double rare_cost = 13.6;
/// A whole word of the trade is far likelier than its letters at random.
constexpr double trade_word_gain = 5;
/// Some code pages take an ASCII byte into a character. The others must pay for that byte too.
constexpr double ascii_cost = 3;

enum class Script { han, hangul, latin, other_alphabet };

struct CodePage {
    Encoding encoding;
    const char* iconv_name;
    std::string_view other_names;
    Script script;
    double prior_cost;              ///< The stations are in China, so GBK is the likeliest.
    unsigned first_level_from = 0;  ///< The standard's range of ordinary characters.
    unsigned first_level_to = 0;
    std::u32string_view usual_letters;  ///< In lower case.
};

constexpr std::u32string_view usual_cyrillic = U"оеаинтсрвлкмдпу";
constexpr std::array<CodePage, 11> code_pages{{
    {Encoding::gbk, "GB18030", "gb2312 gb18030 cp936 windows936", Script::han, 0, 0xB0A1, 0xD7F9},
    {Encoding::big5, "CP950", "cp950 windows950", Script::han, 1.5, 0xA440, 0xC67E},
    {Encoding::shift_jis, "CP932", "sjis cp932 windows932", Script::han, 1.5, 0x889F, 0x9872},
    {Encoding::euc_jp, "EUC-JP", "", Script::han, 6.5, 0xB0A1, 0xCFD3},
    {Encoding::korean, "CP949", "cp949 windows949 korean", Script::hangul, 2, 0xB0A1, 0xC8FE},
    {Encoding::western, "CP1252", "cp1252 latin1 iso88591 western", Script::latin, 1.5, 0, 0,
     U"àáâãäåæçèéêëíîñóôõöøúüß"},
    {Encoding::central, "CP1250", "cp1250", Script::latin, 2.5, 0, 0, U"áâäăąćčçéěęíîłńóôöőřśšşţúüůűýźżžß"},
    {Encoding::turkish, "CP1254", "cp1254", Script::latin, 3, 0, 0, U"çğıİöşü"},
    {Encoding::cyrillic, "CP1251", "cp1251 cyrillic", Script::other_alphabet, 2, 0, 0, usual_cyrillic},
    {Encoding::koi8, "KOI8-R", "koi8", Script::other_alphabet, 5, 0, 0, usual_cyrillic},
    {Encoding::greek, "CP1253", "cp1253", Script::other_alphabet, 7, 0, 0, U"αοιετνηυρσςπκμλ"},
}};

bool is_high_byte(char byte) {
    return static_cast<unsigned char>(byte) >= 0x80;
}

bool within(char32_t letter, char32_t first, char32_t last) {
    return first <= letter && letter <= last;
}

bool is_among(char32_t letter, std::u32string_view letters) {
    return letters.find(letter) != std::u32string_view::npos;
}

std::u32string code_points(std::string_view utf8) {
    std::u32string points;
    for (const unsigned char byte : utf8) {
        if ((byte & 0xC0U) == 0x80) {
            points.back() = points.back() << 6U | (byte & 0x3FU);
        } else {
            points += static_cast<char32_t>(byte & (0x7FU >> std::countl_one(byte)));
        }
    }
    return points;
}

/// Returns the letter itself unless it is a capital of one of the code pages.
char32_t small_letter(char32_t letter) {
    if (within(letter, U'A', U'Z') || (within(letter, U'À', U'Þ') && letter != U'×') || within(letter, U'Α', U'Ω') ||
        within(letter, U'А', U'Я')) {
        return letter + 0x20;
    }
    const bool odd_capitals = within(letter, U'Ĺ', U'ň') || within(letter, U'Ź', U'ž');
    return within(letter, U'Ā', U'ž') && letter != U'İ' && (letter % 2 == 1) == odd_capitals ? letter + 1 : letter;
}

bool is_alphabetic(char32_t letter) {
    return within(small_letter(letter), U'a', U'z') || (within(letter, U'À', U'ґ') && !is_among(letter, U"×÷ˇˆ˜˘˙˛˝"));
}

double alphabet_cost(const CodePage& page, char32_t before, char32_t letter, char32_t after) {
    const auto is_ascii_letter = [](char32_t other) { return other < 0x80 && is_alphabetic(other); };
    if (!is_alphabetic(letter)) {
        const double cost = is_among(letter, U"°µ") ? 1.5 : is_among(letter, U"ºª±²³€–—’“”«»×§№®\u00A0") ? 4 : 9;
        return cost + (before >= 0x80 || after >= 0x80 ? 4 : 0) +
               (is_alphabetic(before) && is_alphabetic(after) && letter != U'’' ? 4 : 0);
    }
    const bool capital = small_letter(letter) != letter;
    const bool after_small = is_alphabetic(before) && small_letter(before) == before;
    const bool usual = is_among(small_letter(letter), page.usual_letters);
    const double case_cost = !capital ? 0 : after_small ? 6 : is_alphabetic(before) ? 0.2 : 1;
    if (page.script == Script::latin) {
        // Accented letters stand among plain ones, and seldom beside each other.
        const bool among_plain = is_ascii_letter(before) || is_ascii_letter(after);
        return (usual ? 2.8 : 5) + case_cost + (before >= 0x80 ? 2.5 : 0) + (among_plain ? 0 : 3);
    }
    const bool second_capital =
        capital && is_alphabetic(before) && is_alphabetic(after) && small_letter(after) == after;
    const bool main_alphabet = within(small_letter(letter), U'а', U'я') || within(letter, U'Ά', U'ώ');
    return (usual           ? 2.7
            : main_alphabet ? 4.2
                            : 6) +
           case_cost + (second_capital ? 4 : 0) + (is_ascii_letter(before) || is_ascii_letter(after) ? 5 : 0) +
           (before < 0x80 ? 1.5 : 0);
}

/// `code` is the character's two bytes.
double ideograph_cost(const CodePage& page, char32_t before, char32_t letter, unsigned code) {
    const bool japanese = page.encoding == Encoding::shift_jis || page.encoding == Encoding::euc_jp;
    if (within(letter, U'｡', U'ﾟ')) {
        return (is_among(letter, U"ﾝｰﾙﾄｽﾗﾘｲｸｯﾌﾞﾟｼﾀﾚﾛｱｶﾃﾊﾋｺｻ") ? 3.2 : 6.2) + (before < 0x80 ? 3 : 0);
    }
    if (japanese && within(letter, U'ぁ', U'ー')) {
        // In Big5, the same bytes are the commonest characters of all.
        return page.encoding == Encoding::euc_jp ? frequent_cost : 4.8;
    }
    if (is_among(letter, U"，。、：；（）　－～％℃°±×μΩ№") || within(letter, U'０', U'９')) {
        return frequent_cost + 1.5;
    }
    const bool extension = page.first_level_from == 0xB0A1 && (code < 0xA100 || (code & 0xFFU) < 0xA1);
    const bool hangul = page.script == Script::hangul;
    if (is_among(letter, hangul ? frequent_hangul : frequent_han)) {
        // Korean has fewer frequent letters, so each is likelier. GBK's extension holds the traditional forms,
        // and is where most of Big5 falls when it is misread.
        return frequent_cost - (hangul ? 0.9 : 0) + (!extension ? 0 : (code & 0xFFU) < 0x80 ? 5.8 : 2.5);
    }
    const bool ordinary = within(code, page.first_level_from, page.first_level_to) && !extension;
    return ordinary || within(letter, U'！', U'～') || within(letter, U'‐', U'〿') ? ordinary_cost : rare_cost;
}

double word_cost(const CodePage& page, std::string_view bytes, std::string_view decoded) {
    const std::u32string letters = U' ' + code_points(decoded) + U' ';
    double cost = 0;
    for (std::size_t i = 1, at = 0; i + 1 < letters.size(); ++i) {
        const char32_t letter = letters[i];
        if (letter < 0x80) {
            cost += ascii_cost;
            ++at;
        } else if (page.script == Script::latin || page.script == Script::other_alphabet) {
            cost += alphabet_cost(page, letters[i - 1], letter, letters[i + 1]);
        } else {
            const auto byte = [bytes](std::size_t place) -> unsigned {
                return place < bytes.size() ? static_cast<unsigned char>(bytes[place]) : 0U;
            };
            const bool in_word = within(letters[i - 1], U'a', U'z') || within(letters[i + 1], U'a', U'z');
            // Such a word is in some Latin code page, even if in none that we know.
            const bool between_letters = is_alphabetic(letters[i - 1]) && is_alphabetic(letters[i + 1]);
            cost +=
                ideograph_cost(page, letters[i - 1], letter, byte(at) << 8U | byte(at + 1)) + (!in_word          ? 0
                                                                                               : between_letters ? 9
                                                                                                                 : 2.5);
            at += page.encoding == Encoding::shift_jis && within(letter, U'｡', U'ﾟ') ? 1 : 2;
        }
    }
    return cost;
}

/// Each word counts once, because a prefix that every serial repeats is no further evidence. No character's second
/// byte is below '@', except in the four-byte characters of GB 18030.
std::vector<std::string_view> sampled_words(std::string_view bytes) {
    std::vector<std::string_view> words;
    std::set<std::string_view> seen;
    const auto ends_word = [](unsigned char byte) { return byte < '@'; };
    for (auto start = bytes.begin(); start != bytes.end() && words.size() < most_sampled_words;) {
        const auto end = std::find_if(start, bytes.end(), ends_word);
        const std::string_view word = std::string_view(start, end).substr(0, longest_sampled_word);
        if (std::ranges::any_of(word, is_high_byte) && seen.insert(word).second) {
            words.push_back(word);
        }
        start = std::find_if_not(end, bytes.end(), ends_word);
    }
    return words;
}

struct CostedGuess {
    EncodingGuess guess;
    double cost = 0;
    std::string sample;
};

CostedGuess cost_of(const CodePage& page, const std::vector<std::string_view>& words) {
    CostedGuess costed{{page.encoding}};
    double allowed = 0;
    for (const std::string_view word : words) {
        const Converted decoded = convert_to_utf8(word, page.iconv_name);
        costed.cost += word_cost(page, word, decoded.text) + (decoded.whole ? 0 : rare_cost);
        const auto is_in_word = [&decoded](std::string_view known) {
            return decoded.text.find(known) != std::string::npos;
        };
        costed.cost -= std::ranges::any_of(trade_words, is_in_word) ? trade_word_gain : 0;
        costed.sample += decoded.text + ' ';
        for (const char byte : word) {
            allowed += is_high_byte(byte) ? highest_plausible_cost : ascii_cost + 1;
        }
    }
    costed.guess.example = costed.sample.substr(0, costed.sample.find(' '));
    costed.guess.plausible = costed.cost <= allowed;
    costed.cost += page.prior_cost;
    return costed;
}

}  // namespace

std::span<const Named<Encoding>> names(Encoding) {
    using enum Encoding;
    static constexpr Named<Encoding> table[] = {{utf8, "utf-8"},
                                                {gbk, "gbk"},
                                                {big5, "big5"},
                                                {shift_jis, "shift-jis"},
                                                {euc_jp, "euc-jp"},
                                                {korean, "euc-kr"},
                                                {western, "windows-1252"},
                                                {central, "windows-1250"},
                                                {turkish, "windows-1254"},
                                                {cyrillic, "windows-1251"},
                                                {koi8, "koi8-r"},
                                                {greek, "windows-1253"}};
    return table;
}

Encoding parse_encoding(std::string_view name, std::string_view place) {
    const auto bare = [](std::string_view text) {
        std::string letters = lower_case(text);
        std::erase_if(letters, [](char letter) { return letter == '-' || letter == '_' || letter == ' '; });
        return letters;
    };
    for (const auto& [encoding, own_name, words] : names(Encoding{})) {
        const auto* page = std::ranges::find(code_pages, encoding, &CodePage::encoding);
        const std::vector<std::string> others = split(page == code_pages.end() ? "" : page->other_names, ' ');
        if (bare(name) == bare(own_name) || (!bare(name).empty() && std::ranges::count(others, bare(name)) > 0)) {
            return encoding;
        }
    }
    return parse_named<Encoding>(name, place);
}

Converted convert_to_utf8(std::string_view bytes, const char* iconv_name) {
    iconv_t opened = iconv_open("UTF-8", iconv_name);
    if (std::bit_cast<std::intptr_t>(opened) == -1) {
        throw InputError(fmt::format("this system cannot read {}: save the file as UTF-8", iconv_name));
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string text(bytes.size() * 3, '\0');
    char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    iconv(converter.get(), &in, &in_left, &out, &out_left);
    text.resize(text.size() - out_left);
    return {std::move(text), in_left == 0};
}

Converted convert_to_utf8(std::string_view bytes, Encoding encoding) {
    const auto* page = std::ranges::find(code_pages, encoding, &CodePage::encoding);
    return convert_to_utf8(bytes, page == code_pages.end() ? "UTF-8" : page->iconv_name);
}

std::vector<EncodingGuess> guess_encodings(std::string_view bytes) {
    const std::vector<std::string_view> words = sampled_words(bytes);
    std::vector<CostedGuess> costed;
    for (const CodePage& page : code_pages) {
        if (convert_to_utf8(bytes, page.iconv_name).whole) {
            costed.push_back(cost_of(page, words));
        }
    }
    std::ranges::stable_sort(costed, {}, &CostedGuess::cost);
    std::vector<EncodingGuess> guesses;
    std::set<std::string> samples;
    for (CostedGuess& each : costed) {
        each.guess.contender = samples.insert(each.sample).second && each.cost < costed.front().cost + clear_margin;
        guesses.push_back(each.guess);
    }
    return guesses;
}

bool utf8_may_be_gbk(std::string_view bytes) {
    bool odd = false;
    for (const std::string_view word : sampled_words(bytes)) {
        const Converted chinese = convert_to_utf8(word, Encoding::gbk);
        const auto frequent = [](char32_t letter) { return letter < 0x80 || is_among(letter, frequent_han); };
        if (!chinese.whole || !std::ranges::all_of(code_points(chinese.text), frequent)) {
            return false;
        }
        const std::u32string letters = U' ' + code_points(word) + U' ';
        for (std::size_t i = 1; i + 1 < letters.size(); ++i) {
            const auto is_small_ascii = [](char32_t letter) { return within(letter, U'a', U'z'); };
            odd = odd || (within(letters[i], 0x100, 0x7FF) && !within(letters[i], U'Ά', U'џ') &&
                          !is_small_ascii(letters[i - 1]) && !is_small_ascii(letters[i + 1]));
        }
    }
    return odd;
}

}  // namespace lcdqa::common
