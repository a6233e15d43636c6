#include "app/station/bench_profile.hpp"

#include "app/station/simulation/simulation.hpp"
#include "app/station/station.hpp"

namespace lcdqa::app {

bool names_virtual_bench(std::string_view bench) {
    return common::equal_ignoring_case(bench, virtual_bench_name);
}

BenchProfile bench_profile(const StationSetup& setup) {
    BenchProfile profile;
    if (setup.open_bench || names_virtual_bench(setup.bench)) {
        profile.open = setup.open_bench ? setup.open_bench : open_virtual_bench;
        profile.opened = profile.open();
        profile.wiring = profile.opened->wiring();
        profile.simulated = profile.opened->simulated();
        profile.has_camera = profile.opened->camera() != nullptr;
        profile.has_handler = profile.opened->handler() != nullptr;
    } else {
        profile.wiring = fixtures::load_wiring(setup.bench);
        profile.open = [wiring = profile.wiring] { return fixtures::open_bench(wiring); };
        profile.has_camera = profile.wiring.camera.has_value();
    }
    profile.name = profile.wiring.name;
    if (profile.simulated) {
        profile.name = virtual_bench_name;
        profile.uses_station_files = false;
        profile.own_reference = virtual_reference;
    }
    return profile;
}

}  // namespace lcdqa::app
