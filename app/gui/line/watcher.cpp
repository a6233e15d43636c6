#include "app/gui/line/watcher.hpp"

#include <algorithm>

namespace lcdqa::app::gui {

void Line::Watcher::admitted(const Admission& admission) {
    update(Change::state, [serial = admission.serial, retest = admission.retest, refusal = admission.refusal,
                           warning = admission.message](UnitInHand& unit) {
        unit.serial = serial;
        unit.retest = retest;
        unit.refusal = refusal;
        unit.warning = warning;
    });
}

void Line::Watcher::planned(const inspection::Step& step) {
    update(Change::state, [step](UnitInHand& unit) { unit.steps.push_back(step); });
}

void Line::Watcher::step_started(const std::string& step) {
    update(Change::state, [step](UnitInHand& unit) { unit.step = step; });
}

void Line::Watcher::step_finished(const inspection::Step& step) {
    update(Change::state, [step](UnitInHand& unit) {
        unit.asks_key.reset();
        unit.step.clear();
        if (const auto listed = std::ranges::find(unit.steps, step.name, &inspection::Step::name);
            listed != unit.steps.end()) {
            *listed = step;
        }
    });
}

void Line::Watcher::measured(const inspection::Measurement& measurement) {
    update(Change::state, [measurement](UnitInHand& unit) { unit.readings.push_back(measurement); });
}

void Line::Watcher::showing(const modules::Pattern& pattern) {
    update(Change::pattern, [pattern](UnitInHand& unit) { unit.pattern = pattern; });
}

void Line::Watcher::seen(const common::Image& image) {
    update(Change::frame, [image](UnitInHand& unit) { unit.frame = image; });
}

std::optional<bool> Line::Watcher::pattern_is_right(const modules::Pattern& pattern) {
    showing(pattern);
    update(Change::state, [](UnitInHand& unit) { unit.asks_pattern = true; });
    return await_answer();
}

bool Line::Watcher::wipe(const WipeOffer& offer) {
    bench_.post([line = line_, offer] {
        if (line && !line->unit_.stopping) {
            line->unit_.asks_wipe = offer;
            line->context_.sound(Sound::attention);
            line->changed(Change::state);
            line->changed(Change::frame);
        }
    });
    return await_answer().value_or(false);
}

std::optional<bool> Line::Watcher::await_answer() {
    std::unique_lock lock(mutex_);
    answered_.wait(lock, stop_, [this] { return answer_.has_value(); });
    return std::exchange(answer_, std::nullopt);
}

bool Line::Watcher::ask_for_key(int key) {
    update(Change::state, [key](UnitInHand& unit) { unit.asks_key = key; });
    return true;
}

void Line::Watcher::answer(bool yes) {
    const std::lock_guard lock(mutex_);
    answer_ = yes;
    answered_.notify_one();
}

void Line::Watcher::update(Change change, std::function<void(UnitInHand&)> edit) {
    bench_.post([line = line_, change, edit = std::move(edit)] {
        if (line) {
            edit(line->unit_);
            line->changed(change);
        }
    });
}

}  // namespace lcdqa::app::gui
