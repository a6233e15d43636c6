#pragma once

#include <filesystem>

#include "app/cli/framework/command.hpp"
#include "reports/studies.hpp"

namespace lcdqa::app::cli {

/// As JSON or for people.
void print_findings(const reports::ProcessFindings& findings, const Context& context);
void print_findings(const reports::GaugeFindings& findings, const Context& context);

/// Throws InputError unless `out` is empty, or a PDF or PNG file other than `input`.
void check_chart_file(const std::filesystem::path& out, const std::filesystem::path& input);

}  // namespace lcdqa::app::cli
