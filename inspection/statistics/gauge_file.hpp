#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "common/text/table_reading.hpp"
#include "inspection/statistics/gauge_study.hpp"

namespace lcdqa::inspection {

struct GaugeFile {
    std::vector<GaugeReading> readings;
    common::TableReading reading;
};

/// Reads one reading a row, or a form with its trials, operators or parts across. `measurement` is the heading of the
/// values, or empty to find them. Every problem is an InputError that names the file and, if it can, the line.
GaugeFile read_gauge_file(const std::filesystem::path& file, const std::string& measurement = "",
                          common::TableOptions options = {});

}  // namespace lcdqa::inspection
