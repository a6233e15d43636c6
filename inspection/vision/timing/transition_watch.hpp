#pragma once

#include <vector>

#include "inspection/vision/capture/capture.hpp"
#include "modules/module.hpp"

namespace lcdqa::inspection {

/// Follows a rise or a fall image by image, so that the station waits as long as the crystal needs and no longer.
class TransitionWatch {
public:
    /// `before` is the settled view from before the change. `after`, where it is known, is the settled view that the
    /// change leads to. All images are of one size.
    TransitionWatch(const modules::Module& module, const Optics& optics, const common::Image& before,
                    const common::Image& after = {});

    void add(const TimedImage& image);

    /// Enough has been seen to give the response time, or to fail it.
    bool timed() const { return timed_; }
    /// True when the rest of the change would move the contrast ratio by less than 1 %. It is also true when nothing
    /// has changed in the settling time, and after patience().
    bool settled() const { return settled_; }
    /// The time after the change of pattern at which timed() and settled() become true in any case.
    common::Duration patience() const { return patience_; }

private:
    double gamma_;
    double contrast_;
    common::Duration settle_;
    common::Duration patience_;
    std::vector<float> after_;
    std::vector<double> seconds_;
    std::vector<std::vector<float>> views_;
    bool timed_ = false;
    bool settled_ = false;
};

}  // namespace lcdqa::inspection
