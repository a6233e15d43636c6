#include <algorithm>

#include "app/station/sequence/steps/steps.hpp"
#include "common/message/say.hpp"

namespace lcdqa::app::steps {
namespace {

using inspection::Outcome;

std::vector<inspection::Defect> marks_held_against(const inspection::Findings& findings) {
    std::vector<inspection::Defect> marks = findings.defects;
    std::erase_if(marks,
                  [](const inspection::Defect& defect) { return !defect.mark || defect.outcome == Outcome::pass; });
    return marks;
}

/// Whether the unit would get a better verdict without its marks.
bool marks_decide_verdict(const TestRun& run) {
    const inspection::Findings& findings = *run.findings;
    const auto something_else = [&](Outcome outcome) {
        const auto ended = [outcome](const auto& part) { return part.outcome == outcome; };
        const auto no_mark = [&ended](const inspection::Defect& defect) { return !defect.mark && ended(defect); };
        return std::ranges::any_of(run.result.measurements, ended) || std::ranges::any_of(run.result.defects, ended) ||
               std::ranges::any_of(findings.measurements, ended) || std::ranges::any_of(findings.defects, no_mark);
    };
    const std::vector<inspection::Defect> marks = marks_held_against(findings);
    const bool marks_fail = std::ranges::find(marks, Outcome::fail, &inspection::Defect::outcome) != marks.end();
    return !marks.empty() && !something_else(Outcome::error) && !something_else(Outcome::fail) &&
           (marks_fail || !something_else(Outcome::review));
}

bool worth_a_wipe(const TestRun& run) {
    return run.attendant.offers_wiping() && run.findings && !run.findings->fault && marks_decide_verdict(run);
}

bool worth_a_second_wipe(const TestRun& run) {
    return run.log.outcome(inspection::steps::second_look) == Outcome::recorded && worth_a_wipe(run);
}

StepEnd wipe_and_look(TestRun& run) {
    const common::Duration asked = run.log.elapsed();
    const bool wiped =
        !run.request.stop.stop_requested() &&
        run.attendant.wipe({run.request.serial, marks_held_against(*run.findings), run.findings->pictures});
    run.time_by_hand += run.log.elapsed() - asked;
    if (run.request.stop.stop_requested()) {
        return {Outcome::not_run, say<"the test was stopped, so the marks count", "测试已停止，点线缺陷照计">()};
    }
    if (!wiped) {
        return {Outcome::not_run, say<"the unit was not wiped, so the marks count", "未擦拭，点线缺陷照计">()};
    }
    run.power_up();
    if (const auto cut = run.power_cut()) {
        return {Outcome::fail, *cut};
    }
    run.unit->controller().initialise();
    std::vector<inspection::CapturedFrame> frames;
    for (const modules::Pattern& pattern : {all_off(run.module), all_on(run.module)}) {
        run.display->show(pattern);
        frames.push_back(run.display->photograph(*run.camera));
    }
    // Only a bench that ends the look in good order may clear a mark.
    run.power_down();
    inspection::Findings findings = run.grader->look_again(std::move(frames));
    if (findings.fault) {
        throw common::StationFault(findings.fault->kind, findings.fault->cause, findings.fault->remedy);
    }
    run.findings = std::move(findings);
    return {Outcome::recorded, say<"wiped by {}; marks that still count: {}", "由 {} 擦拭；仍须计入的点线缺陷：{} 处">(
                                   run.result.operator_name, marks_held_against(*run.findings).size())};
}

}  // namespace

const StepDefinition second_look{.id = inspection::steps::second_look,
                                 .power = Power::off,
                                 .applies = worth_a_wipe,
                                 .required = never,
                                 .run = wipe_and_look,
                                 .mishap = Mishap::ends_step};

const StepDefinition third_look{.id = inspection::steps::third_look,
                                .power = Power::off,
                                .applies = worth_a_second_wipe,
                                .required = never,
                                .run = wipe_and_look,
                                .mishap = Mishap::ends_step};

}  // namespace lcdqa::app::steps
