#include <boost/test/unit_test.hpp>

#include "app/station/sequence/sequence.hpp"
#include "app/station/sequence/steps/steps.hpp"
#include "inspection/criteria/judge.hpp"
#include "tests/app/virtual_bench_of.hpp"
#include "tests/fixtures/reference_fixture.hpp"

namespace lcdqa::app {
BOOST_AUTO_TEST_SUITE(sequence_of_steps)

using fixtures::virtual_bench::VirtualBench;
using inspection::Outcome;
using inspection::Verdict;

/// As a real bench is: a good unit lies in its socket, and nothing moves by itself.
class BenchWithoutHandler final : public fixtures::Bench {
public:
    explicit BenchWithoutHandler(VirtualBench& parts) : parts_(parts) {}

    const fixtures::Wiring& wiring() const override { return parts_.wiring(); }
    common::Clock& clock() override { return parts_.clock(); }
    bool simulated() const override { return true; }
    hal::FtdiPort& module_port() override { return parts_.module_port(); }
    hal::FtdiPort& control_port() override { return parts_.control_port(); }
    hal::Camera* camera() override { return nullptr; }

private:
    VirtualBench& parts_;
};

struct EyesOnly final : Attendant {
    std::optional<bool> pattern_is_right(const modules::Pattern& /*pattern*/) override { return true; }
};

inspection::UnitResult keypad_unit_with_no_hands(const std::string& more_of_fixture, modules::Plan plan) {
    VirtualBench parts(testing::reference_fixture_with(more_of_fixture), {});
    Rig rig({.module = "JHB7036A", .open_bench = [&parts] { return std::make_unique<BenchWithoutHandler>(parts); }});
    parts.insert(rig.module(), {}, 1);
    EyesOnly eyes;
    inspection::UnitResult result;
    run_sequence(steps::all, rig, {.plan = plan, .attendant = &eyes}, result);
    return result;
}

BOOST_AUTO_TEST_CASE(keys_that_nobody_pressed_give_review_unless_they_are_tested_elsewhere) {
    const inspection::UnitResult untested = keypad_unit_with_no_hands("", modules::Plan::full);
    BOOST_TEST((untested.verdict == Verdict::review));
    BOOST_TEST(inspection::reason(untested) == "nobody was there to press the keys");

    const inspection::UnitResult excused =
        keypad_unit_with_no_hands("[keys]\ntested_elsewhere = true\n", modules::Plan::full);
    BOOST_TEST((excused.verdict == Verdict::pass));
    const auto presses = std::ranges::find(excused.steps, inspection::steps::key_presses, &inspection::Step::name);
    BOOST_TEST((presses->outcome == Outcome::not_run && testing::contains(presses->note.english(), "elsewhere")));

    BOOST_TEST((keypad_unit_with_no_hands("", modules::Plan::quick).verdict == Verdict::pass));
}

BOOST_AUTO_TEST_CASE(a_new_step_gets_the_rules_of_the_sequence_for_nothing) {
    Rig rig({.module = "GB082B", .bench = "virtual", .camera = false});
    const auto verdict_with = [&rig](const StepDefinition& step) {
        rig.load({});
        inspection::UnitResult result;
        run_sequence(std::array{&steps::power, &step}, rig, {}, result);
        BOOST_TEST(!testing::virtual_bench_of(rig).powered());
        return common::name_of(result.verdict) + " after " + std::to_string(result.steps.size());
    };
    const std::string id = "new";
    const auto skips = [](TestRun& /*run*/) { return StepEnd{Outcome::not_run, "it could not"}; };
    const auto throws = [](TestRun& /*run*/) -> StepEnd { throw std::runtime_error("surprise"); };
    const auto needs_no_power = [](TestRun& run) {
        return StepEnd{testing::virtual_bench_of(run.rig).powered() ? Outcome::fail : Outcome::pass};
    };
    BOOST_TEST(verdict_with({.id = id, .run = skips}) == "review after 2");
    BOOST_TEST(verdict_with({.id = id, .required = never, .run = skips}) == "pass after 2");
    BOOST_TEST(verdict_with({.id = id, .applies = never, .run = throws}) == "pass after 1");
    BOOST_TEST(verdict_with({.id = id, .run = throws}) == "error after 2");
    BOOST_TEST(verdict_with({.id = id, .run = needs_no_power}) == "fail after 2");
    BOOST_TEST(verdict_with({.id = id, .power = Power::off, .run = needs_no_power}) == "pass after 2");
}

BOOST_AUTO_TEST_CASE(every_step_is_in_the_catalogue_once) {
    for (const StepDefinition* const step : steps::all) {
        BOOST_TEST(inspection::find_step(step->id) != nullptr, step->id);
        BOOST_TEST(std::ranges::count_if(steps::all, [step](const auto* other) { return other->id == step->id; }) == 1);
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::app
