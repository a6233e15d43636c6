#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>

#include "app/station/sequence/observer.hpp"
#include "hal/camera.hpp"
#include "inspection/vision/capture/capture.hpp"

namespace lcdqa::app {

class Rig;

/// Throws a StationFault (`stopped`) once `stop` is asked.
void check_stop(const std::stop_token& stop);
/// Waits in short naps, so that a stop is seen at once.
void wait_until(common::Clock& clock, common::Duration instant, const std::stop_token& stop);

/// The nearest whole number of the glass's frames, and at least one: any other time lights some rows longer than
/// others.
common::Duration whole_frames(common::Duration exposure, common::Hertz frame_rate);

/// The camera, with proof that each image is newer than what it is meant to show.
class LiveCamera {
public:
    LiveCamera(Rig& rig, Observer* observer, std::stop_token stop);

    common::Duration exposure() const { return exposure_; }
    common::Image still(common::Duration not_before);
    /// Its time is on the bench's clock.
    inspection::TimedImage preview(common::Duration not_before);

private:
    hal::Frame fresh_frame(common::Duration not_before, hal::Detail detail);

    hal::Camera& camera_;
    common::Clock& clock_;
    Observer* observer_;
    std::stop_token stop_;
    common::Duration exposure_{};
    std::optional<common::Duration> last_exposed_;
    common::Image last_still_;
};

}  // namespace lcdqa::app
