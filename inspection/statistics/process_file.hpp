#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "common/text/table_reading.hpp"
#include "inspection/statistics/process_study.hpp"

namespace lcdqa::inspection {

/// What makes one subgroup in a grid of readings.
enum class SubgroupsIn { rows, columns };
std::span<const common::Named<SubgroupsIn>> names(SubgroupsIn);

struct ProcessFileOptions {
    std::string measurement;  ///< The heading of the values. Empty to find them.
    common::TableOptions table;
    std::optional<SubgroupsIn> subgroups_in;
    std::size_t sample_size = 0;  ///< Groups so many successive passes and fails; 0 groups them by lot or day.
};

struct ProcessFile {
    std::variant<ProcessSeries, std::vector<CountedSample>> data;
    common::TableReading reading;
};

/// Reads values in a column or a grid, counts of nonconforming units, or each unit's pass or fail. Every problem is
/// an InputError that names the file and, if it can, the line.
ProcessFile read_process_file(const std::filesystem::path& file, const ProcessFileOptions& options = {});

}  // namespace lcdqa::inspection
