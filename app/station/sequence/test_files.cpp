#include "app/station/sequence/test_files.hpp"

#include "app/station/rig.hpp"
#include "common/files.hpp"
#include "common/message/say.hpp"
#include "inspection/vision/capture/capture_folder.hpp"

namespace lcdqa::app {

void prepare_test_files(Rig& rig, const TestRequest& request) {
    if (!request.capture.empty()) {
        if (!rig.has_camera()) {
            throw common::InputError(
                say<"there is nothing to capture, as the bench has no camera", "测试台没有相机，无法保存图像">());
        }
        common::make_folder(request.capture);
    }
    if (!request.trace.empty()) {
        if (rig.pin_monitor() == nullptr) {
            throw common::InputError("only the virtual bench can write a trace; on a real one, use a logic analyser");
        }
        rig.pin_monitor()->start_trace(request.trace);
    }
}

void save_test_files(Rig& rig, const TestRequest& request, const inspection::Capture* capture) {
    try {
        if (!request.trace.empty()) {
            rig.pin_monitor()->finish_trace();
        }
        if (!request.capture.empty() && capture != nullptr && !capture->frames.empty()) {
            const inspection::Reference* const reference = rig.reference();
            inspection::save_capture(request.capture, *capture,
                                     {rig.module().source, rig.criteria().source,
                                      reference != nullptr ? inspection::reference_bytes(*reference) : ""});
        }
    } catch (const common::InputError& error) {
        throw common::StationFault(common::FaultKind::storage, error.message(),
                                   say<"choose another place, and test again", "请换一个位置，然后重测">());
    }
}

}  // namespace lcdqa::app
