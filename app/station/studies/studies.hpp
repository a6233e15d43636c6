#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "inspection/statistics/process_file.hpp"
#include "reports/studies.hpp"

namespace lcdqa::app {

enum class YieldGrouping { day, lot };
std::span<const common::Named<YieldGrouping>> names(YieldGrouping);

struct ProcessRequest {
    std::string measurement;  ///< Or a file's column. Empty for every stored one, with the yield.
    inspection::StudyOptions options;
    inspection::SpecLimits limits;  ///< Those that are set replace the stored ones.
    int latest = 5000;              ///< How many stored values of each measurement.
    YieldGrouping grouping = YieldGrouping::day;
    std::optional<inspection::SubgroupsIn> subgroups_in;  ///< Of a file.
};

/// Of each unit's first judged test. Simulated results are left out where there are real ones, unless the filter asks
/// for them. Throws InputError when nothing matches, or several modules do.
reports::ProcessFindings study_stored_results(db::Database& database, db::ResultFilter filter,
                                              const ProcessRequest& request);
reports::ProcessFindings study_process_file(const std::filesystem::path& file, const ProcessRequest& request,
                                            const common::TableOptions& table = {});

}  // namespace lcdqa::app
