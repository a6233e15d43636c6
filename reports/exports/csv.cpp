#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "common/files.hpp"
#include "reports/exports/sheet_rows.hpp"

namespace lcdqa::reports {
namespace {

/// Excel runs formulas, drops leading zeros, rounds long numbers, and reads 1E5, 3-4 and MAR1 as numbers and dates.
bool excel_would_alter(std::string_view original) {
    const std::string text = common::lower_case(common::trimmed(original));
    if (text.empty()) {
        return false;
    }
    if (std::string_view("=+-@#").find(text[0]) != std::string_view::npos || text == "true" || text == "false") {
        return true;
    }
    constexpr std::string_view digits = "0123456789";
    constexpr std::size_t most_digits_shown = 11;
    if (text.find_first_not_of(digits) == std::string::npos) {
        return text[0] == '0' || text.size() > most_digits_shown;
    }
    if (text.find_first_of(digits) == std::string::npos) {
        return false;
    }
    std::string word = text;
    std::erase_if(word, [](char letter) {
        return std::string_view("0123456789 .,/:+-%$()").find(letter) != std::string_view::npos;
    });
    constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                      "may",       "june",     "july",     "august",
                                                      "september", "october",  "november", "december"};
    const bool after_digit = digits.find(text[0]) != std::string_view::npos;
    return word.empty() ||
           (after_digit && (word == "e" || word == "a" || word == "p" || word == "am" || word == "pm")) ||
           (word.size() >= 3 && std::ranges::any_of(months, [&](auto month) { return month.starts_with(word); }));
}

std::string csv_text(const std::string& text, bool verbatim) {
    const bool guarded = !verbatim && excel_would_alter(text);
    if (!guarded && text.find_first_of(",;\"\t\r\n") == std::string::npos) {
        return text;
    }
    std::string quoted = guarded ? "\"\t" : "\"";
    for (const char letter : text) {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return quoted + '"';
}

class CsvExporter final : public Exporter {
public:
    CsvExporter(const ExportRequest& request, const ExportOverview& overview)
        : file_(request.out), overview_(overview), verbatim_(request.verbatim) {
        // Without the mark, Excel reads the file in the computer's own code page.
        file_.write(verbatim_ ? "" : "\uFEFF");
        const std::vector<std::string> headings = test_headings(overview);
        file_.write(csv_line({headings.begin(), headings.end()}, verbatim_));
    }

    void add(const TestRecord& record) override { file_.write(csv_line(test_row(record, overview_), verbatim_)); }

    std::vector<common::Message> finish() override {
        file_.commit();
        return {};
    }

private:
    common::AtomicFile file_;
    const ExportOverview& overview_;
    bool verbatim_;
};

}  // namespace

std::string csv_line(const SheetRow& row, bool verbatim) {
    std::string line;
    for (const SheetCell& cell : row) {
        line += &cell == row.data() ? "" : ",";
        if (const auto* text = std::get_if<std::string>(&cell)) {
            line += csv_text(*text, verbatim);
        } else if (const auto* number = std::get_if<double>(&cell)) {
            line += fmt::format("{}", *number);
        } else if (const auto* time = std::get_if<common::Timestamp>(&cell)) {
            line += time->iso();
        }
    }
    return line + "\r\n";
}

std::unique_ptr<Exporter> csv_exporter(const ExportRequest& request, const ExportOverview& overview) {
    return std::make_unique<CsvExporter>(request, overview);
}

}  // namespace lcdqa::reports
