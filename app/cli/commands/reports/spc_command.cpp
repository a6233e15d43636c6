#include <memory>

#include <fmt/core.h>

#include "app/cli/commands/reports/study_output.hpp"
#include "app/cli/framework/records.hpp"
#include "app/cli/framework/result_selection.hpp"
#include "app/cli/framework/table_arguments.hpp"
#include "app/station/lots/reporting.hpp"
#include "app/station/studies/studies.hpp"

namespace lcdqa::app::cli {
namespace {

struct SpcArguments {
    std::filesystem::path file;
    TableArguments table;
    ResultSelection selection;
    ProcessRequest request;
    std::optional<int> subgroup;
    std::optional<int> baseline;
    std::optional<int> latest;
    std::filesystem::path out;
    bool check = false;
};

std::size_t count_within(const char* option, std::optional<int> given, std::size_t least, std::size_t most) {
    if (given && (std::cmp_less(*given, least) || std::cmp_greater(*given, most))) {
        throw common::InputError(fmt::format("{}: {} is outside {} to {}", option, *given, least, most));
    }
    return static_cast<std::size_t>(given.value_or(0));
}

reports::ProcessFindings process_findings(const SpcArguments& arguments, const Context& context) {
    constexpr std::size_t most_values = 1'000'000;
    ProcessRequest request = arguments.request;
    request.options = {count_within("--subgroup", arguments.subgroup, 1, inspection::largest_subgroup),
                       count_within("--baseline", arguments.baseline, 1, most_values)};
    if (arguments.latest) {
        request.latest = static_cast<int>(count_within("--latest", arguments.latest, 2, most_values));
    }
    check_chart_file(arguments.out, arguments.file);
    if (arguments.file.empty()) {
        arguments.table.refuse_without_file();
        db::Database database = open_database(context, db::IfMissing::refuse);
        return study_stored_results(database, arguments.selection.resolved(database), request);
    }
    if (arguments.selection.any_given() || arguments.latest) {
        throw common::InputError("a file is charted whole: the options that choose among stored results do not apply");
    }
    return study_process_file(arguments.file, request, arguments.table.resolved());
}

Exit run_spc(const SpcArguments& arguments, const Context& context) {
    const reports::ProcessFindings findings = process_findings(arguments, context);
    if (!arguments.out.empty()) {
        reports::start_graphics();
        reports::process_report(findings, letterhead(load_settings())).write(arguments.out);
    }
    print_findings(findings, context);
    return arguments.check && findings.needs_attention() ? Exit::failed : Exit::done;
}

void add_spc_command(Command root) {
    const auto arguments = std::make_shared<SpcArguments>();
    ProcessRequest& request = arguments->request;
    Command command = root.subcommand("spc", "Chart a process: control charts, capability, drift, yield and stations",
                                      "lcdqa spc --module JHB12864C --measurement supply_current --out current.png\n"
                                      "  lcdqa spc rings.csv --lsl 73.95 --usl 74.05");
    command
        .option("file", arguments->file,
                "Values, counts or passes and fails, as CSV or .xlsx (default: the stored results)")
        .value("FILE");
    command.option("--measurement", request.measurement, "Or the file's column (default: all, with the yield)")
        .value("NAME");
    command.option("--subgroup", arguments->subgroup, "X-bar and R of so many successive values; 1 for individuals");
    command.option("--baseline", arguments->baseline, "Set the control limits from the first so many points");
    command.option("--lsl", request.limits.lower, "The lower product limit (default: the stored one)");
    command.option("--usl", request.limits.upper, "The upper product limit (default: the stored one)");
    command.option("--target", request.limits.target, "The target, for Cpm");
    command.option("--out", arguments->out, "Draw the charts to a PDF or PNG file");
    command.flag("--check", arguments->check, "Exit with 1 on drift, or when a latest point is beyond a control limit");
    add_table_options(command, arguments->table, "value, subgroup, lot, serial, nonconforming, n, passed, result, ...");
    const auto take_direction = [&request](const std::string& text) {
        request.subgroups_in = common::parse_named<inspection::SubgroupsIn>(text, "--subgroups-in");
    };
    command.parsed("--subgroups-in", take_direction, "What makes a subgroup in a file's grid of values (rows, columns)")
        .value("NAME");
    add_selection_options(command, arguments->selection);
    command.option("--latest", arguments->latest, "Use so many stored values of each measurement (default: 5000)");
    command.choice("--by", request.grouping, "The points of the yield and p charts; default day");
    command.answers_json();
    command.uses_database();
    command.run([arguments](const Context& context) { return run_spc(*arguments, context); });
}

const Registration spc_registration(Section::reports, add_spc_command);

}  // namespace
}  // namespace lcdqa::app::cli
