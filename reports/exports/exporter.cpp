#include "reports/exports/exporter.hpp"

#include <algorithm>
#include "inspection/catalogue/catalogue.hpp"

namespace lcdqa::reports {

void ExportOverview::add(const TestRecord& record) {
    const inspection::UnitResult& result = record.result;
    const bool is_first = tests++ == 0;
    for (const auto& [shared, name] : {std::pair{&lot, &result.lot},
                                       {&module, &result.module},
                                       {&station, &result.station},
                                       {&operator_name, &result.operator_name},
                                       {&software_version, &result.software_version}}) {
        if (is_first) {
            shared->first = *name;
        }
        shared->mixed = shared->mixed || shared->first != *name;
    }
    for (const inspection::Measurement& measurement : result.measurements) {
        if (std::ranges::find(measurements, measurement.name) == measurements.end()) {
            measurements.push_back(measurement.name);
        }
    }
    defects += std::ranges::count_if(result.defects, inspection::counts_against_unit, &inspection::Defect::kind);
    defects += record.checklist ? std::ssize(record.checklist->findings) : 0;
    ++verdicts[record.verdict];
    simulated = simulated || result.simulated;
    testing_time += result.cycle.time;

    const common::Timestamp end{result.started.unix_ms + whole_milliseconds(result.cycle.time),
                                result.started.offset_minutes};
    started = is_first || result.started.unix_ms < started.unix_ms ? result.started : started;
    finished = is_first || end.unix_ms > finished.unix_ms ? end : finished;
}

std::int64_t ExportOverview::count(inspection::Verdict verdict) const {
    return verdicts.contains(verdict) ? verdicts.at(verdict) : 0;
}

std::int64_t whole_milliseconds(common::Duration time) {
    return std::chrono::round<std::chrono::milliseconds>(time).count();
}

std::string xml_escaped(std::string_view text) {
    constexpr std::string_view replacement = "\uFFFD";
    std::string escaped;
    for (std::size_t index = 0; index < text.size(); ++index) {
        const char letter = text[index];
        const std::string_view rest = text.substr(index);
        if (std::string_view("&<>\"\t\n\r").find(letter) != std::string_view::npos) {
            escaped.append("&#").append(std::to_string(letter)).append(";");
        } else if (static_cast<unsigned char>(letter) < 0x20) {
            escaped += replacement;
        } else if (rest.starts_with("\xEF\xBF\xBE") || rest.starts_with("\xEF\xBF\xBF")) {
            escaped += replacement;
            index += 2;
        } else {
            escaped += letter;
        }
    }
    return escaped;
}

}  // namespace lcdqa::reports
