#pragma once

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include "inspection/statistics/gauge_study.hpp"
#include "inspection/statistics/process_study.hpp"

// The CSV files of docs/qa/statistics.md. Every problem is an InputError that names the file and, if it can, the line.
namespace lcdqa::inspection {

/// `column` holds the values; empty for "value".
std::vector<GaugeReading> read_gauge_file(const std::filesystem::path& file, const std::string& column = "");

struct ProcessFile {
    std::variant<ProcessSeries, std::vector<CountedSample>> data;
    std::size_t left_out = 0;  ///< Rows with no value and, in an export, retests and station errors.
};

/// `column` holds the values. Without it, the file has counts, a column "value", or just one column of numbers.
ProcessFile read_process_file(const std::filesystem::path& file, const std::string& column = "");

}  // namespace lcdqa::inspection
