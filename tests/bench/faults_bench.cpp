// The whole fault matrix: for each module, 20 good units and one of each fault, on the virtual bench.
// Usage: bench_faults [MODULE [FAULT]...], where a FAULT is the start of a fault's name, or "good".

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "modules/file/module_file.hpp"
#include "tests/app/faults/fault_trial.hpp"
#include "tests/support/support.hpp"

namespace {

using namespace lcdqa;

constexpr int good_units = 20;

/// Returns how many trials went wrong.
int run_module(const std::string& module, const std::vector<std::string>& chosen) {
    using fixtures::virtual_bench::FaultScope;
    const testing::TempFolder folder;
    testing::FaultTrials trials(module, folder / "results.db");
    std::uint32_t seed = 0;
    int wrong = 0;
    double response_error = 0;
    const auto run_all = [&](std::string_view what, const std::vector<std::string>& faults) {
        int tried = 0;
        int right = 0;
        for (const std::string& fault : faults) {
            ++seed;
            const auto names_it = [&](const std::string& start) {
                return fault.empty() ? start == "good" : fault.starts_with(start);
            };
            if (!chosen.empty() && std::ranges::none_of(chosen, names_it)) {
                continue;
            }
            const testing::Trial trial = trials.run(fault, seed, modules::Plan::full);
            ++tried;
            response_error = std::max(response_error, trial.response_error);
            if (trial.mistakes.empty()) {
                ++right;
            } else {
                fmt::print("  {}\n    {}\n", trial.command, trial.mistakes);
            }
        }
        fmt::print("{:10} {:46} {:2} of {:2} (target: all)\n", module, what, right, tried);
        std::fflush(stdout);
        wrong += tried - right;
    };
    run_all("good units that pass", std::vector<std::string>(good_units));
    run_all("bad units that fail for the right reason", trials.faults(FaultScope::unit));
    run_all("station faults with a remedy and the power off", trials.faults(FaultScope::station));
    fmt::print("{:10} {:46} {:6.1f} % (target: 10 %)\n", module, "worst error of a response time",
               100 * response_error);
    return wrong;
}

}  // namespace

int main(int count, char** values) {
    try {
        const std::vector<std::string> chosen(values + std::min(count, 2), values + count);
        int wrong = 0;
        for (const std::string& module : count > 1 ? std::vector<std::string>{values[1]} : modules::module_names()) {
            wrong += run_module(module, chosen);
        }
        return wrong == 0 ? 0 : 1;
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 2;
    }
}
