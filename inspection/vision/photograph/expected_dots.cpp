#include "inspection/vision/photograph/expected_dots.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/text/text.hpp"

namespace lcdqa::inspection {
namespace {

constexpr std::size_t max_expected_bytes = 8 * common::mebibyte;
constexpr int max_expected_nesting = 16;
constexpr std::string_view dot_symbols = "1#0.?";
constexpr std::string_view dot_separators = " \t,;|\"'";

struct ExpectedRow {
    std::string place;
    std::string dots;
};

/// The first character that has no place in a row of dots, whole if it has several bytes; empty if there is none.
std::string_view stray_character(std::string_view dots) {
    const std::size_t at = dots.find_first_not_of(dot_symbols);
    if (at == std::string_view::npos) {
        return {};
    }
    std::size_t end = at + 1;
    while (end < dots.size() && (static_cast<unsigned char>(dots[end]) & 0xc0U) == 0x80U) {
        ++end;
    }
    return dots.substr(at, end - at);
}

std::string without_separators(std::string_view row) {
    std::string dots(common::trimmed(row));
    std::erase_if(dots, [](char c) { return dot_separators.find(c) != std::string_view::npos; });
    return dots;
}

std::vector<ExpectedRow> expected_text_rows(const std::string& text, const std::string& source, int max_rows) {
    std::vector<ExpectedRow> rows;
    int line = 0;
    for (std::size_t start = 0; start < text.size() && std::ssize(rows) <= max_rows;) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        std::string dots = without_separators(std::string_view(text).substr(start, end - start));
        start = end + 1;
        ++line;
        // A title may stand above the rows. A row with a typing error still has this share of dot symbols.
        constexpr int min_symbols_percent = 75;
        const auto symbols =
            std::ranges::count_if(dots, [](char c) { return dot_symbols.find(c) != std::string::npos; });
        if (!dots.empty() && !(rows.empty() && 100 * symbols < min_symbols_percent * std::ssize(dots))) {
            rows.push_back({fmt::format("{}:{}", source, line), std::move(dots)});
        }
    }
    return rows;
}

std::vector<ExpectedRow> expected_json_rows(const std::string& text, const std::string& source) {
    const auto shallow = [&](int depth, nlohmann::json::parse_event_t, nlohmann::json&) {
        if (depth > max_expected_nesting) {
            throw common::InputError(fmt::format("{}: nested more than {} deep", source, max_expected_nesting));
        }
        // Nothing deeper is needed, and keeping it would only cost time.
        return depth <= 2;
    };
    nlohmann::json document;
    try {
        document = nlohmann::json::parse(text, shallow, true, true);
    } catch (const nlohmann::json::exception& error) {
        const std::string_view message = error.what();
        throw common::InputError(fmt::format("{}: {}", source, message.substr(message.find(' ') + 1, 200)));
    }
    const nlohmann::json& dots = document.is_object() && document.contains("dots") ? document["dots"] : document;
    if (!dots.is_array() || dots.empty() || !std::ranges::all_of(dots, &nlohmann::json::is_string)) {
        throw common::InputError(fmt::format("{}: \"dots\" must be a list of strings, one for each row", source));
    }
    std::vector<ExpectedRow> rows;
    for (const nlohmann::json& row : dots) {
        rows.push_back({fmt::format("{}: dots[{}]", source, rows.size()), without_separators(row.get<std::string>())});
    }
    return rows;
}

}  // namespace

ExpectedDots load_expected_dots(const std::filesystem::path& file, const DotLayout& layout) {
    const std::string text = common::read_text(file, max_expected_bytes);
    const std::string_view start = common::trimmed(text);
    const std::vector<ExpectedRow> rows = start.starts_with('{') || start.starts_with('[')
                                              ? expected_json_rows(text, file.string())
                                              : expected_text_rows(text, file.string(), layout.rows());
    ExpectedDots expected{{layout.rows(), layout.columns()}, {layout.rows(), layout.columns()}};
    for (int row = 0; row < std::ssize(rows); ++row) {
        const auto& [place, dots] = rows[row];
        if (const std::string_view stray = stray_character(dots); !stray.empty()) {
            throw common::InputError(fmt::format(
                "{}: \"{}\" is not a dot: write 1 or # for driven, 0 or . for off, and ? for either", place, stray));
        }
        if (row == layout.rows()) {
            throw common::InputError(fmt::format("{}: the display has only {} rows of dots", place, layout.rows()));
        }
        if (std::ssize(dots) != layout.columns()) {
            throw common::InputError(
                fmt::format("{}: {} dots in this row, but the display has {}", place, dots.size(), layout.columns()));
        }
        for (int column = 0; column < layout.columns(); ++column) {
            expected.dots.set({row, column}, dots[column] == '1' || dots[column] == '#');
            expected.known.set({row, column}, dots[column] != '?');
        }
    }
    if (std::ssize(rows) < layout.rows()) {
        throw common::InputError(fmt::format("{}: {} rows of dots (0 and 1), but the display has {}", file.string(),
                                             rows.size(), layout.rows()));
    }
    return expected;
}

std::vector<modules::Element> ExpectedDots::differences(const modules::Bitmap& seen) const {
    std::vector<modules::Element> differing;
    for (modules::Element dot; dot.row < dots.rows(); ++dot.row) {
        for (dot.column = 0; dot.column < dots.columns(); ++dot.column) {
            if (known.at(dot) && dots.at(dot) != seen.at(dot)) {
                differing.push_back(dot);
            }
        }
    }
    return differing;
}

}  // namespace lcdqa::inspection
