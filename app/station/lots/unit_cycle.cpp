#include "app/station/lots/unit_cycle.hpp"

#include <algorithm>

#include "app/station/lots/opening.hpp"
#include "common/paths.hpp"
#include "db/lots/lot_summary.hpp"

namespace lcdqa::app {

UnitCycle::UnitCycle(Station& station, db::Database& database, CycleSetup setup)
    : station_(station), database_(database), setup_(std::move(setup)) {
    if (setup_.test.operator_name.empty()) {
        setup_.test.operator_name = common::login_name();
    }
}

/// A lot that is not on record yet begins with its first test.
db::Lot UnitCycle::lot() {
    const std::optional<db::Lot> stored = db::find_lot(database_, setup_.test.lot);
    if (stored) {
        require_same_kind(*stored, station_.module(), station_.simulated());
    }
    return stored.value_or(
        db::Lot{.name = setup_.test.lot, .module = station_.module().name, .simulated = station_.simulated()});
}

Admission UnitCycle::admit(const std::string& serial, bool allow_retest) {
    if (setup_.test.lot.empty()) {
        return {.serial = std::string(common::trimmed(serial))};
    }
    return app::admit(database_, lot(), serial, allow_retest, settings_.serial_pattern);
}

Admission UnitCycle::admit_label(const hal::Barcode& label, bool allow_retest) {
    Admission checked = check_label(label);
    return checked.refusal ? std::move(checked) : admit(checked.serial, allow_retest);
}

Admission UnitCycle::check_label(const hal::Barcode& label) const {
    Admission checked{.serial = std::string(common::trimmed(label.unit_serial()))};
    if (settings_.check_label_part && label.format != hal::LabelFormat::plain) {
        checked = LabelRules(station_.module().name, "").check_part(label);
    }
    if (settings_.check_label_lot && !checked.refusal && !setup_.test.lot.empty()) {
        checked = check_label_lot(label, setup_.test.lot);
    }
    return checked;
}

Admission UnitCycle::admit_next(int number) {
    for (const std::string& serial : db::lot_summary(database_, setup_.test.lot).to_test) {
        if (Admission admission = admit(serial); !admission.refusal) {
            return admission;
        }
    }
    for (number = std::max(number, 1);; ++number) {
        Admission admission = admit(numbered_serial(setup_.test.lot, number));
        if (admission.refusal != Refusal::duplicate && admission.refusal != Refusal::busy) {
            return admission;
        }
    }
}

CycleEnd UnitCycle::run(const Admission& admission) {
    if (admission.refusal) {
        return {.hold = hold()};
    }
    if (const std::optional<db::FailureRun> held = ask_to_end_hold()) {
        return {.hold = held};
    }
    TestRequest request = setup_.test;
    request.serial = admission.serial;
    if (setup_.virtual_unit) {
        request.virtual_unit = setup_.virtual_unit(admission.serial);
    }
    inspection::UnitResult result = station_.test(request, database_);
    return {std::move(result), hold()};
}

std::optional<db::FailureRun> UnitCycle::hold() {
    if (setup_.test.lot.empty() || settings_.failures_before_hold == 0) {
        return std::nullopt;
    }
    return db::failure_run(database_, fixture(), station_.module().name, settings_.failures_before_hold);
}

std::optional<db::FailureRun> UnitCycle::ask_to_end_hold() {
    const std::optional<db::FailureRun> held = hold();
    if (!held) {
        return std::nullopt;
    }
    Attendant* const person = setup_.test.attendant;
    const std::optional<bool> checked = person != nullptr ? person->fixture_is_checked(*held) : std::nullopt;
    // With nobody to ask, a handler answers for its own socket.
    if (!checked.value_or(station_.has_handler())) {
        return held;
    }
    db::record_fixture_check(database_, fixture(), *held, setup_.test.lot,
                             checked ? setup_.test.operator_name : "handler");
    return std::nullopt;
}

void UnitCycle::end_hold() {
    if (const std::optional<db::FailureRun> held = hold()) {
        db::record_fixture_check(database_, fixture(), *held, setup_.test.lot, setup_.test.operator_name);
    }
}

}  // namespace lcdqa::app
