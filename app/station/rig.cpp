#include "app/station/rig.hpp"

#include <map>
#include <mutex>

#include <fmt/core.h>

#include "app/station/engineering/engineering.hpp"
#include "app/station/settings.hpp"
#include "common/files.hpp"
#include "fixtures/socket.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::app {
namespace {

bool file_is_there(const std::filesystem::path& file) {
    std::error_code ignored;
    return std::filesystem::exists(file, ignored);
}

/// Taught on a bench of its own, so that the unit under test and its faults are left alone.
inspection::Reference virtual_golden(const modules::Module& module) {
    static std::mutex mutex;
    static std::map<std::string, inspection::Reference> taught;
    const std::scoped_lock lock(mutex);
    auto found = taught.find(module.source);
    if (found == taught.end()) {
        Rig rig(module, {.bench = virtual_bench_name});
        found =
            taught.emplace(module.source, learn_from_unit(rig, "virtual-golden", {.virtual_unit = {.seed = 0}})).first;
    }
    return found->second;
}

}  // namespace

bool names_virtual_bench(std::string_view bench) {
    return common::equal_ignoring_case(bench, virtual_bench_name);
}

Rig::Rig(const StationSetup& setup) : Rig(modules::load_module(setup.module), setup) {}

Rig::Rig(modules::Module module, StationSetup setup)
    : setup_(std::move(setup)), module_(std::move(module)), criteria_(inspection::load_criteria(module_.criteria)) {
    if (setup_.open_bench || names_virtual_bench(setup_.bench)) {
        wiring_ = bench().wiring();
        simulated_ = bench().simulated();
        camera_fitted_ = bench().camera() != nullptr;
    } else {
        wiring_ = fixtures::load_wiring(setup_.bench);
        camera_fitted_ = wiring_.camera.has_value();
    }
    fixtures::check_power_settings(wiring_, module_, {});
    read_reference();
}

Rig::~Rig() = default;

void Rig::read_reference() {
    const std::filesystem::path file = setup_.reference.empty() ? default_reference(module_.name) : setup_.reference;
    if (setup_.reference.empty() && (simulated_ || !file_is_there(file))) {
        return;
    }
    reference_ = inspection::load_reference(file, module_);
    if (reference_->simulated && !simulated_) {
        throw common::InputError(file.string() +
                                 ": was taught on the virtual bench, and cannot judge real units: teach a real golden "
                                 "unit, or remove the file");
    }
}

bool Rig::has_camera() const {
    return setup_.camera && camera_fitted_;
}

fixtures::Bench& Rig::bench() {
    if (bench_) {
        return *bench_;
    }
    if (setup_.open_bench) {
        bench_ = setup_.open_bench();
    } else if (names_virtual_bench(setup_.bench)) {
        bench_ = std::make_unique<fixtures::virtual_bench::VirtualBench>();
    } else {
        bench_ = fixtures::open_bench(wiring_);
    }
    return *bench_;
}

fixtures::Socket& Rig::socket() {
    if (!socket_) {
        socket_ = std::make_unique<fixtures::Socket>(bench());
    }
    return *socket_;
}

hal::Camera& Rig::camera() {
    hal::Camera* const found = has_camera() ? bench().camera() : nullptr;
    if (found == nullptr) {
        throw common::StationFault(common::FaultKind::camera_missing, "this needs a camera, and the bench has none",
                                   "add a [camera] table to the fixture file");
    }
    const std::filesystem::path file = default_calibration(wiring_.name);
    if (!simulated_ && !calibration_ && file_is_there(file)) {
        try {
            calibration_ = inspection::load_calibration(file);
        } catch (const common::InputError& error) {
            throw common::StationFault(common::FaultKind::calibration, error.what(), "run \"lcdqa calibrate\" again");
        }
    }
    return *found;
}

void Rig::close() {
    socket_.reset();
    calibration_.reset();
    // The virtual bench stands for the hardware itself, which outlives any connection to it.
    if (virtual_bench() == nullptr) {
        bench_.reset();
    }
}

fixtures::virtual_bench::VirtualBench* Rig::virtual_bench() {
    return dynamic_cast<fixtures::virtual_bench::VirtualBench*>(bench_.get());
}

void Rig::load(const VirtualUnit& unit) {
    if (fixtures::virtual_bench::VirtualBench* const simulation = virtual_bench()) {
        const fixtures::virtual_bench::Faults faults = fixtures::virtual_bench::parse_faults(unit.faults, module_);
        // Opened afresh for each unit, so that a seed gives the same result whatever was tested before it.
        socket_.reset();
        simulation->insert(module_, faults, unit.seed, unit.sitting);
    } else if (!unit.faults.empty()) {
        throw common::InputError(
            fmt::format("the fault \"{}\" can be given only to the virtual bench", unit.faults[0]));
    }
}

inspection::Optics Rig::optics() {
    const hal::CameraInfo info = camera().info();
    const bool scale_known = calibration_ && calibration_->lens;
    return {info.gamma, scale_known ? calibration_->lens->pixel_pitch : info.pixel_pitch};
}

const inspection::Reference* Rig::reference() {
    if (!reference_ && simulated_) {
        reference_ = virtual_golden(module_);
    }
    return reference_ ? &*reference_ : nullptr;
}

void Rig::adopt(inspection::Reference reference) {
    if (!reference.simulated) {
        const std::filesystem::path file =
            setup_.reference.empty() ? default_reference(module_.name) : setup_.reference;
        common::make_folder(std::filesystem::absolute(file).parent_path());
        inspection::save_reference(file, reference);
    }
    reference_ = std::move(reference);
}

}  // namespace lcdqa::app
