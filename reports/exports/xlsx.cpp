#include "reports/exports/workbook_writer.hpp"

namespace lcdqa::reports {
namespace {

std::vector<WorkbookColumn> export_columns(const std::vector<std::string>& headings) {
    std::vector<WorkbookColumn> columns;
    for (const std::string& heading : headings) {
        const std::size_t width = heading == "reason" || heading == "detail" || heading == "id"       ? 38
                                  : heading == "serial" || heading == "started" || heading == "limit" ? 20
                                                                                                      : 12;
        columns.push_back({heading, width});
    }
    return columns;
}

class XlsxExporter final : public Exporter {
public:
    XlsxExporter(const ExportRequest& request, const ExportOverview& overview)
        : book_(request.out, overview.tests > 500'000),
          overview_(overview),
          tests_(book_.add_sheet("Tests", export_columns(test_headings(overview)), overview.tests)),
          defects_(book_.add_sheet("Defects", export_columns(defect_headings()), overview.defects)) {}

    void add(const TestRecord& record) override {
        book_.add_row(tests_, test_row(record, overview_));
        for (const SheetRow& row : defect_rows(record)) {
            book_.add_row(defects_, row);
        }
    }

    std::vector<common::Message> finish() override {
        book_.commit();
        return {};
    }

private:
    WorkbookWriter book_;
    const ExportOverview& overview_;
    std::size_t tests_;
    std::size_t defects_;
};

}  // namespace

std::unique_ptr<Exporter> xlsx_exporter(const ExportRequest& request, const ExportOverview& overview) {
    return std::make_unique<XlsxExporter>(request, overview);
}

}  // namespace lcdqa::reports
