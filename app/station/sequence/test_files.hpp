#pragma once

#include "app/station/station.hpp"
#include "inspection/vision/capture/capture.hpp"

namespace lcdqa::app {

/// Readies the capture folder and the trace that `request` asks for. Throws InputError, before anything is tested.
void prepare_test_files(Rig& rig, const TestRequest& request);
/// Writes them. `capture` is null when there is none. Throws StationFault.
void save_test_files(Rig& rig, const TestRequest& request, const inspection::Capture* capture);

}  // namespace lcdqa::app
