#include "app/gui/line/line.hpp"

#include <QHash>
#include <algorithm>
#include <variant>

#include "app/gui/line/watcher.hpp"

namespace lcdqa::app::gui {
namespace {

OpenLot with_progress(db::Database& database, OpenLot open) {
    db::LotSummary summary = db::lot_summary(database, open.lot.name);
    open.lot = summary.lot;
    open.serials_tested = static_cast<int>(summary.units.size());
    summary.units.clear();
    summary.to_test.resize(std::min<std::size_t>(summary.to_test.size(), 1));
    open.progress = summary;
    return open;
}

/// The first made-up serial, from number `from`, that has no verdict yet.
Admission admit_numbered(db::Database& database, const db::Lot& lot, int from) {
    for (int number = std::max(from, 1);; ++number) {
        Admission admission = admit(database, lot, lot.name + utf8(QString::asprintf("-%04d", number)));
        if (admission.refusal != Refusal::duplicate && admission.refusal != Refusal::busy) {
            return admission;
        }
    }
}

Admission admit_next(db::Database& database, const OpenLot& open) {
    std::optional<Admission> drawn = claim_next(database, open.lot);
    return drawn ? std::move(*drawn) : admit_numbered(database, open.lot, open.serials_tested);
}

Sound sound_of(inspection::Verdict verdict) {
    switch (verdict) {
        case inspection::Verdict::pass: return Sound::pass;
        case inspection::Verdict::fail: return Sound::fail;
        case inspection::Verdict::review: return Sound::attention;
        case inspection::Verdict::error: return Sound::fault;
    }
    return Sound::fault;
}

}  // namespace

void Line::open_lot(QObject* requester, const std::string& module, const std::function<LotRequest()>& prepare,
                    const std::function<void()>& opened, const OnProblem& failed) {
    const auto open = [prepare](const BenchTurn& turn) {
        const auto type = std::make_shared<const modules::Module>(turn.station.module());
        return with_progress(turn.database,
                             {app::open_lot(turn.database, *type, turn.station.simulated(), prepare()), type});
    };
    const auto show = [this, opened, module](OpenLot lot) {
        lot_ = std::move(lot);
        unit_ = {};
        last_cycle_.reset();
        context_.preferences.lot = lot_->lot.name;
        context_.preferences.module = context_.module_on_bench = module;
        context_.virtual_fault.clear();
        context_.remember();
        opened();
        changed(Change::state);
        context_.records_changed();
    };
    context_.at_bench(requester, module, open, show, failed);
}

void Line::close_lot() {
    if (!unit_.running) {
        lot_.reset();
        unit_ = {};
        changed(Change::state);
        context_.records_changed();
    }
}

void Line::refresh_progress() {
    if (!lot_) {
        return;
    }
    context_.records.run(
        latest(this), [open = *lot_](db::Database& database) { return with_progress(database, open); },
        [this](OpenLot open) {
            if (lot_ && lot_->lot.name == open.lot.name) {
                lot_ = std::move(open);
                changed(Change::state);
            }
        });
}

void Line::foot_switch() {
    if (unit_.asks_pattern) {
        judge_pattern(true);
    } else if (!lot_ || unit_.running || !answer_echo_.hasExpired()) {
        // One press too many must not test the unit that is still in the socket under the next serial.
        return;
    } else if (context_.preferences.number_units || context_.simulated() || !lot_->progress.to_test.empty()) {
        start({}, false);
    } else {
        unit_ = {.refusal = Refusal::malformed};
        end_turn(Sound::attention);
    }
}

bool Line::can_retest() const {
    return !unit_.running && !unit_.serial.empty() && unit_.refusal.value_or(Refusal::duplicate) == Refusal::duplicate;
}

void Line::retest() {
    if (can_retest()) {
        start(std::string(unit_.serial), true);
    }
}

void Line::refuse(const Problem& problem) {
    if (may_start()) {
        unit_ = {.problem = problem};
        end_turn(Sound::attention);
    }
}

void Line::judge_pattern(bool right) {
    if (std::exchange(unit_.asks_pattern, false)) {
        watcher_->answer(right);
        answer_echo_.setRemainingTime(std::chrono::seconds(2));
        changed(Change::state);
    }
}

void Line::stop() {
    context_.stop();
    if (unit_.running) {
        unit_.stopping = true;
        unit_.asks_pattern = false;
        changed(Change::state);
    }
}

std::optional<inspection::DefectKind> Line::suspect_cause() const {
    return failures_in_a_row_ >= failures_before_fixture_check ? std::optional(failing_for_) : std::nullopt;
}

void Line::fixture_checked() {
    if (suspect_cause() && lot_) {
        context_.record("fixture-checked", lot_->lot.name, "after a run of " + common::name_of(failing_for_));
        failures_in_a_row_ = 0;
        changed(Change::state);
    }
}

bool Line::may_start() {
    return lot_ && context_.bench_is_free();
}

void Line::start(const std::string& serial, bool retest) {
    if (!may_start()) {
        return;
    }
    if (suspect_cause()) {
        // The last verdict must not seem to be this unit's.
        unit_ = {};
        end_turn(Sound::attention);
        return;
    }
    unit_ = {.serial = serial, .running = true};
    watcher_ = std::make_shared<Watcher>(*this, context_.stop_token());
    TestRequest request{.lot = lot_->lot.name, .operator_name = context_.who(), .plan = context_.preferences.plan};
    if (context_.simulated() && !context_.virtual_fault.empty()) {
        request.virtual_unit.faults = {context_.virtual_fault};
    }
    using Ending = std::variant<Refusal, inspection::UnitResult>;
    const auto run = [request, serial, retest, open = *lot_, watcher = watcher_](const BenchTurn& turn) -> Ending {
        const Admission admission =
            serial.empty() ? admit_next(turn.database, open) : admit(turn.database, open.lot, serial, retest);
        watcher->admitted(admission);
        if (admission.refusal) {
            return *admission.refusal;
        }
        TestRequest mine = request;
        mine.serial = admission.serial;
        mine.virtual_unit.seed = static_cast<std::uint32_t>(qHash(qt(mine.serial)));
        mine.observer = watcher.get();
        mine.attendant = watcher.get();
        mine.stop = turn.stop;
        return turn.station.test(mine, turn.database);
    };
    const auto ended = [this](Ending ending) {
        if (auto* result = std::get_if<inspection::UnitResult>(&ending)) {
            finish(std::move(*result));
        } else {
            unit_.refusal = std::get<Refusal>(ending);
            end_turn(Sound::attention);
        }
    };
    context_.at_bench(this, lot_->lot.module, run, ended, [this](const Problem& problem) {
        unit_.problem = problem;
        end_turn(Sound::fault);
    });
    for (const Change change : {Change::state, Change::pattern, Change::frame}) {
        changed(change);
    }
}

void Line::finish(inspection::UnitResult result) {
    if (result.verdict != inspection::Verdict::error) {
        last_cycle_ = result.cycle.time;
        count_failure(result);
    }
    unit_.steps = result.steps;
    unit_.readings = result.measurements;
    unit_.result = std::move(result);
    end_turn(sound_of(unit_.result->verdict));
    context_.records_changed();
}

void Line::count_failure(const inspection::UnitResult& result) {
    const auto failing = std::ranges::find(result.defects, inspection::Outcome::fail, &inspection::Defect::outcome);
    if (failing == result.defects.end()) {
        failures_in_a_row_ = 0;
    } else if (!unit_.retest) {
        failures_in_a_row_ = failing->kind == failing_for_ ? failures_in_a_row_ + 1 : 1;
        failing_for_ = failing->kind;
    }
}

void Line::end_turn(Sound sound) {
    unit_.running = unit_.stopping = unit_.asks_pattern = false;
    unit_.asks_key.reset();
    unit_.step.clear();
    context_.sound(sound);
    for (const Change change : {Change::state, Change::pattern, Change::frame}) {
        changed(change);
    }
}

}  // namespace lcdqa::app::gui
