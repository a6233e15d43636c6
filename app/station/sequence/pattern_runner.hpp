#pragma once

#include <functional>
#include <stop_token>

#include "app/station/sequence/observer.hpp"
#include "inspection/vision/capture/capture.hpp"
#include "modules/controllers/controller.hpp"
#include "modules/module.hpp"

namespace lcdqa::app {

class Rig;
class LiveCamera;

modules::Pattern all_off(const modules::Module& module);
modules::Pattern all_on(const modules::Module& module);
/// Whether it is all-on, or else all-off.
bool fills_glass(const modules::Pattern& pattern, bool on);

/// Where the camera's images go.
class ImageSink {
public:
    virtual ~ImageSink() = default;
    virtual void add(inspection::CapturedFrame frame) = 0;
    virtual void add(inspection::Series series) = 0;
};

/// Shows patterns, and looks at each as soon as the crystal allows. Rise, fall and flicker are filmed while waiting
/// for all-off, all-on and display-off, which must come in that order.
class PatternRunner {
public:
    PatternRunner(Rig& rig, modules::Controller& controller, Observer* observer, std::stop_token stop);

    void show(const modules::Pattern& pattern);
    /// Photographs what was last shown. `meanwhile` is called once, when there is time to spare.
    void look(LiveCamera& camera, ImageSink& sink, const std::function<void()>& meanwhile = {});
    /// The same with no filming: one image, once the glass has settled.
    inspection::CapturedFrame photograph(LiveCamera& camera);
    /// For a person's eyes.
    void let_settle();

    const modules::Pattern& shown() const { return pattern_; }
    const inspection::Cycle& cycle() const { return cycle_; }

private:
    void film(LiveCamera& camera, ImageSink& sink, inspection::SeriesKind kind, common::Duration from,
              const std::function<bool(const common::Image&)>& is_enough = {});
    void follow_transition(LiveCamera& camera, ImageSink& sink, inspection::SeriesKind kind,
                           const std::function<void()>& meanwhile);

    Rig& rig_;
    modules::Controller& controller_;
    Observer* observer_;
    std::stop_token stop_;
    modules::Pattern pattern_;
    common::Duration shown_at_{};
    inspection::TimedImage settled_off_;
    inspection::TimedImage latest_;
    inspection::Cycle cycle_;
};

}  // namespace lcdqa::app
