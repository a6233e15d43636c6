#include "reports/export.hpp"

#include "common/message/say.hpp"
#include "reports/exports/exporter.hpp"

namespace lcdqa::reports {
namespace {

struct FormatEntry {
    const char* extension;
    std::unique_ptr<Exporter> (*open)(const ExportRequest&, const ExportOverview&);
};

FormatEntry format_entry(ExportFormat format) {
    switch (format) {
        case ExportFormat::csv: return {".csv", csv_exporter};
        case ExportFormat::xlsx: return {".xlsx", xlsx_exporter};
        case ExportFormat::json: return {".json", json_exporter};
        case ExportFormat::junit: return {".xml", junit_exporter};
        case ExportFormat::openhtf: return {"", openhtf_exporter};
        case ExportFormat::stdf: return {".stdf", stdf_exporter};
    }
    throw std::logic_error("no such format");
}

}  // namespace

std::span<const common::Named<ExportFormat>> names(ExportFormat) {
    static constexpr common::Named<ExportFormat> table[] = {
        {ExportFormat::csv, "csv"},     {ExportFormat::xlsx, "xlsx"},       {ExportFormat::json, "json"},
        {ExportFormat::junit, "junit"}, {ExportFormat::openhtf, "openhtf"}, {ExportFormat::stdf, "stdf"}};
    return table;
}

std::string usual_extension(ExportFormat format) {
    return format_entry(format).extension;
}

void refuse_to_overwrite(const db::Database& database, const std::filesystem::path& out) {
    for (const char* suffix : {"", "-wal", "-shm"}) {
        std::error_code absent;
        if (std::filesystem::equivalent(database.file().string() + suffix, out, absent)) {
            throw common::InputError(
                say<"{}: this is the database itself; choose another name", "{}：这是数据库本身，请另选文件名">(
                    out.string()));
        }
    }
}

Exported export_results(db::Database& database, const ExportRequest& request) {
    refuse_to_overwrite(database, request.out);
    Exported exported;
    database.read([&] {
        exported.results = db::count_results(database, request.filter);
        if (exported.results == 0) {
            throw common::InputError(
                say<"no stored test matches, so there is nothing to export", "没有符合条件的测试记录可供导出">());
        }
        std::int64_t visits = 0;
        const auto visit_all = [&](const std::function<void(const TestRecord&)>& take) {
            db::for_each_result(database, request.filter, db::Detail::values,
                                [&](const inspection::UnitResult& result) {
                                    if (request.stop.stop_requested()) {
                                        throw common::StationFault(
                                            common::FaultKind::stopped, say<"the export was stopped", "导出已停止">(),
                                            say<"nothing was written; run it again", "未写入任何内容，请重新导出">());
                                    }
                                    take(test_record(database, result));
                                    if (++visits % 1000 == 0 && request.progress) {
                                        request.progress(visits / 2, exported.results);
                                    }
                                });
        };
        ExportOverview overview;
        visit_all([&](const TestRecord& record) { overview.add(record); });
        const std::unique_ptr<Exporter> exporter = format_entry(request.format).open(request, overview);
        visit_all([&](const TestRecord& record) { exporter->add(record); });
        exported.warnings = exporter->finish();
    });
    return exported;
}

}  // namespace lcdqa::reports
