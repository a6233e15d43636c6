#pragma once

#include <memory>
#include <optional>

#include "app/station/station.hpp"
#include "common/job_thread.hpp"
#include "fixtures/bench.hpp"
#include "inspection/criteria/criteria.hpp"
#include "inspection/vision/calibration/calibration.hpp"
#include "inspection/vision/golden/reference.hpp"

namespace lcdqa::fixtures {
class Socket;
}

namespace lcdqa::fixtures::virtual_bench {
class VirtualBench;
}

namespace lcdqa::app {

inline constexpr const char* virtual_bench_name = "virtual";
bool names_virtual_bench(std::string_view bench);

/// A bench with the files that go with it for one type of module.
class Rig {
public:
    /// Throws InputError for a bad file, or a module that the fixture cannot power.
    explicit Rig(const StationSetup& setup);
    Rig(modules::Module module, StationSetup setup);
    ~Rig();

    const modules::Module& module() const { return module_; }
    const inspection::Criteria& criteria() const { return criteria_; }
    const fixtures::Wiring& wiring() const { return wiring_; }
    bool simulated() const { return simulated_; }
    bool has_camera() const;

    /// These three open the hardware if need be, and throw StationFault when they cannot.
    fixtures::Bench& bench();
    fixtures::Socket& socket();
    hal::Camera& camera();
    /// Lets go of the hardware; the next use opens it afresh and reads the calibration again.
    void close();

    /// Null on a real bench.
    fixtures::virtual_bench::VirtualBench* virtual_bench();
    /// Puts `unit` in the virtual socket. Throws InputError for a bad fault, or for any fault on a real bench.
    void load(const VirtualUnit& unit);

    /// Null when there is none.
    const inspection::Calibration* calibration() const { return calibration_ ? &*calibration_ : nullptr; }
    inspection::Optics optics();
    common::JobThread& grading_thread() { return grading_thread_; }

    /// Null when none has been taught. A simulated bench teaches its own on first use.
    const inspection::Reference* reference();
    /// Stores `reference` where this rig looks for one, and uses it. A simulated one never replaces a real one.
    void adopt(inspection::Reference reference);

private:
    void read_reference();

    StationSetup setup_;
    modules::Module module_;
    inspection::Criteria criteria_;
    fixtures::Wiring wiring_;
    bool simulated_ = false;
    bool camera_fitted_ = false;
    std::optional<inspection::Calibration> calibration_;
    std::optional<inspection::Reference> reference_;
    std::unique_ptr<fixtures::Bench> bench_;
    std::unique_ptr<fixtures::Socket> socket_;
    common::JobThread grading_thread_;
};

}  // namespace lcdqa::app
