#include <QCoreApplication>
#include <QInputMethodEvent>

#include "db/lots/lot_summary.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "tests/app/gui/checks.hpp"

namespace lcdqa::testing {

/// With no camera a test waits for the operator, which lets these cases act at a known point in it.
struct LineByEye {
    LineByEye() {
        driver.start_as("Olga", app::Role::engineer);
        driver.open_lot("L1", "GB082B", 8);
    }

    inspection::UnitResult only_result_of(const std::string& serial) const {
        db::Database records = driver.records();
        const std::vector<db::ResultRow> history = db::serial_history(records, serial);
        BOOST_REQUIRE_EQUAL(history.size(), 1U);
        return db::load_result(records, history.front().id).value();
    }

    WindowDriver driver{WindowDriver::Judge::eye};
};

BOOST_FIXTURE_TEST_SUITE(line, LineByEye)

BOOST_AUTO_TEST_CASE(with_no_camera_the_operator_judges_each_pattern) {
    driver.scan("A1");
    BOOST_TEST(driver.verdict() == "LOOK");
    driver.pass_every_pattern();
    BOOST_TEST(driver.verdict() == "PASS");
    BOOST_TEST(only_result_of("A1").operator_name == "Olga");

    driver.scan("A2");
    driver.press(Qt::Key_F12);
    driver.press(Qt::Key_F8);
    BOOST_TEST(driver.verdict() == "FAIL");
    BOOST_TEST(says(driver, "verdict", "all-on"));
}

BOOST_AUTO_TEST_CASE(stop_powers_down_from_any_screen_and_judges_nothing) {
    driver.scan("A1");
    BOOST_TEST(driver.bench().powered());
    driver.press(Qt::Key_F2);
    driver.press(Qt::Key_Escape);
    BOOST_TEST(!driver.bench().powered());
    driver.press(Qt::Key_F1);
    BOOST_TEST(driver.verdict() == "STOPPED");
    BOOST_TEST(says(driver, "sample", "0 / 8"));
    BOOST_TEST((only_result_of("A1").fault.value().kind == common::FaultKind::stopped));

    driver.press(Qt::Key_F7);
    driver.pass_every_pattern();
    BOOST_TEST(driver.verdict() == "PASS");
}

BOOST_AUTO_TEST_CASE(closing_mid_test_powers_down_and_stores_the_test_first) {
    driver.scan("A1");
    BOOST_TEST(driver.bench().powered());
    driver.tap(Qt::Key_Q, Qt::ControlModifier);
    driver.wait_until([this] { return !driver.window().isVisible(); });
    BOOST_TEST(!driver.bench().powered());
    BOOST_TEST((only_result_of("A1").verdict == inspection::Verdict::error));

    driver.start();
    driver.change_user("Olga");
    driver.press(Qt::Key_F12);
    BOOST_TEST(says(driver, "lot-status", "L1"));
    BOOST_TEST(says(driver, "lot-status", "1 to retest"));
}

BOOST_AUTO_TEST_CASE(a_scan_during_a_test_starts_nothing_and_says_so) {
    driver.scan("A1");
    driver.scan("A2");
    BOOST_TEST(says(driver, "notice", "busy"));
    driver.pass_every_pattern();
    db::Database records = driver.records();
    BOOST_TEST(db::count_results(records, {}) == 1);
    BOOST_TEST((only_result_of("A1").verdict == inspection::Verdict::pass));
}

BOOST_AUTO_TEST_CASE(the_foot_switch_numbers_units_and_three_like_failures_ask_for_a_fixture_check) {
    driver.choose_fault("supply-short");
    for (int unit = 0; unit < 3; ++unit) {
        BOOST_TEST(driver.shown("suspicion") == nullptr);
        driver.press(Qt::Key_F12);
        BOOST_TEST(driver.verdict() == "FAIL");
    }
    BOOST_TEST(driver.shown("suspicion") != nullptr);
    BOOST_TEST((only_result_of("L1-0003").verdict == inspection::Verdict::fail));
    driver.press(Qt::Key_F12);
    BOOST_TEST(driver.verdict() == "NOT TESTED");

    driver.press(Qt::Key_F8);
    BOOST_TEST(who_did(driver, "fixture-checked") == "Olga");
    driver.press(Qt::Key_F12);
    BOOST_TEST(says(driver, "sample", "4 / 8"));
}

BOOST_AUTO_TEST_CASE(an_input_method_cannot_garble_a_serial) {
    QWidget& field = driver.widget("serial-scan");
    BOOST_TEST(!field.inputMethodQuery(Qt::ImEnabled).toBool());
    QInputMethodEvent composed;
    composed.setCommitString("啊");
    QCoreApplication::sendEvent(&field, &composed);
    driver.type("Ａ１");
    driver.press(Qt::Key_Tab);
    BOOST_TEST(driver.window().line().unit().serial == "A1");
    BOOST_TEST(driver.focus() == "serial-scan");
}

BOOST_AUTO_TEST_CASE(a_change_of_language_mid_test_loses_nothing) {
    driver.scan("A1");
    driver.press(Qt::Key_F9);
    driver.pass_every_pattern();
    BOOST_TEST(driver.verdict() == "合格");
    BOOST_TEST(driver.focus() == "serial-scan");
}

BOOST_AUTO_TEST_CASE(the_operator_is_asked_for_each_key_in_turn) {
    driver.window().context().preferences.plan = modules::Plan::full;
    driver.press(Qt::Key_F6);
    driver.open_lot("L2", "JHB7036A", 2);
    QStringList prompts;
    app::gui::Line& cycle = driver.window().line();
    cycle.changed = [&, show = cycle.changed](app::gui::Line::Change change) {
        show(change);
        prompts << app::gui::qt(driver.verdict());
    };
    driver.scan("K1");
    driver.pass_every_pattern();
    prompts = prompts.filter("KEY");
    prompts.removeDuplicates();
    BOOST_REQUIRE_EQUAL(prompts.size(), cycle.lot()->module->key_count());
    BOOST_TEST(prompts.front().toStdString() == "PRESS KEY 1");
    BOOST_TEST(driver.verdict() == "PASS");
}

BOOST_AUTO_TEST_CASE(an_operator_cannot_overrule_a_failure_or_reach_the_set_up) {
    driver.choose_fault("supply-short");
    driver.scan("A1");
    app::Accounts(app::default_accounts_file()).add({"Omar", app::Role::line_operator}, usual_pin);
    const auto try_to_pass = [this](const char* who) {
        driver.change_user(who);
        driver.open_section(Qt::Key_F4, 2);
        driver.press(Qt::Key_F6);
        BOOST_TEST(says(driver, "defects", "Supply short"));
        driver.press(Qt::Key_F7);
        driver.press(Qt::Key_Return);
        db::Database records = driver.records();
        return db::reviews_of(records, only_result_of("A1").id);
    };
    BOOST_TEST(try_to_pass("Omar").empty());
    driver.press(Qt::Key_F5);
    BOOST_TEST(driver.shown("save-setup") == nullptr);

    const std::vector<db::Review> reviews = try_to_pass("Olga");
    BOOST_REQUIRE_EQUAL(reviews.size(), 1U);
    BOOST_TEST(reviews.front().overrule);
    BOOST_TEST(reviews.front().by.who == "Olga");
}

BOOST_AUTO_TEST_CASE(a_lot_of_good_units_is_accepted_once_its_checklist_is_waived) {
    driver.press(Qt::Key_F6);
    driver.open_lot("L2", "GB082B", 2);
    for (const char* serial : {"B1", "B2"}) {
        driver.scan(serial);
        driver.pass_every_pattern();
    }
    BOOST_TEST(says(driver, "lot-status", "Pending\n2 to check by eye"));
    driver.press(Qt::Key_F3);
    driver.press(Qt::Key_F6);
    driver.press(Qt::Key_Return);
    BOOST_TEST(says(driver, "complaint", "Give a reason"));
    driver.scan("Inspected at the supplier");
    driver.press(Qt::Key_F1);
    BOOST_TEST(says(driver, "lot-status", "Accepted"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::testing
