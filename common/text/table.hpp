#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/files.hpp"

namespace lcdqa::common {

/// A column that the reader wants. Headings match in any letter case, and whatever their spaces and punctuation
/// or a closing remark in brackets.
struct TableColumn {
    std::string name;
    std::vector<std::string> aliases;
    bool required = true;
};

struct TableRow {
    int line = 0;
    std::vector<std::string> cells;  ///< Trimmed, one for each heading.
};

/// A CSV or TSV file as people save it: any encoding of decode_text; commas, semicolons, tabs or bars; a title above
/// the headings; blank rows. Every problem is an InputError that names the file and the line.
class TableFile {
public:
    static constexpr std::size_t max_bytes = 64 * mebibyte;
    static constexpr std::size_t max_columns = 1000;
    static constexpr std::size_t max_cells = 10'000'000;

    /// The headings are the first row that holds every required column.
    static TableFile read(const std::filesystem::path& file, const std::vector<TableColumn>& columns);
    static TableFile parse(std::string_view bytes, std::string source, const std::vector<TableColumn>& columns);
    /// One column, under its heading among others, or alone with no heading. Each row has that one cell.
    static TableFile parse_list(std::string_view bytes, std::string source, const TableColumn& column);

    const std::vector<std::string>& headings() const { return headings_; }
    const std::vector<TableRow>& rows() const { return rows_; }

    /// `column` is a TableColumn's name, or any other heading.
    bool has(std::string_view column) const;
    /// As the file spells it. This and text() are empty when the file has no such column.
    std::string heading(std::string_view column) const;
    const std::string& text(const TableRow& row, std::string_view column) const;
    /// Reads a decimal point or comma. A number that may be either 1.234 or 1234 is refused.
    double number(const TableRow& row, std::string_view column) const;
    std::optional<double> optional_number(const TableRow& row, std::string_view column) const;

    /// `FILE:LINE`
    std::string place(const TableRow& row) const;
    [[noreturn]] void refuse(const TableRow& row, std::string_view cause) const;

private:
    TableFile() = default;
    bool take_table(std::string_view text, const std::vector<TableColumn>& columns);
    void take_bare_list(std::string_view text, const std::string& name);
    void add_row(TableRow row);
    void learn_decimal_marks();
    std::optional<std::size_t> index_of(std::string_view column) const;

    struct Marks {
        bool decimal_point = false;  ///< Some number in the column can only be read with one.
        bool decimal_comma = false;
    };

    std::string source_;
    char separator_ = ',';
    std::vector<std::string> headings_;
    std::vector<std::string> keys_;
    std::vector<Marks> marks_;
    std::vector<TableRow> rows_;
};

}  // namespace lcdqa::common
