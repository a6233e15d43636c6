#include <QCoreApplication>
#include <QInputMethodEvent>

#include "db/lots/lot_summary.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "tests/app/gui/checks.hpp"

namespace lcdqa::testing {

/// With no camera a test waits for the operator, which lets these cases act at a known point in it.
struct LineByEye {
    LineByEye() {
        seat.start_as("Olga", app::Role::engineer);
        seat.open_lot("L1", "GB082B", 8);
    }

    inspection::UnitResult only_result_of(const std::string& serial) const {
        db::Database records = seat.records();
        const std::vector<db::ResultRow> history = db::serial_history(records, serial);
        BOOST_REQUIRE_EQUAL(history.size(), 1U);
        return db::load_result(records, history.front().id).value();
    }

    Seat seat{Seat::Judge::eye};
};

BOOST_FIXTURE_TEST_SUITE(line, LineByEye)

BOOST_AUTO_TEST_CASE(with_no_camera_the_operator_judges_each_pattern) {
    seat.scan("A1");
    BOOST_TEST(seat.verdict() == "LOOK");
    seat.pass_every_pattern();
    BOOST_TEST(seat.verdict() == "PASS");
    BOOST_TEST(only_result_of("A1").operator_name == "Olga");

    seat.scan("A2");
    seat.press(Qt::Key_F12);
    seat.press(Qt::Key_F8);
    BOOST_TEST(seat.verdict() == "FAIL");
    BOOST_TEST(says(seat, "verdict", "all-on"));
}

BOOST_AUTO_TEST_CASE(stop_powers_down_from_any_screen_and_judges_nothing) {
    seat.scan("A1");
    BOOST_TEST(seat.bench().powered());
    seat.press(Qt::Key_F2);
    seat.press(Qt::Key_Escape);
    BOOST_TEST(!seat.bench().powered());
    seat.press(Qt::Key_F1);
    BOOST_TEST(seat.verdict() == "STOPPED");
    BOOST_TEST(says(seat, "sample", "0 / 8"));
    BOOST_TEST((only_result_of("A1").fault.value().kind == common::FaultKind::stopped));

    seat.press(Qt::Key_F7);
    seat.pass_every_pattern();
    BOOST_TEST(seat.verdict() == "PASS");
}

BOOST_AUTO_TEST_CASE(closing_mid_test_powers_down_and_stores_the_test_first) {
    seat.scan("A1");
    BOOST_TEST(seat.bench().powered());
    seat.tap(Qt::Key_Q, Qt::ControlModifier);
    seat.wait_until([this] { return !seat.window().isVisible(); });
    BOOST_TEST(!seat.bench().powered());
    BOOST_TEST((only_result_of("A1").verdict == inspection::Verdict::error));

    seat.start();
    seat.change_user("Olga");
    seat.press(Qt::Key_F12);
    BOOST_TEST(says(seat, "lot-status", "L1"));
    BOOST_TEST(says(seat, "lot-status", "1 to retest"));
}

BOOST_AUTO_TEST_CASE(a_scan_during_a_test_starts_nothing_and_says_so) {
    seat.scan("A1");
    seat.scan("A2");
    BOOST_TEST(says(seat, "notice", "busy"));
    seat.pass_every_pattern();
    db::Database records = seat.records();
    BOOST_TEST(db::count_results(records, {}) == 1);
    BOOST_TEST((only_result_of("A1").verdict == inspection::Verdict::pass));
}

BOOST_AUTO_TEST_CASE(the_foot_switch_numbers_units_and_three_like_failures_ask_for_a_fixture_check) {
    seat.choose_fault("supply-short");
    for (int unit = 0; unit < 3; ++unit) {
        BOOST_TEST(seat.shown("suspicion") == nullptr);
        seat.press(Qt::Key_F12);
        BOOST_TEST(seat.verdict() == "FAIL");
    }
    BOOST_TEST(seat.shown("suspicion") != nullptr);
    BOOST_TEST((only_result_of("L1-0003").verdict == inspection::Verdict::fail));
    seat.press(Qt::Key_F12);
    BOOST_TEST(seat.verdict() == "NOT TESTED");

    seat.press(Qt::Key_F8);
    BOOST_TEST(who_did(seat, "fixture-checked") == "Olga");
    seat.press(Qt::Key_F12);
    BOOST_TEST(says(seat, "sample", "4 / 8"));
}

BOOST_AUTO_TEST_CASE(an_input_method_cannot_garble_a_serial) {
    QWidget& field = seat.widget("serial-scan");
    BOOST_TEST(!field.inputMethodQuery(Qt::ImEnabled).toBool());
    QInputMethodEvent composed;
    composed.setCommitString("啊");
    QCoreApplication::sendEvent(&field, &composed);
    seat.type("Ａ１");
    seat.press(Qt::Key_Tab);
    BOOST_TEST(seat.window().line().unit().serial == "A1");
    BOOST_TEST(seat.focus() == "serial-scan");
}

BOOST_AUTO_TEST_CASE(a_change_of_language_mid_test_loses_nothing) {
    seat.scan("A1");
    seat.press(Qt::Key_F9);
    seat.pass_every_pattern();
    BOOST_TEST(seat.verdict() == "合格");
    BOOST_TEST(seat.focus() == "serial-scan");
}

BOOST_AUTO_TEST_CASE(the_operator_is_asked_for_each_key_in_turn) {
    seat.window().context().preferences.plan = modules::Plan::full;
    seat.press(Qt::Key_F6);
    seat.open_lot("L2", "JHB7036A", 2);
    QStringList prompts;
    app::gui::Line& cycle = seat.window().line();
    cycle.changed = [&, show = cycle.changed](app::gui::Line::Change change) {
        show(change);
        prompts << app::gui::qt(seat.verdict());
    };
    seat.scan("K1");
    seat.pass_every_pattern();
    prompts = prompts.filter("KEY");
    prompts.removeDuplicates();
    BOOST_REQUIRE_EQUAL(prompts.size(), cycle.lot()->module->key_count());
    BOOST_TEST(prompts.front().toStdString() == "PRESS KEY 1");
    BOOST_TEST(seat.verdict() == "PASS");
}

BOOST_AUTO_TEST_CASE(an_operator_cannot_overrule_a_failure_or_reach_the_set_up) {
    seat.choose_fault("supply-short");
    seat.scan("A1");
    app::Accounts(app::default_accounts_file()).add({"Omar", app::Role::line_operator}, usual_pin);
    const auto try_to_pass = [this](const char* who) {
        seat.change_user(who);
        seat.open_section(Qt::Key_F4, 2);
        seat.press(Qt::Key_F6);
        BOOST_TEST(says(seat, "defects", "Supply short"));
        seat.press(Qt::Key_F7);
        seat.press(Qt::Key_Return);
        db::Database records = seat.records();
        return db::reviews_of(records, only_result_of("A1").id);
    };
    BOOST_TEST(try_to_pass("Omar").empty());
    seat.press(Qt::Key_F5);
    BOOST_TEST(seat.shown("save-setup") == nullptr);

    const std::vector<db::Review> reviews = try_to_pass("Olga");
    BOOST_REQUIRE_EQUAL(reviews.size(), 1U);
    BOOST_TEST(reviews.front().overrule);
    BOOST_TEST(reviews.front().by.who == "Olga");
}

BOOST_AUTO_TEST_CASE(a_lot_of_good_units_is_accepted_once_its_checklist_is_waived) {
    seat.press(Qt::Key_F6);
    seat.open_lot("L2", "GB082B", 2);
    for (const char* serial : {"B1", "B2"}) {
        seat.scan(serial);
        seat.pass_every_pattern();
    }
    BOOST_TEST(says(seat, "lot-status", "Pending\n2 to check by eye"));
    seat.press(Qt::Key_F3);
    seat.press(Qt::Key_F6);
    seat.press(Qt::Key_Return);
    BOOST_TEST(says(seat, "complaint", "Give a reason"));
    seat.scan("Inspected at the supplier");
    seat.press(Qt::Key_F1);
    BOOST_TEST(says(seat, "lot-status", "Accepted"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::testing
