#include "inspection/vision/timing/transition_watch.hpp"

#include <algorithm>

#include "inspection/vision/timing/response.hpp"
#include "inspection/vision/timing/zones.hpp"

namespace lcdqa::inspection {
namespace {

/// An error of this share in either level changes the contrast ratio by the same share. A smaller value would make
/// every test wait longer.
constexpr double settled_share = 0.01;

double expected_contrast(const modules::Module& module) {
    // These are assumed when the module's file gives no typical contrast. Negative glass usually has the darker black.
    // A value that is too high only makes the station wait a little longer.
    constexpr double assumed_positive_contrast = 10;
    constexpr double assumed_negative_contrast = 50;
    // The allowed remainder is divided by the contrast less one. This minimum keeps it from growing.
    constexpr double min_contrast = 2.0;
    const double usual =
        module.optical.polarity == modules::Polarity::positive ? assumed_positive_contrast : assumed_negative_contrast;
    return std::max(module.optical.contrast.typ.value_or(common::Ratio(usual)).value, min_contrast);
}

common::Duration max_transition_wait(common::Duration settle) {
    // A unit that is several times too slow still gets a measured time. A longer wait would only delay its failure.
    constexpr int max_settling_times = 8;
    // The module's file may give a very short settling time, and a slow camera still needs several images.
    constexpr std::chrono::seconds min_wait(2);
    return std::max<common::Duration>(max_settling_times * settle, min_wait);
}

}  // namespace

TransitionWatch::TransitionWatch(const modules::Module& module, const Optics& optics, const common::Image& before,
                                 const common::Image& after)
    : gamma_(optics.gamma),
      contrast_(expected_contrast(module)),
      settle_(module.optical.settle),
      patience_(max_transition_wait(settle_)),
      seconds_{0},
      views_{timing::zones_of(before, gamma_)} {
    if (!after.empty()) {
        after_ = timing::zones_of(after, gamma_);
    }
}

void TransitionWatch::add(const TimedImage& image) {
    seconds_.push_back(common::to_seconds(image.time));
    views_.push_back(timing::zones_of(image.image, gamma_));
    const timing::Zones& before = views_.front();
    const timing::Zones& latest = views_.back();
    if (image.time >= patience_) {
        timed_ = settled_ = true;
        return;
    }
    if (!timing::picture_differs(before, latest)) {
        timed_ = settled_ = image.time >= settle_;
        return;
    }
    const timing::Transition transition{seconds_, timing::progress_of(views_, before, latest)};
    const double to_come = transition.still_to_come();
    // The same small remainder is a far greater share of the dark level than of the bright one.
    settled_ = to_come < settled_share / (timing::darkens(before, latest) ? contrast_ - 1 : 1);
    // Near 90 % the curve is flat, so an error in the end level moves the measured time by several times as much.
    constexpr double timed_share = settled_share / 2;
    timed_ = to_come < timed_share || settled_;
    if (!timed_ && !after_.empty() && views_.size() >= timing::min_transition_images) {
        // The response time ends at 90 %. The extra 1 % keeps noise from ending the series too early.
        constexpr double past_response_end = 0.91;
        timed_ = timing::progress_of({&latest, 1}, before, after_).front() > past_response_end;
    }
}

}  // namespace lcdqa::inspection
