#include "app/station/sequence/electrical.hpp"
#include "app/station/sequence/steps/steps.hpp"
#include "common/message/say.hpp"

namespace lcdqa::app::steps {
namespace {

/// The ROM sweep is long, and cannot save a unit that shows nothing.
bool verdict_is_plain_before(const modules::Pattern& pattern, TestRun& run) {
    return run.by_eye == ByEye::wrong ||
           (pattern.check == modules::Check::rom && run.grader && run.grader->decided_early());
}

StepEnd show_patterns(TestRun& run) {
    if (run.grader && backlight_failed(run.result.measurements, run.module)) {
        return {inspection::Outcome::not_run,
                say<"the camera cannot judge by a faulty backlight", "背光不良，相机无法判定">(), true};
    }
    std::size_t shown = 0;
    for (const modules::Pattern& pattern : run.patterns) {
        if (verdict_is_plain_before(pattern, run)) {
            break;
        }
        if (run.display->shown().name != pattern.name) {
            run.display->show(pattern);
        }
        run.look();
        ++shown;
    }
    return {inspection::Outcome::recorded, say<"{} of {} shown", "已显示 {} 个，共 {} 个">(shown, run.patterns.size()),
            shown < run.patterns.size()};
}

}  // namespace

const StepDefinition patterns{.id = inspection::steps::patterns, .run = show_patterns};

}  // namespace lcdqa::app::steps
