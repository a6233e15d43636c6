#include "app/cli/framework/bench_options.hpp"

#include "common/text/text.hpp"
#include "fixtures/virtual/faults.hpp"

namespace lcdqa::app::cli {

void add_setup_options(Command& command, StationSetup& setup, Need need) {
    Option module = command.option("--module", setup.module, "A module's name, part number or file").value("NAME");
    Option bench = command.option("--bench", setup.bench, "\"virtual\", or a fixture's name or file").value("BENCH");
    if (need == Need::required) {
        module.required();
        bench.required();
    }
}

void add_bench_options(Command& command, BenchArguments& arguments, Need need) {
    add_setup_options(command, arguments.setup, need);
    std::vector<std::string> faults;
    for (const fixtures::virtual_bench::FaultHelp& fault : fixtures::virtual_bench::fault_catalogue()) {
        faults.push_back(fault.arguments.empty() ? fault.name : fault.name + "=" + fault.arguments);
    }
    command
        .option("--fault", arguments.faults, "A fault for the virtual bench; repeatable: " + common::join(faults, " "))
        .value("FAULT");
    command.option("--seed", arguments.seed, "Which virtual unit: its placement, spread and noise (default 1)")
        .value("N");
}

}  // namespace lcdqa::app::cli
