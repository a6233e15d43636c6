#include <algorithm>

#include "inspection/vision/timing/response.hpp"
#include "inspection/vision/timing/series.hpp"
#include "inspection/vision/timing/zones.hpp"

namespace lcdqa::inspection {
namespace {

// Light that is off by this share moves the contrast ratio by as much.
constexpr double settled_share = 0.01;

double expected_contrast(const modules::Module& module) {
    const double usual = module.optical.polarity == modules::Polarity::positive ? 10 : 50;
    return std::max(module.optical.contrast.typ.value_or(common::Ratio(usual)).value, 2.0);
}

}  // namespace

TransitionWatch::TransitionWatch(const modules::Module& module, const Optics& optics, const common::Image& before,
                                 const common::Image& after)
    : gamma_(optics.gamma),
      contrast_(expected_contrast(module)),
      settle_(module.optical.settle),
      patience_(std::max<common::Duration>(8 * settle_, std::chrono::seconds(2))),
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
    timed_ = to_come < settled_share / 2 || settled_;
    if (!timed_ && !after_.empty() && views_.size() >= 3) {
        timed_ = timing::progress_of({&latest, 1}, before, after_).front() > 0.91;
    }
}

}  // namespace lcdqa::inspection
