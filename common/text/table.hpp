#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/files.hpp"
#include "common/text/sheet.hpp"
#include "common/text/table_headings.hpp"
#include "common/text/table_reading.hpp"

namespace lcdqa::common {

struct TableSource;

/// A table as people save it: an .xlsx workbook, or text in any encoding of decode_bytes with any usual separator.
/// Titles, summaries and remarks are left out, and reading() accounts for every row. Every problem is an InputError
/// that names the file and the line.
class TableFile {
public:
    static constexpr std::size_t max_bytes = 64 * mebibyte;

    static TableFile read(const std::filesystem::path& file, const std::vector<TableColumn>& columns,
                          const TableOptions& options = {});
    static TableFile parse(std::string_view bytes, std::string source, std::vector<TableColumn> columns,
                           const TableOptions& options = {});
    /// One column, under its heading among others, or alone with no heading.
    static TableFile parse_list(std::string_view bytes, std::string source, const TableColumn& column,
                                const TableOptions& options = {});

    const std::vector<std::string>& headings() const { return headings_; }
    /// For each column, the text above its heading.
    const std::vector<std::string>& groups() const { return groups_; }
    /// Each has a cell for each heading.
    const std::vector<TableRow>& rows() const { return rows_; }
    /// The rows above the headings.
    const std::vector<TableRow>& titles() const { return titles_; }
    bool is_workbook() const { return separator_ == 0; }

    /// `column` is a TableColumn's name, or any other heading.
    std::optional<std::size_t> index_of(std::string_view column) const;
    bool has(std::string_view column) const { return index_of(column).has_value(); }
    /// All the columns of a TableColumn that may have several.
    std::vector<std::size_t> indices_of(std::string_view column) const;
    /// The user named this TableColumn's heading, or said that there is none.
    bool is_chosen(std::string_view column) const;
    /// As the file spells it. This and text() are empty when the file has no such column.
    std::string heading(std::string_view column) const;
    /// The heading, or "#3" for a third column that has none.
    std::string column_name(std::size_t column) const;
    /// From the brackets after the heading, or else from a row of units. Empty when there is neither.
    std::string unit(std::size_t column) const;
    std::string unit_below_heading(std::size_t column) const;

    const std::string& text(const TableRow& row, std::string_view column) const;
    /// Reads a decimal point or comma. A number that may be either 1.234 or 1234 is refused.
    double number(const TableRow& row, std::string_view column) const;
    std::optional<double> optional_number(const TableRow& row, std::string_view column) const;
    std::optional<double> optional_number(const TableRow& row, std::size_t column) const;

    /// Counts every row as used, and names every TableColumn that was found. A caller that knows better starts
    /// with forget_columns().
    const TableReading& reading() const { return reading_; }
    void forget_columns() { reading_.columns.clear(); }
    void note_columns(std::string name, const std::vector<std::size_t>& columns);
    void note(Message sentence) { reading_.notes.push_back(std::move(sentence)); }
    /// Accounts for one of rows() that the caller does not use.
    void leave_out(const TableRow& row, const Message& reason);

    /// `FILE`, with the sheet of a workbook.
    const std::string& source() const { return source_; }
    /// `FILE:LINE`
    std::string place(const TableRow& row) const;
    [[noreturn]] void refuse(const TableRow& row, const Message& cause) const;

private:
    struct FoundColumn {
        std::string name;
        std::vector<std::size_t> indices;
        bool chosen = false;
    };
    struct Marks {
        bool decimal_point = false;  ///< Some number in the column can only be read with one.
        bool decimal_comma = false;
        bool percent = false;
    };

    TableFile(std::string source, TableSource& opened);
    void take_table(TableSource& opened, const std::vector<TableColumn>& columns, const TableOptions& options);
    void take_bare_list(TableSource& opened, const std::string& name);
    void find_columns(const TableRow& heading_row, const std::vector<TableColumn>& columns);
    void widen_rows(const TableRow& heading_row);
    void leave_out_headings(const std::vector<TableRow>& heading_rows, const std::vector<TableColumn>& columns);
    void fill_merged_cells(const std::vector<MergedCell>& merged, const std::vector<std::size_t>& columns);
    void leave_out_summaries(const std::vector<std::size_t>& name_columns);
    void keep_only(const NamedText& wanted);
    void finish();
    void require_one_scale(const TableRow& row, std::size_t column) const;
    void require_calculated(const TableRow& row, std::size_t column) const;
    /// Drops the rows for which `reason_for` gives a reason.
    template <typename Reason>
    void leave_out_where(Reason reason_for);

    std::string source_;
    char separator_ = ',';
    std::vector<std::string> headings_;
    std::vector<std::string> groups_;
    std::vector<std::string> keys_;
    std::vector<FoundColumn> found_;
    std::vector<Marks> marks_;
    TableRow units_;
    std::vector<TableRow> titles_;
    std::vector<TableRow> rows_;
    TableReading reading_;
};

}  // namespace lcdqa::common
