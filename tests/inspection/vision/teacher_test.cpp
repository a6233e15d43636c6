#include <functional>

#include <boost/test/unit_test.hpp>

#include "tests/inspection/vision/grading.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::testing {
namespace {

/// The `number`th unit of a product, which lies otherwise than the others.
Scene golden_unit(const modules::Module& module, int number, std::vector<Blemish> blemishes = {}) {
    Scene scene = with_real_parts(scene_of(module));
    scene.serial = fmt::format("G{}", number);
    scene.seed = 40 + number;
    scene.turn_degrees = 0.6 * number - 1;
    scene.bezel.offset = {0.2 - 0.15 * number, 0.1 * number - 0.2};
    scene.blemishes = std::move(blemishes);
    return scene;
}

inspection::Capture teaching_capture(const Scene& scene) {
    return scene.module.geometry.layout == modules::Layout::segment
               ? scene.capture(modules::teaching_patterns(scene.module))
               : scene.pair();
}

inspection::Teaching taught_by_all(const std::vector<Scene>& units) {
    inspection::Teacher teacher(units.front().module);
    for (const Scene& unit : units) {
        teacher.add(teaching_capture(unit));
    }
    inspection::Teaching teaching = teacher.finish();
    teaching.reference =
        inspection::parse_reference(reference_bytes(teaching.reference), "golden.ref", units.front().module);
    return teaching;
}

std::string verdict_by(const inspection::Teaching& teaching, const Scene& unit) {
    return summary(graded(unit.pair(), unit.module, {&teaching.reference, false}));
}

BOOST_AUTO_TEST_SUITE(several_golden_units)

BOOST_AUTO_TEST_CASE(what_they_share_is_normal_and_one_units_dust_is_not) {
    const modules::Module module = small_graphic();
    const Blemish printed{{14.9, 6}, 0.4, 0.4};
    const Blemish dust{{6, 6}, 0.35, 0.35};
    std::vector units{golden_unit(module, 1, {printed, dust}), golden_unit(module, 2, {printed}),
                      golden_unit(module, 3, {printed})};
    const Glow hollow{{10, 8}, 2, -0.3};
    for (int number = 0; number < 3; ++number) {
        units[number].glows.push_back(hollow);
        units[number].contrast = 8 + number;
    }
    const inspection::Teaching teaching = taught_by_all(units);
    BOOST_TEST(teaching.reference.name == "G1, G2, G3");
    BOOST_TEST(teaching.reference.contrast.value == 9, boost::test_tools::tolerance(0.04));
    BOOST_TEST(teaching.reference.normal_marks.size() == 2U);
    const std::string said = common::with_semicolons(teaching.learned);
    BOOST_TEST(contains(said, "From 3 golden units"));
    BOOST_TEST(contains(said, "at 14.9, 6.0 mm"), said);
    BOOST_TEST(contains(said, "only unit \"G1\""), said);

    Scene unit = golden_unit(module, 4, {printed});
    unit.glows.push_back(hollow);
    BOOST_TEST(verdict_by(teaching, unit) == "pass");
    unit.glows.back().change = -0.5;
    BOOST_TEST(verdict_by(teaching, unit) == "fail mura");
    BOOST_TEST(verdict_by(teaching, golden_unit(module, 4, {printed, dust})) == "fail spot");
    BOOST_TEST(verdict_by(teaching, golden_unit(module, 4, {{printed.centre, 0.7, 0.7}})) == "fail spot");
}

BOOST_AUTO_TEST_CASE(dust_on_the_edge_of_the_first_units_segment_is_not_held_against_the_others) {
    const modules::Module module = small_segment();
    const Blemish notch{.centre = scene_of(module).inside({0, 1}) + cv::Point2d(-0.35, 0),
                        .length = 0.4,
                        .width = 0.4,
                        .reversed = true};
    const inspection::Teaching teaching = taught_by_all({golden_unit(module, 1, {notch}), golden_unit(module, 2)});
    const Scene unit = golden_unit(module, 3);
    BOOST_TEST(graded(unit.pair(), module, {&teaching.reference, false}).defects.empty());
}

BOOST_AUTO_TEST_CASE(a_segment_that_the_first_unit_lacks_is_noticed) {
    Scene first = golden_unit(small_segment(), 1);
    first.faulty = {{{0, 0}, {0, 0}}};
    BOOST_TEST(contains(error_of([&] { taught_by_all({first, golden_unit(small_segment(), 2)}); }),
                        "start again without the first"));
}

BOOST_AUTO_TEST_CASE(a_refused_unit_leaves_the_others_taught) {
    const modules::Module module = small_graphic();
    inspection::Teacher teacher(module);
    BOOST_TEST(contains(error_of([&] { teacher.finish(); }), "no golden unit"));
    teacher.add(golden_unit(module, 1).pair());
    Scene again = golden_unit(module, 1);
    again.seed = 7;
    BOOST_TEST(contains(error_of([&] { teacher.add(again.pair()); }), "given twice"));
    Scene dead = golden_unit(module, 2);
    dead.faulty = {{{2, 2}, {0, 0}}};
    BOOST_TEST(contains(error_of([&] { teacher.add(dead.pair()); }), "never on"));
    teacher.add(golden_unit(module, 3).pair());
    BOOST_TEST(teacher.finish().reference.name == "G1, G3");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::testing
