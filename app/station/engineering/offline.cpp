#include "app/station/engineering/offline.hpp"

#include "app/station/sequence/electrical.hpp"
#include "app/station/settings.hpp"
#include "common/version.hpp"
#include "inspection/criteria/criteria.hpp"
#include "inspection/criteria/judge.hpp"
#include "inspection/vision/capture/capture_folder.hpp"
#include "inspection/vision/golden/teacher.hpp"
#include "inspection/vision/inspector.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::app {
namespace {

modules::Module captured_module(const SavedCapture& saved, const inspection::CaptureIndex& index) {
    if (!saved.module.empty()) {
        return modules::load_module(saved.module);
    }
    try {
        modules::Module module =
            modules::load_module(index.module_file.empty() ? index.capture.module : index.module_file.string());
        if (!index.criteria_file.empty()) {
            module.criteria = index.criteria_file.string();
        }
        return module;
    } catch (const common::InputError& error) {
        throw common::InputError(index.file.string() + ": module: " + error.what());
    }
}

std::optional<inspection::Reference> captured_reference(const SavedCapture& saved,
                                                        const inspection::CaptureIndex& index,
                                                        const modules::Module& module) {
    const std::filesystem::path named = saved.reference.empty() ? index.reference_file : saved.reference;
    if (!named.empty()) {
        return inspection::load_reference(named, module);
    }
    // Dot glass is graded with no golden unit, rather than with one that another camera may have seen.
    if (module.geometry.layout != modules::Layout::segment) {
        return std::nullopt;
    }
    std::error_code ignored;
    if (!std::filesystem::exists(default_reference(module.name), ignored)) {
        throw common::InputError(index.file.string() + ": " + module.name +
                                 " has segment glass, whose shapes come from a golden unit: make a reference with "
                                 "\"lcdqa teach\" and give it with --reference");
    }
    return inspection::load_reference(default_reference(module.name), module);
}

}  // namespace

inspection::UnitResult grade_capture(const SavedCapture& saved, bool with_pictures) {
    const inspection::CaptureIndex index = inspection::read_capture_index(saved.folder);
    const modules::Module module = captured_module(saved, index);
    const inspection::Criteria criteria = inspection::load_criteria(module.criteria);
    const std::optional<inspection::Reference> reference = captured_reference(saved, index, module);

    inspection::Inspector inspector(module, criteria, index.capture.optics,
                                    {.reference = reference ? &*reference : nullptr, .evidence = with_pictures});
    inspection::stream_capture(index, module,
                               {.frame = [&inspector](const inspection::CapturedFrame& frame) { inspector.add(frame); },
                                .series = [&inspector](const inspection::Series& series) { inspector.add(series); },
                                .wiped = [&inspector] { inspector.wiped(); }});

    inspection::UnitResult result{.module = module.name,
                                  .serial = index.capture.serial,
                                  .simulated = index.capture.simulated,
                                  .software_version = common::software_version(),
                                  .reference = reference ? reference->name : "",
                                  .started = common::Timestamp::now(),
                                  .measurements = unmeasured_electrical(module, "a capture holds no readings"),
                                  .steps = {{.name = "electrical", .note = "a capture holds no readings"}},
                                  .cycle = {.frames = static_cast<int>(index.frame_files.size())}};
    inspection::add_findings(result, inspector.finish());
    inspection::conclude(result);
    return result;
}

Lesson learn_from_capture(const SavedCapture& saved) {
    const inspection::CaptureIndex index = inspection::read_capture_index(saved.folder);
    Lesson lesson{captured_module(saved, index), {}};
    lesson.reference = inspection::teach(lesson.module, inspection::load_capture(index, lesson.module));
    return lesson;
}

}  // namespace lcdqa::app
