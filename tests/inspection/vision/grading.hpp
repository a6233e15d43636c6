#pragma once

#include <algorithm>
#include <set>

#include <boost/test/unit_test.hpp>

#include "inspection/criteria/criteria.hpp"
#include "inspection/criteria/judge.hpp"
#include "inspection/vision/golden/teacher.hpp"
#include "inspection/vision/inspector.hpp"
#include "modules/test_plan.hpp"
#include "tests/inspection/vision/scene.hpp"

namespace lcdqa::testing {

inline const inspection::Criteria& standard() {
    static const inspection::Criteria criteria = inspection::load_criteria(small_graphic().criteria);
    return criteria;
}

/// A faultless unit; negative glass has the higher contrast that is usual for it.
inline Scene scene_of(const modules::Module& module) {
    return {.module = module, .contrast = module.optical.polarity == modules::Polarity::negative ? 40.0 : 9.0};
}

inline inspection::Reference taught_by(const Scene& golden) {
    return inspection::teach(golden.module, golden.capture(modules::teaching_patterns(golden.module)));
}

/// Taught from a unit that lay otherwise than those under test.
inline const inspection::Reference& segment_reference() {
    static const inspection::Reference reference = [] {
        Scene golden = scene_of(small_segment());
        golden.turn_degrees = -0.7;
        golden.shift_mm = {-0.4, 0.3};
        golden.seed = 99;
        return taught_by(golden);
    }();
    return reference;
}

inline std::string place_of(const inspection::Defect& defect) {
    return defect.mark
               ? fmt::format(" at {:.2f}, {:.2f} mm", defect.mark->position.x.value, defect.mark->position.y.value)
               : "";
}

inline inspection::UnitResult graded(const inspection::Capture& capture, const modules::Module& module,
                                     inspection::InspectionOptions options = {.evidence = false}) {
    if (module.geometry.layout == modules::Layout::segment && options.reference == nullptr) {
        options.reference = &segment_reference();
    }
    inspection::UnitResult result;
    add_findings(result, inspect(capture, module, standard(), options));
    conclude(result);
    for (const inspection::Defect& defect : result.defects) {
        BOOST_TEST_MESSAGE(common::name_of(defect.outcome) << ": " << defect.detail << place_of(defect));
    }
    return result;
}

inline inspection::UnitResult graded(const Scene& scene) {
    return graded(scene.pair(), scene.module);
}

/// The verdict, the kind of each defect that is not allowed, and the fault's cause, as in "fail missing".
inline std::string summary(const inspection::UnitResult& result) {
    std::set<std::string> kinds;
    for (const inspection::Defect& defect : result.defects) {
        if (defect.outcome != inspection::Outcome::pass) {
            kinds.insert(common::name_of(defect.kind));
        }
    }
    std::string text = common::name_of(result.verdict);
    for (const std::string& kind : kinds) {
        text += " " + kind;
    }
    return result.fault ? text + ": " + result.fault->cause : text;
}

inline std::vector<inspection::Defect> defects_of(const inspection::UnitResult& result, inspection::DefectKind kind) {
    std::vector<inspection::Defect> defects = result.defects;
    std::erase_if(defects, [kind](const inspection::Defect& defect) { return defect.kind != kind; });
    return defects;
}

inline std::vector<inspection::Mark> marks_of(const inspection::UnitResult& result) {
    std::vector<inspection::Mark> marks;
    for (const inspection::Defect& defect : result.defects) {
        if (defect.mark) {
            marks.push_back(*defect.mark);
        }
    }
    return marks;
}

inline double distance_mm(const inspection::Mark& mark, cv::Point2d place) {
    return std::hypot(mark.position.x.value - place.x, mark.position.y.value - place.y);
}

inline std::vector<modules::Module> small_modules() {
    return {small_graphic(), small_character(), small_segment()};
}

}  // namespace lcdqa::testing
