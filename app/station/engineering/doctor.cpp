#include "app/station/engineering/doctor.hpp"

#include <array>

#include <fmt/core.h>

#include "app/station/engineering/engineering.hpp"
#include "app/station/rig.hpp"
#include "app/station/settings.hpp"
#include "common/files.hpp"
#include "db/results/store.hpp"
#include "fixtures/probes.hpp"

namespace lcdqa::app {
namespace {

bool path_is_there(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored);
}

Diagnosis in_order(std::string finding) {
    return {.finding = std::move(finding)};
}

Diagnosis worrying(std::string finding, std::string remedy) {
    return {.health = Health::warning, .finding = std::move(finding), .remedy = std::move(remedy)};
}

Diagnosis left_out(std::string reason) {
    return {.health = Health::skipped, .finding = std::move(reason)};
}

class Doctor {
public:
    Doctor(const StationSetup& setup, const std::function<void(const Diagnosis&)>& progress, const VirtualUnit& unit)
        : setup_(setup), progress_(progress), unit_(unit) {
        if (setup.module.empty()) {
            own_profile_ = bench_profile(setup);
        } else {
            rig_.emplace(setup);
        }
    }

    std::vector<Diagnosis> run(const std::filesystem::path& database) {
        const bool fixture_sound = examine(DoctorCheck::usb, [this] { return open_usb(); }) && probe_fixture();
        if (wiring().scanner) {
            examine(DoctorCheck::fixture, [this] { return scanner(); }, "scanner");
        }
        examine(DoctorCheck::meter_zero, [this] { return meter_zero(); });
        const bool camera_sound = examine(DoctorCheck::camera, [this] { return camera(); });
        examine(DoctorCheck::focus, [&] {
            return fixture_sound && camera_sound ? focus() : left_out("needs a working fixture and camera");
        });
        examine(DoctorCheck::calibration, [this] { return calibration(); });
        examine(DoctorCheck::reference, [this] { return reference(); });
        examine(DoctorCheck::disk, [&] { return disk(database); });
        examine(DoctorCheck::database, [&] { return records(database); });
        return std::move(diagnoses_);
    }

private:
    const BenchProfile& profile() const { return rig_ ? rig_->profile() : own_profile_; }
    const fixtures::Wiring& wiring() const { return profile().wiring; }

    /// True when it is in order.
    bool examine(DoctorCheck check, const std::function<Diagnosis()>& look, std::string part = "") {
        Diagnosis diagnosis{.health = Health::broken};
        try {
            diagnosis = look();
        } catch (const common::StationFault& fault) {
            diagnosis.finding = fault.cause();
            diagnosis.remedy = fault.remedy();
            diagnosis.fault = fault.kind();
        } catch (const common::InputError& error) {
            diagnosis.finding = error.what();
            diagnosis.remedy = check == DoctorCheck::focus ? "try another unit" : "mend that file, or move it away";
        }
        diagnosis.check = check;
        diagnosis.part = std::move(part);
        if (progress_) {
            progress_(diagnosis);
        }
        return diagnoses_.emplace_back(std::move(diagnosis)).health == Health::good;
    }

    Diagnosis open_usb() {
        if (rig_) {
            bench_ = &rig_->bench();
        } else {
            own_bench_ = own_profile_.opened ? std::move(own_profile_.opened) : own_profile_.open();
            bench_ = own_bench_.get();
        }
        return in_order(profile().simulated ? "the simulated FT2232H is open" : "both channels of the FT2232H are open");
    }

    bool probe_fixture() {
        bool sound = true;
        for (const fixtures::Probe& probe : fixtures::fixture_probes(*bench_)) {
            sound = examine(DoctorCheck::fixture, [&probe] { return in_order(probe.run()); }, probe.name) && sound;
        }
        return sound;
    }

    Diagnosis scanner() const {
        const hal::Scanner opened(*wiring().scanner);
        return in_order("its port is open");
    }

    Diagnosis meter_zero() const {
        if (!profile().uses_station_files) {
            return left_out("the virtual bench keeps none");
        }
        const std::optional<fixtures::MeterZero> zero = fixtures::load_meter_zero(fixtures::meter_zero_file(wiring()));
        if (!zero) {
            return worrying("the meters have not been zeroed", "empty the socket and run \"lcdqa zero\"");
        }
        return in_order(fmt::format("logic {:.4f} mA, backlight {:.3f} mA", zero->logic.value, zero->backlight.value));
    }

    Diagnosis camera() {
        common::SteadyClock own_clock;
        std::unique_ptr<hal::Camera> own_camera;
        if (bench_ == nullptr && wiring().camera) {
            own_camera = hal::open_camera(*wiring().camera, own_clock);
        }
        if (rig_ && profile().has_handler) {
            rig_->load(unit_);
        }
        hal::Camera* const found = bench_ != nullptr ? bench_->camera() : own_camera.get();
        if (found == nullptr || !setup_.camera) {
            return worrying("there is no camera, so a person must judge the patterns",
                            "add a [camera] table to the fixture file");
        }
        frame_ = found->grab(bench_ != nullptr ? bench_->clock().now() : own_clock.now(), hal::Detail::full).image;
        return in_order(fmt::format("{}: {} x {}, exposure {:.1f} ms", found->info().description, frame_.width,
                                    frame_.height, 1000 * common::to_seconds(found->exposure())));
    }

    Diagnosis focus() {
        constexpr double sharp_px = 1.8;
        constexpr double useless_px = 3;
        if (!rig_) {
            return left_out("needs a unit in the socket, and --module");
        }
        const bool lit_when_driven = rig_->module().optical.polarity == modules::Polarity::negative;
        const auto view_of = [this](const char* pattern) {
            LiveView seen;
            hold_pattern(*rig_, modules::named_pattern(rig_->module(), pattern), {}, [&seen](const LiveView& view) {
                seen = view;
                return false;
            });
            return seen;
        };
        const LiveView driven = view_of("all-on");
        if (const std::optional<inspection::Fault> fault = (lit_when_driven ? driven : view_of("all-off")).advice) {
            throw common::StationFault(fault->kind, fault->cause, fault->remedy);
        }
        const char* const remedy = "focus the lens on the glass while \"lcdqa show\" prints the blur";
        if (!driven.blur_px || *driven.blur_px > useless_px) {
            throw common::StationFault(common::FaultKind::camera_defocused, "the picture has no sharp edge", remedy);
        }
        const std::string finding = fmt::format("well exposed, with a blur of {:.2f} pixels", *driven.blur_px);
        return *driven.blur_px <= sharp_px ? in_order(finding) : worrying(finding, remedy);
    }

    Diagnosis calibration() const {
        if (!profile().uses_station_files || !wiring().camera) {
            return left_out(profile().uses_station_files ? "there is no camera" : "the virtual bench needs none");
        }
        const char* const remedy = "run \"lcdqa calibrate\"";
        const std::filesystem::path file = default_calibration(wiring().name);
        if (!path_is_there(file)) {
            return worrying("the camera is not calibrated, so dust on the lens will be blamed on units", remedy);
        }
        const inspection::Calibration found = inspection::load_calibration(file);
        if (!frame_.empty()) {
            found.require_fits(frame_);
        }
        const int age = found.age_in_days(common::Timestamp::now());
        const std::string finding = fmt::format("{}, {} days old", found.name, age);
        if (!found.lens || found.dark.empty() || found.flat.empty()) {
            return worrying(finding + ", lacks the target, the dark or the flat", remedy);
        }
        return age <= settings_.calibration_valid_days ? in_order(finding) : worrying(finding, remedy);
    }

    Diagnosis reference() {
        if (!rig_ || !rig_->has_camera()) {
            return left_out(rig_ ? "there is no camera" : "needs --module");
        }
        if (const inspection::Reference* const golden = rig_->reference()) {
            return in_order("taught from " + golden->name);
        }
        const char* const remedy = "put a good unit in the socket and run \"lcdqa teach\"";
        if (rig_->module().geometry.layout != modules::Layout::graphic) {
            throw common::StationFault(common::FaultKind::no_reference, "no golden unit has been taught", remedy);
        }
        return worrying("no golden unit has been taught, so colour is not checked", remedy);
    }

    Diagnosis disk(const std::filesystem::path& database) const {
        std::filesystem::path place = std::filesystem::absolute(database);
        while (!path_is_there(place) && place != place.parent_path()) {
            place = place.parent_path();
        }
        std::error_code error;
        const std::uintmax_t free_mb = std::filesystem::space(place, error).available / common::mebibyte;
        if (error) {
            throw common::StationFault(common::FaultKind::storage, place.string() + ": " + error.message(),
                                       "choose another place with --db");
        }
        const auto least_mb = static_cast<std::uintmax_t>(settings_.min_free_disk_mb);
        const std::string finding = fmt::format("{} MB free; the line stops at {} MB", free_mb, least_mb);
        const char* const remedy = "free some space, or set keep_images_days in the settings";
        if (free_mb < least_mb) {
            throw common::StationFault(common::FaultKind::disk_full, finding, remedy);
        }
        constexpr int comfortable_multiple = 5;
        return free_mb >= comfortable_multiple * least_mb ? in_order(finding) : worrying(finding, remedy);
    }

    static Diagnosis records(const std::filesystem::path& file) {
        db::Database database(file);
        database.write([] {});
        if (!database.warnings().empty()) {
            return worrying(common::join(database.warnings(), "; "), "\"lcdqa db verify\" checks every record");
        }
        return in_order(file.string() + " can be written");
    }

    const StationSetup& setup_;
    const std::function<void(const Diagnosis&)>& progress_;
    const VirtualUnit& unit_;
    const Settings settings_ = load_settings();
    BenchProfile own_profile_;  ///< With no module there is no rig.
    std::optional<Rig> rig_;
    std::unique_ptr<fixtures::Bench> own_bench_;
    fixtures::Bench* bench_ = nullptr;
    common::Image frame_;
    std::vector<Diagnosis> diagnoses_;
};

}  // namespace

std::span<const common::Named<DoctorCheck>> names(DoctorCheck) {
    using enum DoctorCheck;
    static constexpr auto table = std::to_array<common::Named<DoctorCheck>>({{usb, "usb"},
                                                                             {fixture, "fixture"},
                                                                             {meter_zero, "meter-zero"},
                                                                             {camera, "camera"},
                                                                             {focus, "focus"},
                                                                             {calibration, "calibration"},
                                                                             {reference, "reference"},
                                                                             {disk, "disk"},
                                                                             {database, "database"}});
    return table;
}

std::span<const common::Named<Health>> names(Health) {
    using enum Health;
    static constexpr auto table = std::to_array<common::Named<Health>>(
        {{good, "good"}, {warning, "warning"}, {broken, "broken"}, {skipped, "skipped"}});
    return table;
}

std::vector<Diagnosis> run_doctor(const StationSetup& setup, const std::filesystem::path& database,
                                  const std::function<void(const Diagnosis&)>& progress, const VirtualUnit& unit) {
    return Doctor(setup, progress, unit).run(database);
}

}  // namespace lcdqa::app
