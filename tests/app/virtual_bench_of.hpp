#pragma once

#include "app/station/rig.hpp"
#include "fixtures/virtual/virtual_bench.hpp"

namespace lcdqa::testing {

/// Tests may look behind the Bench, which the station cannot.
inline fixtures::virtual_bench::VirtualBench& virtual_bench_of(app::Rig& rig) {
    return dynamic_cast<fixtures::virtual_bench::VirtualBench&>(rig.bench());
}

}  // namespace lcdqa::testing
