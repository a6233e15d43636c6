#include "app/station/sequence/grader.hpp"

#include <algorithm>

#include "app/station/rig.hpp"

namespace lcdqa::app {

CaptureSink::CaptureSink(Rig& rig, std::string serial) : capture_(rig.new_capture(std::move(serial))) {
    // Only now: the calibration is read when the camera is opened.
    calibration_ = rig.calibration();
}

inspection::CapturedFrame CaptureSink::corrected(inspection::CapturedFrame frame) const {
    if (calibration_ != nullptr) {
        frame.image = calibration_->corrected(frame.image, capture_.optics.gamma);
    }
    return frame;
}

void CaptureSink::add(inspection::CapturedFrame frame) {
    capture_.frames.push_back(corrected(std::move(frame)));
}

void CaptureSink::add(inspection::Series series) {
    capture_.series.push_back(std::move(series));
}

Grader::Grader(Rig& rig, std::string serial, bool keep_images)
    : clock_(rig.bench().clock()),
      thread_(rig.grading_thread()),
      keep_images_(keep_images),
      kept_(rig, std::move(serial)),
      inspector_(rig.module(), rig.criteria(), rig.optics(), {.reference = rig.reference()}) {}

Grader::~Grader() {
    if (last_job_.valid()) {
        last_job_.wait();
    }
}

// The first job to throw fails all the later ones.
void Grader::enqueue(std::function<void()> job) {
    const auto task = std::make_shared<std::packaged_task<void()>>(
        [this, before = last_job_, asked = clock_.now(), job = std::move(job)]() mutable {
            if (before.valid()) {
                std::exchange(before, {}).get();
            }
            const auto started = std::chrono::steady_clock::now();
            std::exchange(job, {})();
            busy_until_ = std::max(busy_until_, asked) + (std::chrono::steady_clock::now() - started);
        });
    last_job_ = task->get_future().share();
    thread_.post([task] { (*task)(); });
}

void Grader::add(inspection::CapturedFrame frame) {
    const modules::Pattern shown{.check = frame.check, .content = frame.shows};
    seen_off_ = seen_off_ || fills_glass(shown, false);
    seen_on_ = seen_on_ || fills_glass(shown, true);
    const bool completes_pair = seen_off_ && seen_on_ && !first_pair_.valid();
    enqueue([this, frame = std::move(frame), completes_pair] {
        kept_.add(frame);
        inspector_.add(kept_.capture().frames.back());
        if (!keep_images_) {
            kept_.capture().frames.clear();
        }
        if (completes_pair) {
            decided_early_ = inspector_.settled();
        }
    });
    if (completes_pair) {
        first_pair_ = last_job_;
    }
}

void Grader::add(inspection::Series series) {
    enqueue([this, series = std::move(series)] {
        inspector_.add(series);
        if (keep_images_) {
            kept_.add(series);
        }
    });
}

bool Grader::decided_early() {
    if (!first_pair_.valid()) {
        return false;
    }
    first_pair_.get();
    return decided_early_;
}

inspection::Findings Grader::finish() {
    const auto findings = std::make_shared<inspection::Findings>();
    enqueue([this, findings] { *findings = inspector_.finish(); });
    last_job_.get();
    clock_.sleep_until(busy_until_);
    return std::move(*findings);
}

inspection::Findings Grader::look_again(std::vector<inspection::CapturedFrame> frames) {
    const auto look = std::make_shared<std::vector<inspection::CapturedFrame>>(std::move(frames));
    enqueue([this, look] {
        inspector_.wiped();
        for (inspection::CapturedFrame& frame : *look) {
            frame = kept_.corrected(std::move(frame));
            inspector_.add(frame);
        }
    });
    inspection::Findings findings = finish();
    if (keep_images_) {
        kept_.capture().after_wipe.push_back(std::move(*look));
    }
    return findings;
}

const inspection::Capture& Grader::capture() {
    if (last_job_.valid()) {
        last_job_.wait();
    }
    return kept_.capture();
}

}  // namespace lcdqa::app
