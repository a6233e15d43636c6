#pragma once

#include <cstdint>
#include <optional>

#include "app/cli/framework/command.hpp"
#include "app/station/station.hpp"

namespace lcdqa::app::cli {

/// --module and --bench, with --fault and --seed for the unit in a virtual socket.
struct BenchArguments {
    StationSetup setup;
    std::vector<std::string> faults;
    std::optional<std::uint32_t> seed;

    VirtualUnit virtual_unit() const { return {faults, seed.value_or(1)}; }
};

enum class Need { required, optional };
void add_setup_options(Command& command, StationSetup& setup, Need need = Need::required);
void add_bench_options(Command& command, BenchArguments& arguments, Need need = Need::required);

}  // namespace lcdqa::app::cli
