#include "common/text/text.hpp"
#include "fixtures/virtual/faults.hpp"
#include "tests/fuzz/built_in_modules.hpp"
#include "tests/fuzz/targets.hpp"

namespace lcdqa::fuzz {
namespace {

std::vector<std::string> fault_seeds() {
    std::vector<std::string> seeds;
    char index = 0;
    for (const modules::Module& module : built_in_modules()) {
        for (const fixtures::virtual_bench::FaultHelp& fault : fixtures::virtual_bench::fault_catalogue(module)) {
            seeds.push_back(index + fault.example);
        }
        ++index;
    }
    return seeds;
}

/// One --fault on each line.
void parse_any_faults(std::string_view bytes) {
    const modules::Module& module = take_module(bytes);
    fixtures::virtual_bench::parse_faults(common::split(bytes, '\n'), module);
}

}  // namespace

Target faults() {
    return {fault_seeds, parse_any_faults};
}

}  // namespace lcdqa::fuzz
