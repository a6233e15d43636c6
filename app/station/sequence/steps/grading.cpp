#include "app/station/rig.hpp"
#include "app/station/sequence/steps/steps.hpp"
#include "common/message/say.hpp"

namespace lcdqa::app::steps {
namespace {

bool by_camera(const TestRun& run) {
    return run.rig.has_camera();
}

bool by_person(const TestRun& run) {
    return !by_camera(run);
}

bool patterns_were_shown(const TestRun& run) {
    return run.log.outcome(inspection::steps::patterns) == inspection::Outcome::recorded;
}

StepEnd grade_images(TestRun& run) {
    if (!patterns_were_shown(run)) {
        return left_out();
    }
    run.findings = run.grader->finish();
    run.announce(run.findings->measurements);
    return {run.findings->fault ? inspection::Outcome::error : inspection::Outcome::recorded};
}

StepEnd record_answers(TestRun& run) {
    if (!patterns_were_shown(run)) {
        return left_out();
    }
    if (run.by_eye == ByEye::unanswered) {
        return {inspection::Outcome::not_run,
                say<"there is no camera, and nobody judged the patterns", "没有相机，也无人目检画面">()};
    }
    return {run.by_eye == ByEye::wrong ? inspection::Outcome::fail : inspection::Outcome::pass,
            say<"judged by {}, with no camera", "无相机，由 {} 目检">(run.result.operator_name)};
}

}  // namespace

const StepDefinition grading{
    .id = inspection::steps::grading, .power = Power::off, .applies = by_camera, .run = grade_images};

const StepDefinition visual{
    .id = inspection::steps::visual, .power = Power::off, .applies = by_person, .run = record_answers};

}  // namespace lcdqa::app::steps
