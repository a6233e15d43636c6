#include "app/station/sequence/steps/steps.hpp"

#include "common/message/say.hpp"

namespace lcdqa::app::steps {
namespace {

StepEnd initialise_controller(TestRun& run) {
    run.unit->controller().initialise();
    return {};
}

StepEnd test_ram(TestRun& run) {
    const std::optional<modules::ReadBack> read = run.unit->controller().test_ram();
    if (!read) {
        return {inspection::Outcome::not_run, say<"the controller cannot be read", "该控制器不可回读">()};
    }
    const auto failure = run.ram_failure(read);
    return failure ? StepEnd{inspection::Outcome::fail, *failure} : StepEnd{};
}

}  // namespace

const StepDefinition initialise{.id = inspection::steps::initialise, .run = initialise_controller};

// RAM that cannot be read back shows its faults on the glass.
const StepDefinition ram{.id = inspection::steps::ram, .required = never, .run = test_ram};

}  // namespace lcdqa::app::steps
