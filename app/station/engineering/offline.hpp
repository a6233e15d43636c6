#pragma once

#include <filesystem>
#include <string>

#include "inspection/result.hpp"
#include "inspection/vision/golden/reference.hpp"
#include "modules/module.hpp"

namespace lcdqa::app {

struct SavedCapture {
    std::filesystem::path folder;
    std::string module;               ///< Empty for the one that the capture names.
    std::filesystem::path reference;  ///< Empty for the capture's own or, failing that, this station's.
};

/// Grades a capture folder as the station would have. What images cannot tell is listed as not run.
inspection::UnitResult grade_capture(const SavedCapture& saved, bool with_pictures);

struct Lesson {
    modules::Module module;
    inspection::Reference reference;
};

Lesson learn_from_capture(const SavedCapture& saved);

}  // namespace lcdqa::app
