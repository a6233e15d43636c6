#include <algorithm>
#include <clocale>

#include <fmt/core.h>
#include <xlsxwriter.h>

#include "common/files.hpp"
#include "common/message/say.hpp"
#include "reports/exports/sheet_rows.hpp"

namespace lcdqa::reports {
namespace {

constexpr std::int64_t most_sheet_rows = 1'048'575;
constexpr std::size_t most_cell_bytes = 32'000;

/// libxlsxwriter prints numbers with printf, which would write decimal commas in a program that follows the locale.
class NeutralLocale {
public:
    NeutralLocale() : neutral_(newlocale(LC_ALL_MASK, "C", nullptr)), previous_(uselocale(neutral_)) {}
    NeutralLocale(const NeutralLocale&) = delete;
    NeutralLocale& operator=(const NeutralLocale&) = delete;
    ~NeutralLocale() {
        uselocale(previous_);
        freelocale(neutral_);
    }

private:
    locale_t neutral_;
    locale_t previous_;
};

std::string workbook_text(std::string text) {
    if (text.size() > most_cell_bytes) {
        text.resize(most_cell_bytes);
        while (!common::is_utf8(text)) {
            text.pop_back();
        }
    }
    // Excel decodes _x0041_ as "A" unless the underscore is itself encoded.
    for (std::size_t at = text.find("_x"); at != std::string::npos; at = text.find("_x", at + 2)) {
        if (text.find_first_not_of("0123456789abcdefABCDEF", at + 2) == at + 6 && text[at + 6] == '_') {
            text.insert(at + 1, "x005F_");
            at += 6;
        }
    }
    return text;
}

/// Days since Excel's epoch, by the station's clock.
double excel_date(common::Timestamp time) {
    return 25569 + static_cast<double>(time.unix_ms + time.offset_minutes * 60'000LL) / 86'400'000;
}

class XlsxExporter final : public Exporter {
public:
    XlsxExporter(const ExportRequest& request, const ExportOverview& overview)
        : file_(request.out), name_(request.out.string()), overview_(overview) {
        lxw_workbook_options options{.constant_memory = LXW_TRUE, .use_zip64 = overview.tests > 500'000};
        book_.reset(workbook_new_opt(file_.temporary().c_str(), &options));
        check(book_ ? LXW_NO_ERROR : LXW_ERROR_MEMORY_MALLOC_FAILED);
        heading_ = workbook_add_format(book_.get());
        format_set_bold(heading_);
        format_set_bg_color(heading_, 0xDDE3EC);
        text_ = workbook_add_format(book_.get());
        format_set_num_format(text_, "@");
        date_ = workbook_add_format(book_.get());
        format_set_num_format(date_, "yyyy-mm-dd hh:mm:ss");
        tests_ = add_sheet("Tests", test_headings(overview), overview.tests);
        defects_ = add_sheet("Defects", defect_headings(), overview.defects);
    }

    void add(const TestRecord& record) override {
        write_row(tests_, test_row(record, overview_));
        for (const SheetRow& row : defect_rows(record)) {
            write_row(defects_, row);
        }
    }

    std::vector<common::Message> finish() override {
        // The library does not notice when the scratch files that hold its rows meet a full disk.
        for (const Sheet& sheet : {tests_, defects_}) {
            const bool intact =
                std::fflush(sheet.cells->optimize_tmpfile) == 0 && !std::ferror(sheet.cells->optimize_tmpfile);
            check(intact ? LXW_NO_ERROR : LXW_ERROR_CREATING_TMPFILE);
        }
        check(workbook_close(book_.release()));
        file_.commit();
        return {};
    }

private:
    struct Sheet {
        lxw_worksheet* cells = nullptr;
        lxw_row_t rows = 0;
    };

    void check(lxw_error error) const {
        if (error != LXW_NO_ERROR) {
            throw common::StationFault(
                common::FaultKind::storage, fmt::format("{}: {}", name_, lxw_strerror(error)),
                say<"check that its disk and the temporary folder have room", "请确认其磁盘和临时文件夹空间充足">());
        }
    }

    Sheet add_sheet(const char* name, const std::vector<std::string>& headings, std::int64_t rows) {
        if (rows > most_sheet_rows) {
            throw common::InputError(
                say<"{}: {} rows are more than a sheet's {}: export less, or as CSV",
                    "{}：{} 行超出了工作表的上限 {}：请减少导出量，或导出为 CSV">(name_, rows, most_sheet_rows));
        }
        lxw_worksheet* cells = workbook_add_worksheet(book_.get(), name);
        check(cells != nullptr && cells->optimize_tmpfile != nullptr ? LXW_NO_ERROR : LXW_ERROR_CREATING_TMPFILE);
        lxw_col_t column = 0;
        for (const std::string& heading : headings) {
            const std::size_t least = heading == "reason" || heading == "detail" || heading == "id"       ? 38
                                      : heading == "serial" || heading == "started" || heading == "limit" ? 20
                                                                                                          : 12;
            check(worksheet_set_column(cells, column, column, static_cast<double>(std::max(least, heading.size() + 4)),
                                       nullptr));
            check(worksheet_write_string(cells, 0, column++, workbook_text(heading).c_str(), heading_));
        }
        worksheet_freeze_panes(cells, 1, 1);
        check(worksheet_autofilter(cells, 0, 0, static_cast<lxw_row_t>(rows), --column));
        return {cells, 1};
    }

    void write_row(Sheet& sheet, const SheetRow& row) {
        lxw_col_t column = 0;
        for (const SheetCell& cell : row) {
            if (const auto* text = std::get_if<std::string>(&cell); text != nullptr && !text->empty()) {
                check(worksheet_write_string(sheet.cells, sheet.rows, column, workbook_text(*text).c_str(), text_));
            } else if (const auto* number = std::get_if<double>(&cell)) {
                check(worksheet_write_number(sheet.cells, sheet.rows, column, *number, nullptr));
            } else if (const auto* time = std::get_if<common::Timestamp>(&cell)) {
                check(worksheet_write_number(sheet.cells, sheet.rows, column, excel_date(*time), date_));
            }
            ++column;
        }
        ++sheet.rows;
    }

    NeutralLocale locale_;
    common::AtomicFile file_;
    std::string name_;
    const ExportOverview& overview_;
    // Closing is the only way to release the scratch files. What it writes goes when file_ does.
    std::unique_ptr<lxw_workbook, lxw_error (*)(lxw_workbook*)> book_{nullptr, workbook_close};
    lxw_format* heading_ = nullptr;
    lxw_format* text_ = nullptr;
    lxw_format* date_ = nullptr;
    Sheet tests_;
    Sheet defects_;
};

}  // namespace

std::unique_ptr<Exporter> xlsx_exporter(const ExportRequest& request, const ExportOverview& overview) {
    return std::make_unique<XlsxExporter>(request, overview);
}

}  // namespace lcdqa::reports
