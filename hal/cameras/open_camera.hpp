#pragma once

#include <memory>

#include "hal/camera.hpp"
#include "hal/cameras/camera_settings.hpp"

namespace lcdqa::hal {

/// Connects at once, and throws StationFault when it cannot. `clock` must outlive the camera.
std::unique_ptr<Camera> open_camera(const CameraSettings& settings, common::Clock& clock);

}  // namespace lcdqa::hal
