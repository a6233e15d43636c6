#include "common/text/workbook/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <limits>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/message/say.hpp"
#include "common/text/encoding.hpp"
#include "common/text/text.hpp"
#include "common/text/workbook/number_format.hpp"
#include "common/text/workbook/package.hpp"

namespace lcdqa::common {
namespace {

constexpr std::string_view compound_file_mark = "\xD0\xCF\x11\xE0";
constexpr int last_excel_row = 1'048'576;
// Excel's own limits.
constexpr std::size_t most_styles = 65'536;
constexpr std::size_t longest_format_code = 255;

struct CellAddress {
    std::size_t column = 0;
    int line = 0;
};

/// "B7" or "$B$7".
std::optional<CellAddress> cell_address(std::string_view name) {
    std::size_t column = 0;
    std::size_t at = 0;
    for (; at < name.size() && at < 5 && (name[at] == '$' || (name[at] >= 'A' && name[at] <= 'Z')); ++at) {
        column = name[at] == '$' ? column : column * 26 + (name[at] - 'A' + 1);
    }
    int line = 0;
    std::from_chars(name.data() + at, name.data() + name.size(), line);
    return column > 0 && line > 0 ? std::optional(CellAddress{column - 1, line}) : std::nullopt;
}

/// A formula such as AVERAGE(B2:B25) in column B, over rows that all lie above its own.
bool sums_own_column(std::string_view formula, CellAddress cell) {
    const std::size_t colon = formula.find(':');
    const std::size_t open = formula.find_last_of("(,", colon);
    if (colon == std::string_view::npos || open == std::string_view::npos) {
        return false;
    }
    const std::string_view before = formula.substr(0, open);
    const auto calls = [before](std::string_view function) { return before.find(function) != std::string_view::npos; };
    const std::optional<CellAddress> from = cell_address(formula.substr(open + 1));
    const std::optional<CellAddress> to = cell_address(formula.substr(colon + 1));
    // A running number such as MAX(A$1:A6)+1 is no summary.
    return (calls("SUM") || calls("AVERAGE") || calls("STDEV") || calls("MEDIAN")) && from && to &&
           from->column == cell.column && to->column == cell.column && from->line < to->line && to->line < cell.line;
}

/// XML cannot hold control characters, so they are written as _x000D_.
std::string unescaped_text(std::string_view text) {
    constexpr std::size_t escape_length = 7;
    std::string plain;
    for (std::size_t at = 0; (at = text.find("_x")) != std::string_view::npos;) {
        const std::string_view escape = text.substr(at, escape_length);
        unsigned code = 0;
        const bool whole = escape.size() == escape_length && escape.back() == '_' &&
                           std::from_chars(&escape[2], &escape.back(), code, 16).ptr == &escape.back();
        const std::string unit{static_cast<char>(code >> 8U), static_cast<char>(code)};
        plain.append(text.substr(0, at));
        plain += !whole ? "_x" : code < 0x80 ? unit.substr(1) : convert_to_utf8(unit, "UTF-16BE").text;
        text.remove_prefix(at + (whole ? escape_length : 2));
    }
    return plain.append(text);
}

struct Relation {
    std::string type;
    std::string part;
};

struct ListedSheet {
    std::string name;
    std::string relation;
    bool hidden = false;
};

/// The cell whose tags are being read.
struct OpenCell {
    CellAddress address;
    std::string type;
    std::string_view format;
    std::string value;
    bool has_formula = false;
    bool has_value = false;
};

class WorkbookReader {
public:
    WorkbookReader(std::string_view bytes, const std::string& source)
        : source_(source), package_(bytes, source, most_workbook_bytes) {}

    Workbook read(std::string_view only) {
        const std::string main_part = package_.has("_rels/.rels") ? part_of(relations(""), "/officeDocument") : "";
        const std::vector<ListedSheet> listed =
            main_part.ends_with(".xml") ? list_sheets(main_part) : std::vector<ListedSheet>();
        if (listed.empty()) {
            throw InputError(say<"{}: this archive is no .xlsx workbook: save the sheet as .xlsx or CSV",
                                 "{}：该文件不是 .xlsx 工作簿：请另存为 .xlsx 或 CSV">(source_));
        }
        const std::map<std::string, Relation> related = relations(main_part);
        Workbook book;
        std::vector<std::string> parts;
        for (const ListedSheet& sheet : listed) {
            const auto relation = related.find(sheet.relation);
            if (relation == related.end()) {
                package_.refuse_damaged(fmt::format("its sheet \"{:.40}\" is missing", sheet.name));
            }
            if (!relation->second.type.ends_with("/worksheet")) {
                continue;
            }
            if (!sheet.hidden) {
                book.sheet_names.push_back(sheet.name);
            }
            if (only.empty() ? !sheet.hidden : equal_ignoring_case(trimmed(only), trimmed(sheet.name))) {
                book.sheets.push_back({.name = sheet.name});
                parts.push_back(relation->second.part);
            }
        }
        count_cells(parts);
        read_styles(part_of(related, "/styles"));
        read_shared_strings(part_of(related, "/sharedStrings"));
        for (std::size_t i = 0; i < parts.size(); ++i) {
            read_sheet(parts[i], book.sheets[i]);
        }
        return book;
    }

private:
    void require_within(std::size_t count, std::size_t most, std::string_view things) const {
        if (count > most) {
            throw InputError(
                fmt::format("{}: the workbook has more than {} {}: save a part of it", source_, most, things));
        }
    }

    static std::string part_of(const std::map<std::string, Relation>& related, std::string_view type) {
        const auto found =
            std::ranges::find_if(related, [type](const auto& entry) { return entry.second.type.ends_with(type); });
        return found == related.end() ? "" : found->second.part;
    }

    /// Text of the small parts counts against the limit too.
    std::string kept(std::string_view text) {
        require_within(text_bytes_ += text.size(), most_workbook_text, "bytes of text");
        return std::string(text);
    }

    std::map<std::string, Relation> relations(const std::filesystem::path& part) {
        std::map<std::string, Relation> related;
        const auto open = [&](const XmlTag& tag) {
            if (tag.name() == "Relationship") {
                const std::filesystem::path target =
                    ("/" / part.parent_path() / kept(tag["Target"])).lexically_normal();
                related[kept(tag["Id"])] = {kept(tag["Type"]), kept(target.relative_path().string())};
                require_within(related.size(), most_styles, "parts");
            }
        };
        package_.parse((part.parent_path() / "_rels" / (part.filename().string() + ".rels")).string(), {open});
        return related;
    }

    std::vector<ListedSheet> list_sheets(const std::string& part) {
        constexpr std::size_t most_sheets = 1000;
        std::vector<ListedSheet> sheets;
        const auto open = [&](const XmlTag& tag) {
            if (tag.name() == "sheet") {
                sheets.push_back(
                    {kept(tag["name"]), kept(tag["id"]), !tag["state"].empty() && tag["state"] != "visible"});
                require_within(sheets.size(), most_sheets, "sheets");
            } else if (tag.name() == "workbookPr" && is_set(tag["date1904"])) {
                dates_ = DateSystem::from_1904;
            } else if (tag.name() == "calcPr") {
                awaits_calculation_ = is_set(tag["fullCalcOnLoad"]);
            }
        };
        package_.parse(part, {open});
        return sheets;
    }

    static bool is_set(std::string_view flag) { return flag == "1" || flag == "true"; }

    /// Unpacking is ten times as quick as parsing and takes no memory, so too many cells are found this way first.
    void count_cells(const std::vector<std::string>& parts) const {
        constexpr std::size_t shortest_cell = std::string_view("<c><v>1</v></c>").size();
        std::size_t bytes = 0;
        for (const std::string& part : parts) {
            require_within(bytes += package_.unpacked_size(part), most_workbook_bytes, "bytes in its sheets");
        }
        std::size_t cells = 0;
        for (std::size_t i = 0; i < parts.size() && bytes > most_workbook_cells * shortest_cell; ++i) {
            package_.unpack(parts[i], [&](std::string_view piece) {
                for (std::size_t at = 0; (at = piece.find("c>", at + 1)) != std::string_view::npos;) {
                    cells += piece[at - 1] == '/' ? 1 : 0;
                }
                require_within(cells, most_workbook_cells, "cells");
            });
        }
    }

    void read_styles(const std::string& part) {
        std::map<long long, std::string> own_formats;
        std::string_view list;
        const auto open = [&](const XmlTag& tag) {
            const long long id = parse_integer(tag["numFmtId"]).value_or(0);
            if (tag.name() == "numFmts" || tag.name() == "cellXfs") {
                list = tag.name() == "numFmts" ? "formats" : "styles";
            } else if (tag.name() == "numFmt" && list == "formats") {
                const std::string_view code = tag["formatCode"];
                require_within(code.size(), longest_format_code * 3, "bytes in a number format");
                own_formats[id] = equal_ignoring_case(code, "General") ? "" : code;
            } else if (tag.name() == "xf" && list == "styles") {
                formats_.emplace_back(own_formats.contains(id) ? own_formats[id] : built_in_number_format(id));
            }
            require_within(std::max(own_formats.size(), formats_.size()), most_styles, "styles");
        };
        const auto close = [&](std::string_view name, std::string_view) {
            list = name == "numFmts" || name == "cellXfs" ? "" : list;
        };
        if (!part.empty()) {
            package_.parse(part, {open, close});
        }
    }

    /// Rich text comes in runs. Japanese text may carry its pronunciation, which is not shown.
    void gather_text(std::string_view closed, std::string_view text, std::string& whole) {
        in_pronunciation_ = in_pronunciation_ && closed != "rPh";
        if (closed == "t" && !in_pronunciation_) {
            whole += unescaped_text(text);
            require_within(whole.size(), mebibyte, "bytes in a cell");
        }
    }

    void read_shared_strings(const std::string& part) {
        std::string whole;
        const auto open = [&](const XmlTag& tag) { in_pronunciation_ = in_pronunciation_ || tag.name() == "rPh"; };
        const auto close = [&](std::string_view name, std::string_view text) {
            gather_text(name, text, whole);
            if (name == "si") {
                strings_.push_back(kept(whole));
                whole.clear();
                require_within(strings_.size(), most_workbook_cells, "cells");
            }
        };
        // Some programs name the part and leave it out when no cell has text.
        if (!part.empty() && package_.has(part)) {
            package_.parse(part, {open, close});
        }
    }

    ShownNumber shown_cell(const OpenCell& cell) const {
        // Programs that write formulas without working them out store nothing, or 0.
        if (cell.has_formula && (!cell.has_value || (awaits_calculation_ && cell.value == "0") ||
                                 (cell.value.empty() && cell.type != "str"))) {
            return {std::string(uncalculated_mark)};
        }
        if (cell.value.empty() || cell.type == "e" || cell.type == "d") {
            return {cell.value};
        }
        if (cell.type == "inlineStr" || cell.type == "str") {
            return {show_text(cell.value, cell.format)};
        }
        if (cell.type == "b") {
            return {is_set(cell.value) ? "TRUE" : "FALSE"};
        }
        const std::optional<double> number = parse_number(cell.value);
        if (!number || (cell.type == "s" && (*number < 0 || *number >= static_cast<double>(strings_.size())))) {
            package_.refuse_damaged(fmt::format("a cell of row {} has no valid value", cell.address.line));
        }
        return cell.type == "s" ? ShownNumber{show_text(strings_[static_cast<std::size_t>(*number)], cell.format)}
                                : show_number(*number, cell.format, dates_);
    }

    void add_cell(const OpenCell& cell, TableRow& row) {
        const ShownNumber shown = shown_cell(cell);
        const std::string_view text = trimmed(shown.text);
        const std::size_t column = cell.address.column;
        if (text.empty()) {
            return;
        }
        require_within(column + 1, most_sheet_columns, "columns");
        if (column < row.cells.size()) {
            package_.refuse_damaged(fmt::format("the cells of row {} are out of order", row.line));
        }
        require_within(cells_ += column + 1 - row.cells.size(), most_workbook_cells, "cells");
        row.cells.resize(column);
        row.cells.push_back(kept(text));
        if (shown.value) {
            row.numbers.resize(column, std::numeric_limits<double>::quiet_NaN());
            row.numbers.push_back(*shown.value);
        }
    }

    void open_row(const XmlTag& tag, TableRow& row) const {
        const long long line = parse_integer(tag["r"]).value_or(row.line + 1);
        if (line <= row.line || line > last_excel_row) {
            package_.refuse_damaged(fmt::format("row {} is out of order, or past the last row", line));
        }
        row = {.line = static_cast<int>(line), .hidden = is_set(tag["hidden"])};
    }

    void add_merged_cell(std::string_view range, Sheet& sheet) {
        const std::optional<CellAddress> from = cell_address(range);
        const std::optional<CellAddress> to = cell_address(range.substr(range.find(':') + 1));
        if (from && to && from->line < to->line) {
            require_within(++cells_, most_workbook_cells, "cells");
            sheet.merged.push_back({from->column, from->line, to->line});
        }
    }

    void read_sheet(const std::string& part, Sheet& sheet) {
        TableRow row;
        OpenCell cell;
        std::size_t next_column = 0;
        bool in_cells = false;
        const auto open = [&](const XmlTag& tag) {
            const std::string_view name = tag.name();
            if (in_cells && name == "c") {
                const std::size_t column = cell_address(tag["r"]).value_or(CellAddress{next_column}).column;
                const auto style = static_cast<std::size_t>(parse_integer(tag["s"]).value_or(0));
                cell = {{column, row.line},
                        std::string(tag["t"]),
                        style < formats_.size() ? formats_[style] : std::string_view()};
                next_column = column + 1;
            } else if (in_cells && name == "row") {
                open_row(tag, row);
                next_column = 0;
            } else if (name == "mergeCell") {
                add_merged_cell(tag["ref"], sheet);
            }
            in_cells = in_cells || name == "sheetData";
            in_pronunciation_ = in_pronunciation_ || name == "rPh";
        };
        const auto close = [&](std::string_view name, std::string_view text) {
            in_cells = in_cells && name != "sheetData";
            if (!in_cells) {
                return;
            }
            if (name == "v") {
                cell.value = unescaped_text(text);
                cell.has_value = true;
            } else if (name == "c") {
                add_cell(cell, row);
            } else if (name == "f") {
                cell.has_formula = true;
                row.sums_column = row.sums_column || sums_own_column(text, cell.address);
            } else if (name == "row" && !row.cells.empty()) {
                require_within(++rows_, most_workbook_rows, "rows");
                sheet.rows.push_back(std::exchange(row, {.line = row.line}));
            } else {
                gather_text(name, text, cell.value);
            }
        };
        package_.parse(part, {open, close});
    }

    const std::string& source_;
    Package package_;
    DateSystem dates_ = DateSystem::from_1900;
    bool awaits_calculation_ = false;
    bool in_pronunciation_ = false;
    std::vector<std::string> formats_;  ///< By style.
    std::vector<std::string> strings_;
    std::size_t cells_ = 0;
    std::size_t rows_ = 0;
    std::size_t text_bytes_ = 0;
};

}  // namespace

bool is_workbook(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04") || bytes.starts_with(compound_file_mark);
}

Workbook read_workbook(std::string_view bytes, const std::string& source, std::string_view only) {
    if (bytes.starts_with(compound_file_mark)) {
        throw InputError(
            say<"{}: this is an old .xls workbook, or one with a password: save it as a plain .xlsx or CSV",
                "{}：这是旧的 .xls 工作簿，或设有密码：请另存为无密码的 .xlsx 或 CSV">(source));
    }
    return WorkbookReader(bytes, source).read(only);
}

}  // namespace lcdqa::common
