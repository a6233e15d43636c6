#include <boost/test/unit_test.hpp>
#include <opencv2/imgproc.hpp>

#include "common/image/image_mat.hpp"
#include "tests/inspection/vision/grading.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::testing {
namespace {

using inspection::Reference;

std::vector<modules::Pattern> first_patterns(const modules::Module& module, std::size_t count) {
    std::vector<modules::Pattern> patterns = modules::teaching_patterns(module);
    patterns.resize(count);
    return patterns;
}

std::string refusal_of(const std::string& bytes, const modules::Module& module = small_segment()) {
    return error_of([&] { inspection::parse_reference(bytes, "golden.ref", module); });
}

BOOST_AUTO_TEST_SUITE(teaching)

BOOST_AUTO_TEST_CASE(each_ram_bit_gets_its_own_parts_and_holes) {
    const Scene scene = scene_of(small_segment());
    BOOST_TEST(segment_reference().segments.size() == 23U);
    BOOST_TEST(segment_reference().contrast.value == 40, boost::test_tools::tolerance(0.05));
    for (const inspection::SegmentShape& shape : segment_reference().segments) {
        const int kind = (shape.element.row + 2 * shape.element.column) % 3;
        BOOST_TEST(shape.outlines.size() == (kind == 0 ? 1U : 2U));
        int around = 0;
        for (const std::vector<modules::Point>& outline : shape.outlines) {
            std::vector<cv::Point2f> corners;
            corners.reserve(outline.size());
            for (const modules::Point corner : outline) {
                corners.emplace_back(cv::Point2d(corner.x.value, corner.y.value));
            }
            const double depth = cv::pointPolygonTest(corners, scene.inside(shape.element), true);
            around += depth > 0 ? 1 : 0;
            BOOST_TEST((depth < 0 || std::abs(depth - (kind == 0 ? 0.493 : 0.4)) < 0.025), depth);
        }
        BOOST_TEST(around == 1);
    }
}

BOOST_AUTO_TEST_CASE(an_allowed_pinhole_in_the_golden_unit_is_not_learned) {
    Scene scene = scene_of(small_segment());
    scene.blemishes = {{.centre = scene.inside({0, 0}), .length = 0.2, .width = 0.2, .pinhole = true}};
    const Reference reference = taught_by(scene);
    BOOST_TEST(graded(scene_of(scene.module).pair(), scene.module, {&reference, false}).defects.empty());
}

BOOST_AUTO_TEST_CASE(glyphs_are_learned_and_a_wrong_one_is_caught) {
    Scene scene = scene_of(small_character());
    const std::vector<modules::Pattern> patterns = first_patterns(scene.module, 4);
    const Reference reference = inspection::parse_reference(
        reference_bytes(inspection::teach(scene.module, scene.capture(patterns))), "font", scene.module);
    BOOST_TEST(reference.glyphs.size() == 16U);
    BOOST_TEST(reference.glyph(0, 0x41) == nullptr);
    for (const inspection::Glyph& glyph : reference.glyphs) {
        for (int dot = 0; dot < 40; ++dot) {
            BOOST_TEST(((glyph.rows[dot / 5] >> (4 - dot % 5) & 1) != 0) == font_dot(glyph.code, dot / 5, dot % 5));
        }
    }
    scene.bad_glyph = 0x1A;
    const inspection::UnitResult result = graded(scene.capture(patterns), scene.module, {&reference, false});
    BOOST_TEST(summary(result) == "fail wrong-glyph");
    BOOST_TEST(contains(reason(result), "0x1A"));
}

BOOST_AUTO_TEST_CASE(a_bad_unit_or_too_few_frames_teach_nothing) {
    Scene dots = scene_of(small_graphic());
    dots.faulty = {{{2, 2}, {0, 0}}};
    BOOST_TEST(contains(error_of([&] { taught_by(dots); }), "cannot be the golden one: 1 dot at [2, 2] never on"));
    dots.faulty.clear();
    dots.blemishes = {{{5, 5}, 0.4, 0.4}};
    BOOST_TEST(contains(error_of([&] { taught_by(dots); }), "cannot be the golden one: dark spot"));
    dots.blur = 5;
    BOOST_CHECK_THROW(taught_by(dots), common::StationFault);

    const Scene segments = scene_of(small_segment());
    inspection::Capture capture = segments.capture(first_patterns(segments.module, 3));
    BOOST_TEST(contains(error_of([&] { inspection::teach(segments.module, capture); }), "cannot be told apart"));
    capture.optics.pixel_pitch.reset();
    BOOST_TEST(contains(error_of([&] { inspection::teach(segments.module, capture); }), "mm_per_pixel"));
}

BOOST_AUTO_TEST_CASE(segment_glass_with_no_reference_is_a_station_fault) {
    const Scene scene = scene_of(small_segment());
    const inspection::Findings findings = inspect(scene.pair(), scene.module, standard(), {.evidence = false});
    BOOST_TEST((findings.fault && findings.fault->kind == common::FaultKind::no_reference));
}

BOOST_AUTO_TEST_CASE(a_saved_reference_grades_exactly_as_the_taught_one) {
    const TempFolder folder;
    save_reference(folder / "golden.ref", segment_reference());
    const Reference loaded = inspection::load_reference(folder / "golden.ref", small_segment());
    BOOST_TEST(reference_bytes(loaded) == reference_bytes(segment_reference()));
    BOOST_TEST(loaded.name == "G1");
    BOOST_TEST(loaded.simulated);
    Scene scene = scene_of(small_segment());
    scene.blemishes = {{.centre = scene.inside({1, 1}), .length = 0.2, .width = 0.2, .pinhole = true}};
    BOOST_TEST(marks_of(graded(scene)).at(0).diameter.value.value ==
               marks_of(graded(scene.pair(), scene.module, {&loaded, false})).at(0).diameter.value.value);
}

BOOST_AUTO_TEST_CASE(a_damaged_or_foreign_reference_is_refused_with_its_cause) {
    const std::string good = R"({"format":1,"kind":"lcdqa reference","module":"JHB7021A","name":"G","simulated":false,
        "contrast":40,"segments":[{"common":0,"line":1,"outlines_mm":[[1,1,2,1,2,2]]}],"glyphs":[]})";
    BOOST_TEST(refusal_of(good).empty());
    BOOST_TEST(refusal_of("\xEF\xBB\xBF" + good).empty());
    BOOST_TEST(refusal_of(good, small_graphic()) ==
               "golden.ref: was taught from a JHB7021A, and cannot judge a JHB12864C");
    BOOST_TEST(contains(refusal_of(good.substr(0, 100)), "golden.ref: not JSON"));
    BOOST_TEST(contains(refusal_of("{}"), "is not a reference"));
    BOOST_TEST(contains(refusal_of(std::string(100'000, '[')), "nested"));
    BOOST_TEST(contains(refusal_of(std::string(inspection::max_reference_bytes + 1, ' ')), "over 16 MiB"));
    for (const auto& [from, to, cause] : {std::tuple{"\"format\":1", "\"format\":2", "update lcdqa"},
                                          {"\"common\":0", "\"common\":4", "segments[0].common: 4 is not between"},
                                          {"1,1,2,1,2,2", "1,1,2,1,2", "at least three corners"},
                                          {"1,1,2,1,2,2", "1,1,1,1,1,1", "has no size"},
                                          {"1,1,2,1,2,2", "1,1,2,1,2,1e9", "outlines_mm[0][5]"},
                                          {"\"contrast\":40", "\"contrast\":0", "contrast: 0 is not between"},
                                          {"[]}", R"([{"page":0,"code":65,"rows":[1]}]})", "must have 8 rows"}}) {
        BOOST_TEST(contains(refusal_of(replaced(good, from, to)), cause), refusal_of(replaced(good, from, to)));
    }
}

BOOST_AUTO_TEST_CASE(the_picture_of_a_reference_shows_its_segments_where_they_are) {
    const common::Image picture = reference_picture(small_segment(), segment_reference());
    const auto colour_at = [&](cv::Point2d mm) {
        return common::as_mat(picture).at<cv::Vec3b>(cv::Point(mm * picture.width / 24));
    };
    const cv::Point2d bar = scene_of(small_segment()).inside({0, 0});
    BOOST_TEST(colour_at(bar + cv::Point2d(0, 0.7)) != cv::Vec3b::all(255));
    BOOST_TEST(colour_at(bar + cv::Point2d(1.5, 0)) == cv::Vec3b::all(255));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::testing
