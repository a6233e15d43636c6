#include "app/station/sequence/keys.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "app/station/rig.hpp"
#include "app/station/sequence/live_camera.hpp"
#include "fixtures/socket.hpp"
#include "fixtures/virtual/virtual_bench.hpp"

namespace lcdqa::app {
namespace {

constexpr std::chrono::seconds key_patience{10};
constexpr std::chrono::milliseconds key_poll{10};

inspection::Defect key_defect(std::string detail, inspection::Outcome outcome) {
    return {.kind = inspection::DefectKind::key, .outcome = outcome, .detail = std::move(detail)};
}

}  // namespace

std::vector<inspection::Defect> find_stuck_keys(fixtures::PoweredUnit& unit) {
    std::vector<inspection::Defect> defects;
    for (const int key : unit.pressed_keys()) {
        defects.push_back(key_defect(fmt::format("key {} is stuck down", key), inspection::Outcome::fail));
    }
    return defects;
}

std::optional<inspection::Defect> test_key_presses(Rig& rig, fixtures::PoweredUnit& unit, Attendant& attendant,
                                                   const std::stop_token& stop) {
    common::Clock& clock = rig.bench().clock();
    std::vector<int> down;
    const auto await = [&](int key, bool pressed) {
        for (const common::Duration deadline = clock.now() + key_patience; clock.now() < deadline;) {
            down = unit.pressed_keys();
            if ((std::ranges::find(down, key) != down.end()) == pressed) {
                return true;
            }
            wait_until(clock, clock.now() + key_poll, stop);
        }
        return false;
    };
    const auto doubt = [](std::string detail) { return key_defect(std::move(detail), inspection::Outcome::review); };
    for (int key = 1; key <= rig.module().key_count(); ++key) {
        attendant.ask_for_key(key);
        if (fixtures::virtual_bench::VirtualBench* const simulation = rig.virtual_bench()) {
            simulation->tap_key(key);
        }
        if (!await(key, true)) {
            return doubt(fmt::format("key {} was not seen within {} s", key, key_patience.count()));
        }
        if (down.size() > 1) {
            return doubt(fmt::format("key {} closed together with key {}", key, down[down[0] == key ? 1 : 0]));
        }
        if (!await(key, false)) {
            return doubt(fmt::format("key {} did not come up within {} s", key, key_patience.count()));
        }
    }
    return std::nullopt;
}

}  // namespace lcdqa::app
