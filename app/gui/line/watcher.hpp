#pragma once

#include <QPointer>
#include <condition_variable>
#include <mutex>

#include "app/gui/line/line.hpp"

namespace lcdqa::app::gui {

/// Carries a test's progress from the bench's thread to the Line, and a person's answers back.
class Line::Watcher final : public Observer, public Attendant {
public:
    Watcher(Line& line, std::stop_token stop) : line_(&line), bench_(line.context_.bench), stop_(std::move(stop)) {}

    void admitted(const Admission& admission);
    void planned(const inspection::Step& step) override;
    void step_started(const std::string& step) override;
    void step_finished(const inspection::Step& step) override;
    void measured(const inspection::Measurement& measurement) override;
    void showing(const modules::Pattern& pattern) override;
    void seen(const common::Image& image) override;
    std::optional<bool> pattern_is_right(const modules::Pattern& pattern) override;
    bool ask_for_key(int key) override;
    bool offers_wiping() const override { return true; }
    bool wipe(const WipeOffer& offer) override;
    /// The operator says so with a key of its own, between units.
    std::optional<bool> fixture_is_checked(const db::FailureRun& /*run*/) override { return false; }

    /// From the interface thread.
    void answer(bool yes);

private:
    /// Empty when the test is stopped first.
    std::optional<bool> await_answer();
    void update(Change change, std::function<void(UnitInHand&)> edit);

    QPointer<Line> line_;
    DatabaseWorker& bench_;
    std::stop_token stop_;
    std::mutex mutex_;
    std::condition_variable_any answered_;
    std::optional<bool> answer_;
};

}  // namespace lcdqa::app::gui
