// One virtual bench for pyftdi_client.py, which loads this library in place of libusb.

#include <memory>

#include "fixtures/virtual/virtual_bench.hpp"
#include "modules/file/module_file.hpp"
#include "tests/app/usb/stand_in/usb_device.hpp"

namespace lcdqa::testing {
namespace {

struct PythonBench {
    explicit PythonBench(fixtures::Wiring wiring) : bench(std::move(wiring), {}) {}

    fixtures::virtual_bench::VirtualBench bench;
    UsbDevice device{bench.ftdi(), "VB000001"};
};

std::unique_ptr<PythonBench> python_bench;

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

void bench_open(const char* fixture_file, const char* module_file, double supply_ma, int pin_command_ns) {
    python_bench = std::make_unique<PythonBench>(fixtures::load_wiring(fixture_file));
    fixtures::virtual_bench::VirtualBench& bench = python_bench->bench;
    bench.insert(modules::load_module(module_file), {.unit = {.supply_current = common::Milliamps(supply_ma)}}, 1);
    for (const hal::FtdiChannel channel : {hal::FtdiChannel::a, hal::FtdiChannel::b}) {
        bench.ftdi().engine(channel).set_pin_command_time(common::Duration(pin_command_ns));
    }
}

void bench_sleep(double seconds) {
    python_bench->bench.clock().sleep(common::from_seconds(seconds));
}

int bench_element_is_driven(int index) {
    return python_bench->bench.driven().at(index);
}

/// Null past the last.
const char* bench_violation(int index) {
    const auto& violations = python_bench->bench.violations();
    return index < std::ssize(violations) ? violations[index].what.c_str() : nullptr;
}

}  // extern "C"
#pragma GCC visibility pop

}  // namespace lcdqa::testing
