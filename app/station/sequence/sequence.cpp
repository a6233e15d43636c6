#include "app/station/sequence/sequence.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "app/station/rig.hpp"
#include "app/station/sequence/electrical.hpp"
#include "app/station/sequence/grader.hpp"
#include "app/station/sequence/keys.hpp"
#include "app/station/sequence/live_camera.hpp"
#include "app/station/sequence/step_log.hpp"
#include "app/station/sequence/step_names.hpp"
#include "app/station/sequence/test_files.hpp"
#include "fixtures/socket.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "inspection/criteria/judge.hpp"
#include "inspection/vision/inspector.hpp"

namespace lcdqa::app {
namespace {

using inspection::Outcome;

std::vector<std::string> planned_steps(const Rig& rig, modules::Plan plan) {
    const bool keys = rig.module().key_count() > 0;
    const bool full = plan == modules::Plan::full;
    std::vector<std::string> steps{step::power, step::initialise, step::ram, step::electrical};
    const auto add_if = [&steps](bool wanted, const char* name) {
        if (wanted) {
            steps.emplace_back(name);
        }
    };
    add_if(keys, step::stuck_keys);
    add_if(true, step::patterns);
    add_if(full && rig.wiring().supply && rig.wiring().supply->logic_channel, step::supply_margin);
    add_if(full && keys, step::key_presses);
    add_if(true, rig.has_camera() ? step::grading : step::visual);
    return steps;
}

template <typename Parts>
Outcome worst_outcome(const Parts& parts) {
    for (const Outcome outcome : {Outcome::error, Outcome::fail, Outcome::review}) {
        if (std::ranges::any_of(parts, [outcome](const auto& part) { return part.outcome == outcome; })) {
            return outcome;
        }
    }
    return Outcome::pass;
}

modules::Pattern inverse_of(modules::Pattern pattern) {
    auto& bitmap = std::get<modules::Bitmap>(pattern.content);
    for (int row = 0; row < bitmap.rows(); ++row) {
        for (int column = 0; column < bitmap.columns(); ++column) {
            bitmap.set({row, column}, !bitmap.at({row, column}));
        }
    }
    return pattern;
}

class Sequence {
public:
    Sequence(Rig& rig, const TestRequest& request, inspection::UnitResult& result)
        : rig_(rig),
          module_(rig.module()),
          request_(request),
          result_(result),
          patterns_(modules::test_patterns(module_, request.plan)),
          log_(result.steps, planned_steps(rig, request.plan), request.observer) {}

    void run() {
        result_.measurements = unmeasured_electrical(module_, "the test ended first");
        guarded([this] {
            prepare();
            exercise();
        });
        guarded([this] { power_down(); });
        guarded([this] { grade(); });
        if (clock_ != nullptr) {
            result_.cycle = pattern_runner_ ? pattern_runner_->cycle() : inspection::Cycle();
            const modules::Waits& waits = module_.controller.waits;
            result_.cycle.floor += waits.power_on + waits.reset_low + waits.reset_recovery;
            result_.cycle.time = clock_->now() - started_;
        }
        guarded([this] {
            save_test_files(rig_, request_, grader_ && !request_.capture.empty() ? &grader_->capture() : nullptr);
        });
        log_.close(result_.fault ? "the test ended in an error" : "the unit had already failed");
        inspection::conclude(result_);
    }

private:
    /// The first fault stands: later ones are most often its echoes.
    void guarded(const std::function<void()>& work) {
        const auto note = [this](inspection::Fault fault) {
            log_.finish(Outcome::error, fault.cause);
            result_.fault = result_.fault.value_or(std::move(fault));
        };
        try {
            work();
        } catch (const modules::NoAnswer& silence) {
            const std::string detail = fmt::format("the controller does not answer: {}", silence.what());
            result_.defects.push_back({.kind = inspection::DefectKind::no_display,
                                       .cause = inspection::Cause::dead_controller,
                                       .detail = detail});
            log_.finish(Outcome::fail, detail);
        } catch (const common::StationFault& fault) {
            note({fault.kind(), fault.cause(), fault.remedy()});
        } catch (const std::exception& error) {
            note({common::FaultKind::internal, error.what(), "run \"lcdqa doctor\", then test the unit again"});
        }
    }

    /// All that can fail without the unit is tried before the unit has power.
    void prepare() {
        log_.start(step::power);
        check_stop(request_.stop);
        rig_.socket();
        if (rig_.has_camera()) {
            camera_.emplace(rig_, request_.observer, request_.stop);
            require_reference();
            grader_.emplace(rig_, request_.serial, !request_.capture.empty());
            result_.calibration = rig_.calibration() != nullptr ? rig_.calibration()->name : "";
            result_.reference = rig_.reference() != nullptr ? rig_.reference()->name : "";
        }
        clock_ = &rig_.bench().clock();
        log_.use_clock(*clock_);
        started_ = clock_->now();
    }

    void require_reference() {
        const bool shows_rom =
            std::ranges::find(patterns_, modules::Check::rom, &modules::Pattern::check) != patterns_.end();
        if (rig_.reference() == nullptr && (shows_rom || module_.geometry.layout == modules::Layout::segment)) {
            throw common::StationFault(common::FaultKind::no_reference,
                                       fmt::format("no golden {} has been taught", module_.name),
                                       fmt::format("put a good unit in the socket and run \"lcdqa teach --module {} "
                                                   "--bench FIXTURE\"",
                                                   module_.name));
        }
    }

    /// Fails the step under way if it was.
    bool power_was_cut() {
        const std::optional<inspection::Defect> defect = power_defect(unit_->check(), module_);
        if (defect) {
            result_.defects.push_back(*defect);
            log_.finish(Outcome::fail, defect->detail);
        }
        return defect.has_value();
    }

    void exercise() {
        unit_.emplace(rig_.socket(), module_);
        if (power_was_cut()) {
            return;
        }
        log_.finish(Outcome::pass);

        log_.start(step::initialise);
        unit_->controller().initialise();
        log_.finish(Outcome::pass);

        log_.start(step::ram);
        const std::optional<modules::ReadBack> ram = unit_->controller().test_ram();
        log_.finish(ram ? Outcome::pass : Outcome::not_run, ram ? "" : "the controller cannot be read");
        note_read_back(ram);

        // The meters and keys are read while the first pattern settles.
        pattern_runner_.emplace(rig_, unit_->controller(), request_.observer, request_.stop);
        pattern_runner_->show(patterns_.front());
        measure();
        if (power_was_cut()) {
            return;
        }
        const bool keys_free = check_stuck_keys();
        if (grader_ && backlight_failed(result_.measurements, module_)) {
            log_.amend(step::patterns, Outcome::not_run, "the camera cannot judge by a faulty backlight");
            return;
        }
        if (!show_patterns()) {
            return;
        }
        test_supply_margin();
        if (keys_free && unit_->check().presence == fixtures::Presence::present) {
            press_keys();
        }
    }

    void note_read_back(const std::optional<modules::ReadBack>& ram) {
        if (!ram || ram->bytes_wrong == 0 || std::exchange(ram_failed_, true)) {
            return;
        }
        const std::string detail =
            fmt::format("{}{} of {} RAM bytes read back wrong; {}",
                        ram->stuck_data_line ? fmt::format("data line DB{} is stuck: ", *ram->stuck_data_line) : "",
                        ram->bytes_wrong, ram->bytes_checked, ram->first_error);
        result_.defects.push_back(
            {.kind = inspection::DefectKind::ram,
             .cause = ram->stuck_data_line ? inspection::Cause::data_line : inspection::Cause::unknown,
             .detail = detail});
        log_.amend(step::ram, Outcome::fail, detail);
    }

    void announce(const std::vector<inspection::Measurement>& measurements) const {
        for (const inspection::Measurement& measurement : measurements) {
            if (request_.observer != nullptr) {
                request_.observer->measured(measurement);
            }
        }
    }

    void measure() {
        log_.start(step::electrical);
        const std::vector<inspection::Measurement> measurements = judge_readings(unit_->measure(), module_);
        require_sound_rails(measurements);
        result_.measurements = measurements;
        announce(measurements);
        log_.finish(worst_outcome(measurements));
    }

    bool check_stuck_keys() {
        if (module_.key_count() == 0) {
            return true;
        }
        log_.start(step::stuck_keys);
        const std::vector<inspection::Defect> stuck = find_stuck_keys(*unit_);
        result_.defects.insert(result_.defects.end(), stuck.begin(), stuck.end());
        log_.finish(worst_outcome(stuck));
        return stuck.empty();
    }

    /// Judges what was last shown, by camera or by eye.
    void look(const modules::Pattern& pattern) {
        const auto read_back = [this] { note_read_back(unit_->controller().read_back()); };
        if (grader_) {
            pattern_runner_->look(*camera_, *grader_, read_back);
            return;
        }
        read_back();
        if (request_.attendant == nullptr || unanswered_) {
            unanswered_ = true;
            return;
        }
        pattern_runner_->let_settle();
        const std::optional<bool> right = request_.attendant->pattern_is_right(pattern);
        check_stop(request_.stop);
        unanswered_ = !right;
        if (right == false) {
            rejected_by_eye_ = true;
            result_.defects.push_back(
                {.kind = inspection::DefectKind::visual,
                 .detail = fmt::format("{} judged the pattern {} wrong", result_.operator_name, pattern.name)});
        }
    }

    /// False when the verdict was plain before the last.
    bool show_patterns() {
        log_.start(step::patterns);
        std::size_t shown = 0;
        for (const modules::Pattern& pattern : patterns_) {
            if (rejected_by_eye_ || (pattern.check == modules::Check::rom && grader_ && grader_->decided_early())) {
                break;
            }
            if (shown++ > 0) {
                pattern_runner_->show(pattern);
            }
            look(pattern);
        }
        gradable_ = true;
        log_.finish(Outcome::recorded, fmt::format("{} of {} shown", shown, patterns_.size()));
        return shown == patterns_.size();
    }

    /// A picture and then its inverse, so that each end of the range must change every element.
    void test_supply_margin() {
        if (request_.plan != modules::Plan::full || !unit_->supply_adjustable()) {
            return;
        }
        const common::Limits<common::Volts>& range = module_.electrical.supply_voltage;
        if (!range.min && !range.max) {
            log_.amend(step::supply_margin, Outcome::not_run, "the module has no range of supply voltage");
            return;
        }
        log_.start(step::supply_margin);
        constexpr std::size_t first_mixed_pattern = 3;
        modules::Pattern pattern = patterns_.at(first_mixed_pattern);
        for (const auto& [end, supply] : {std::pair("least", range.min), std::pair("greatest", range.max)}) {
            if (!supply) {
                continue;
            }
            unit_->set_supply(*supply);
            pattern = inverse_of(std::move(pattern));
            pattern.name = fmt::format("{}-supply", end);
            pattern_runner_->show(pattern);
            // The datasheets limit the current at the typical supply only.
            const auto [voltage, current] = unit_->measure().logic;
            if (power_was_cut()) {
                return;
            }
            result_.measurements.push_back(
                inspection::judge(fmt::format("supply_current_at_{}", end), current.value, {}, current.uncertainty));
            result_.measurements.back().note = fmt::format("VDD {:.2f} V", voltage.value.value);
            look(pattern);
        }
        unit_->set_supply(*range.typ);
        log_.finish(Outcome::recorded, "its pictures are judged with the others");
    }

    void press_keys() {
        if (request_.plan != modules::Plan::full || module_.key_count() == 0) {
            return;
        }
        if (request_.attendant == nullptr) {
            log_.amend(step::key_presses, Outcome::not_run, "nobody was there to press them");
            return;
        }
        log_.start(step::key_presses);
        const std::optional<inspection::Defect> defect =
            test_key_presses(rig_, *unit_, *request_.attendant, request_.stop);
        if (defect) {
            result_.defects.push_back(*defect);
        }
        log_.finish(defect ? defect->outcome : Outcome::pass, defect ? defect->detail : "");
    }

    void power_down() {
        if (unit_ && !unit_->power_down()) {
            throw common::StationFault(common::FaultKind::fixture_link, "the fixture did not confirm that power is off",
                                       "unplug it before you touch the unit, then check its USB cable");
        }
        if (unit_) {
            rig_.socket().require_link();
        }
        const fixtures::virtual_bench::VirtualBench* const simulation = rig_.virtual_bench();
        if (simulation != nullptr && !simulation->violations().empty()) {
            throw common::StationFault(common::FaultKind::internal,
                                       "the virtual bench saw a rule broken: " + simulation->violations().front().what,
                                       "check the timings, waits and ratings in the module file");
        }
    }

    void grade() {
        if (result_.fault || !gradable_) {
            return;
        }
        if (!grader_) {
            record_verdict_by_eye();
            return;
        }
        log_.start(step::grading);
        inspection::Findings findings = grader_->finish();
        announce(findings.measurements);
        log_.finish(findings.fault ? Outcome::error : Outcome::recorded);
        inspection::add_findings(result_, std::move(findings));
    }

    void record_verdict_by_eye() {
        if (!unanswered_) {
            log_.amend(step::visual, rejected_by_eye_ ? Outcome::fail : Outcome::pass,
                       fmt::format("judged by {}, with no camera", result_.operator_name));
            return;
        }
        const std::string why = "there is no camera, and nobody judged the patterns";
        log_.amend(step::visual, Outcome::not_run, why);
        result_.defects.push_back(
            {.kind = inspection::DefectKind::unresolved, .outcome = Outcome::review, .detail = why});
    }

    Rig& rig_;
    const modules::Module& module_;
    const TestRequest& request_;
    inspection::UnitResult& result_;
    std::vector<modules::Pattern> patterns_;
    StepLog log_;
    common::Clock* clock_ = nullptr;
    common::Duration started_{};
    std::optional<LiveCamera> camera_;
    std::optional<Grader> grader_;
    std::optional<fixtures::PoweredUnit> unit_;
    std::optional<PatternRunner> pattern_runner_;
    bool ram_failed_ = false;
    bool unanswered_ = false;
    bool rejected_by_eye_ = false;
    bool gradable_ = false;
};

}  // namespace

void run_sequence(Rig& rig, const TestRequest& request, inspection::UnitResult& result) {
    Sequence(rig, request, result).run();
    if (result.fault && result.fault->kind != common::FaultKind::socket_empty) {
        rig.close();
    }
}

}  // namespace lcdqa::app
