#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "reports/export.hpp"
#include "reports/test_record.hpp"

namespace lcdqa::reports {

/// A name that all the tests may share.
struct SharedName {
    std::string first;
    bool mixed = false;

    std::string text() const { return mixed ? "MIXED" : first; }
};

/// What a first pass learns, for the formats that must say it before the first test.
struct ExportOverview {
    std::int64_t tests = 0;
    std::int64_t defects = 0;
    std::map<inspection::Verdict, std::int64_t> verdicts;
    std::vector<std::string> measurements;  ///< In the order first met.
    SharedName lot, module, station, operator_name, software_version;
    bool simulated = false;  ///< Any of them.
    common::Timestamp started;
    common::Timestamp finished;
    common::Duration testing_time{};

    void add(const TestRecord& record);
    std::int64_t count(inspection::Verdict verdict) const;
};

/// Writes one format. Unless finish() returns, it leaves nothing behind.
class Exporter {
public:
    virtual ~Exporter() = default;
    virtual void add(const TestRecord& record) = 0;
    /// Returns warnings for the user.
    virtual std::vector<common::Message> finish() = 0;
};

std::unique_ptr<Exporter> csv_exporter(const ExportRequest& request, const ExportOverview& overview);
std::unique_ptr<Exporter> xlsx_exporter(const ExportRequest& request, const ExportOverview& overview);
std::unique_ptr<Exporter> json_exporter(const ExportRequest& request, const ExportOverview& overview);
std::unique_ptr<Exporter> junit_exporter(const ExportRequest& request, const ExportOverview& overview);
std::unique_ptr<Exporter> openhtf_exporter(const ExportRequest& request, const ExportOverview& overview);
std::unique_ptr<Exporter> stdf_exporter(const ExportRequest& request, const ExportOverview& overview);

std::int64_t whole_milliseconds(common::Duration time);
/// For XML text or an attribute. Characters that XML cannot hold become U+FFFD.
std::string xml_escaped(std::string_view text);

}  // namespace lcdqa::reports
