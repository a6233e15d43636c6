#include <algorithm>
#include <memory>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/framework/bench_options.hpp"
#include "app/cli/framework/interrupt.hpp"
#include "app/cli/framework/output.hpp"
#include "app/station/engineering/doctor.hpp"

namespace lcdqa::app::cli {
namespace {

void print_diagnosis(const Diagnosis& diagnosis) {
    const std::string name = diagnosis.part.empty() ? common::name_of(diagnosis.check) : diagnosis.part;
    print_line(fmt::format("{:<8} {:<18} {}", common::name_of(diagnosis.health), name, diagnosis.finding));
    if (!diagnosis.remedy.empty()) {
        print_line(fmt::format("{:<27} To mend it: {}", "", diagnosis.remedy));
    }
}

Exit examine_station(StationSetup setup, const Context& context) {
    if (setup.bench.empty()) {
        setup.bench = "reference";
    }
    // The focus check powers a unit, so Ctrl-C must let it finish and switch off.
    interrupt_token();
    const std::vector<Diagnosis> diagnoses =
        context.json ? run_doctor(setup, context.database) : run_doctor(setup, context.database, print_diagnosis);
    const bool ready = std::ranges::find(diagnoses, Health::broken, &Diagnosis::health) == diagnoses.end();
    if (context.json) {
        nlohmann::ordered_json checks = nlohmann::ordered_json::array();
        for (const Diagnosis& diagnosis : diagnoses) {
            checks.push_back({{"check", common::name_of(diagnosis.check)},
                              {"part", diagnosis.part},
                              {"health", common::name_of(diagnosis.health)},
                              {"finding", diagnosis.finding},
                              {"remedy", diagnosis.remedy}});
        }
        print_json({{"ready", ready}, {"checks", checks}});
    } else {
        print_line(ready ? "\nThe station can test." : "\nThe station cannot test until what is broken is mended.");
    }
    return ready ? Exit::done : Exit::station_fault;
}

void add_doctor_command(Command root) {
    const auto setup = std::make_shared<StationSetup>();
    Command command =
        root.subcommand("doctor", "Check each link of the station; the reference fixture unless --bench names another",
                        "lcdqa doctor --bench reference --module JHB12864C");
    add_setup_options(command, *setup, Need::optional);
    command.answers_json();
    command.uses_database();
    command.run([setup](const Context& context) { return examine_station(*setup, context); });
}

const Registration doctor_registration(Section::engineering, add_doctor_command);

}  // namespace
}  // namespace lcdqa::app::cli
