#include <memory>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/framework/bench_options.hpp"
#include "app/cli/framework/interrupt.hpp"
#include "app/cli/framework/output.hpp"
#include "app/cli/framework/records.hpp"
#include "app/cli/framework/terminal.hpp"
#include "app/station/engineering/self_check.hpp"
#include "app/station/simulation/simulation.hpp"

namespace lcdqa::app::cli {
namespace {

struct SelfCheckArguments {
    StationSetup setup;
    std::vector<std::string> good;
    std::vector<std::string> bad;
};

std::vector<KnownUnit> known_units(const SelfCheckArguments& arguments, const Station& station) {
    std::vector<KnownUnit> units;
    units.reserve(arguments.good.size() + arguments.bad.size());
    for (const std::string& serial : arguments.good) {
        units.push_back({.serial = serial});
    }
    for (const std::string& text : arguments.bad) {
        const std::size_t equals = text.rfind('=');
        units.push_back({.serial = text.substr(0, equals), .good = false});
        if (equals != std::string::npos) {
            units.back().defect = common::parse_named<inspection::DefectKind>(text.substr(equals + 1), "--bad");
        }
    }
    if (station.simulated() != units.empty()) {
        throw common::InputError(station.simulated() ? "the virtual bench brings its own units: omit --good and --bad"
                                                     : "name the known units with --good and --bad");
    }
    return station.simulated() ? virtual_known_units(station.module()) : units;
}

Exit check_station(const SelfCheckArguments& arguments, const Context& context) {
    Station station(arguments.setup);
    const std::vector<KnownUnit> units = known_units(arguments, station);
    db::Database database = open_database(context);
    const std::stop_token stop = interrupt_token();
    nlohmann::ordered_json listed = nlohmann::ordered_json::array();
    bool sound = true;
    for (const KnownUnit& unit : units) {
        if (!station.has_handler() && !ask(fmt::format("Put {} in the socket and press Enter. ", unit.serial))) {
            throw common::StationFault(common::FaultKind::stopped, "the self-check was stopped", "run it again");
        }
        const auto [result, as_expected] =
            check_known_unit(station, unit, {.operator_name = context.operator_name, .stop = stop}, database);
        if (result.fault) {
            throw common::StationFault(result.fault->kind, result.fault->cause, result.fault->remedy);
        }
        sound = sound && as_expected;
        listed.push_back({{"serial", unit.serial},
                          {"expected", unit.good ? "pass" : "fail"},
                          {"verdict", common::name_of(result.verdict)},
                          {"as_expected", as_expected}});
        (context.json ? print_note : print_line)(fmt::format("{}  {}  {}", unit.serial, verdict_word(result.verdict),
                                                             as_expected ? "as expected" : "NOT AS EXPECTED"));
    }
    if (context.json) {
        print_json({{"passed", sound}, {"simulated", station.simulated()}, {"units", listed}});
    } else {
        print_line(sound ? "The station judged every known unit rightly."
                         : "The station misjudged a known unit: run \"lcdqa doctor\" before testing any more.");
    }
    return sound ? Exit::done : Exit::failed;
}

void add_self_check_command(Command root) {
    const auto arguments = std::make_shared<SelfCheckArguments>();
    Command command =
        root.subcommand("self-check", "Test known good and bad units; they count towards no yield",
                        "lcdqa self-check --module JHB12864C --bench reference --good G1 --bad B1=spot --bad B2");
    add_setup_options(command, arguments->setup);
    command.option("--good", arguments->good, "A unit that must pass; may be repeated").value("SERIAL");
    command.option("--bad", arguments->bad, "One that must fail, and for which kind of defect").value("SERIAL[=KIND]");
    command.answers_json();
    command.uses_database();
    command.run([arguments](const Context& context) { return check_station(*arguments, context); });
}

const Registration self_check_registration(Section::engineering, add_self_check_command);

}  // namespace
}  // namespace lcdqa::app::cli
