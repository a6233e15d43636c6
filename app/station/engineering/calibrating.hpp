#pragma once

#include <filesystem>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "app/station/engineering/calibration_target.hpp"
#include "common/clock.hpp"
#include "common/names.hpp"
#include "hal/camera.hpp"
#include "inspection/vision/calibration/calibration.hpp"
#include "inspection/vision/calibration/frame_average.hpp"

namespace lcdqa::app {

/// In the order in which to take them: the flat is measured from the dark. Any may be left out, or taken again alone.
enum class CalibrationStep {
    target,  ///< The printed dots lie flat, at the height of the glass, and fill the view.
    dark,    ///< The lens is capped.
    flat,    ///< An even light, out of focus, fills the view.
};
std::span<const common::Named<CalibrationStep>> names(CalibrationStep);

/// Builds on the calibration in one file. A step that throws changes nothing, and nothing is stored until save().
class Calibrator {
public:
    enum class Start { from_file, afresh };

    /// `file` is usually default_calibration(wiring.name), and need not exist. Throws InputError for a damaged one.
    explicit Calibrator(std::filesystem::path file, Start start = Start::from_file);

    /// For a bought target, or a print that measures otherwise.
    void set_dot_pitch(common::Millimetres pitch);

    /// Takes a step's frames, which may last some seconds, and puts the camera's exposure back afterwards. Frames
    /// that will not do are a StationFault (calibration) with the remedy; so is `stop` (stopped).
    void take(CalibrationStep step, hal::Camera& camera, common::Clock& clock, const std::stop_token& stop = {});
    /// The same from image files. Those that will not do are an InputError.
    void read(CalibrationStep step, const std::vector<std::filesystem::path>& images, double gamma);

    const inspection::Calibration& calibration() const { return calibration_; }
    /// What the last step found that is usable but worth mending, such as dust or a tilt; in English.
    const std::vector<std::string>& warnings() const { return warnings_; }

    /// The calibration that it replaces is kept under its own name in the folder "earlier", since results name it.
    void save();

private:
    void measure(CalibrationStep step, const inspection::calibration::FrameAverage& frames);

    std::filesystem::path file_;
    common::Millimetres dot_pitch_ = printed_dot_pitch;
    inspection::Calibration calibration_;
    std::vector<std::string> warnings_;
};

}  // namespace lcdqa::app
