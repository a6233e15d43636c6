#include "common/files.hpp"
#include "db/lots/issued_reports.hpp"
#include "db/lots/lot_summary.hpp"
#include "fixtures/virtual/virtual_bench.hpp"
#include "tests/app/gui/checks.hpp"

namespace lcdqa::testing {
namespace {

void test_a_good_unit_and_a_bad_one(Seat& seat) {
    BOOST_TEST(seat.verdict() == "READY");
    seat.scan("A1");
    BOOST_TEST(seat.verdict() == "PASS", seat.text("verdict"));
    BOOST_TEST(says(seat, "verdict", "GOOD bin"));
    BOOST_TEST(says(seat, "readings", "Supply current"));
    BOOST_TEST(says(seat, "sample", "1 / 5"));

    seat.choose_fault("missing");
    seat.type("A2");
    seat.tap(Qt::Key_Return);
    BOOST_TEST(seat.verdict() != "PASS", "the last verdict must go when the next unit starts");
    seat.settle();
    BOOST_TEST(seat.verdict() == "FAIL");
    BOOST_TEST(says(seat, "verdict", "Missing dot or segment at row"));
    BOOST_TEST(says(seat, "verdict", "REJECT bin: major"));
    BOOST_TEST(says(seat, "major", "\n1\nAc 0 · Re 1"));
    BOOST_TEST(says(seat, "yield", "50.0 %"));
}

void retest_the_bad_one(Seat& seat) {
    seat.choose_fault("");
    seat.scan("A2");
    BOOST_TEST(seat.verdict() == "NOT TESTED");
    BOOST_TEST(says(seat, "verdict", "already been tested"));
    seat.press(Qt::Key_F7);
    BOOST_TEST(seat.verdict() == "PASS");
    BOOST_TEST(says(seat, "yield", "50.0 %"));
}

void meet_a_station_fault(Seat& seat) {
    seat.choose_fault("camera-dark");
    seat.scan("A3");
    BOOST_TEST(seat.verdict() == "STATION FAULT");
    BOOST_TEST(says(seat, "verdict", "lens cap"));
    BOOST_TEST(says(seat, "sample", "2 / 5"));
    BOOST_TEST(!seat.bench().powered());
    seat.choose_fault("");
    seat.press(Qt::Key_F7);
    BOOST_TEST(seat.verdict() == "PASS");
}

void send_one_to_review(Seat& seat) {
    seat.press(Qt::Key_Down, Qt::ControlModifier);
    BOOST_TEST(says(seat, "virtual-fault", "A spot on its limit"));
    seat.scan("A4");
    BOOST_TEST(seat.verdict() == "REVIEW", seat.text("verdict"));
    BOOST_TEST(says(seat, "verdict", "HOLD bin"));
    seat.choose_fault("");

    seat.press(Qt::Key_F2);
    BOOST_TEST(seat.text("queue") == "A4");
    BOOST_TEST(says(seat, "defects", "Spot|Minor|In review"));
    seat.press(Qt::Key_F7);
    BOOST_TEST(seat.shown("form") == nullptr, "an operator must not decide");
    seat.press(Qt::Key_F1);
}

void go_through_the_checklist(Seat& seat) {
    seat.press(Qt::Key_F3);
    BOOST_TEST(seat.text("unchecked") == "A1\nA2\nA3\nA4\nA5");
    seat.press(Qt::Key_F8);
    seat.scan("10.3");
    BOOST_TEST(says(seat, "findings", "|Fail"));
    for (int unit = 0; unit < 5; ++unit) {
        seat.press(Qt::Key_F12);
    }
    BOOST_TEST(seat.text("unchecked") == "");
}

void decide_the_review(Seat& seat) {
    seat.press(Qt::Key_F2);
    seat.press(Qt::Key_F7);
    seat.press(Qt::Key_Return);
    BOOST_TEST(seat.text("queue") == "");
}

void issue_the_report(Seat& seat) {
    seat.open_section(Qt::Key_F4, 1);
    BOOST_TEST(says(seat, "lot-list", "|Rejected"));
    seat.press(Qt::Key_F6);
    seat.pick("report-kind", "lot");
    seat.fill_in("report-customer", "华南 <b>Meters</b>");
    seat.press(Qt::Key_Tab);
    BOOST_TEST(says(seat, "report-state", "Draft"));
    seat.press(Qt::Key_F6);
    BOOST_TEST(says(seat, "report-state", "Issued as"));

    db::Database records = seat.records();
    const db::IssuedReport issued = db::latest_report(records, {db::ReportKind::lot, "L1"}).value();
    BOOST_TEST(issued.who == "Qian");
    BOOST_TEST(contains(issued.form, "<b>Meters</b>"));
    const auto file = seat.folder() / "out" / (issued.id.number + "-r1.pdf");
    BOOST_TEST((common::read_file(file, 50 * common::mebibyte) == db::report_pdf(records, issued.id)));

    seat.press(Qt::Key_F8);
    seat.pick("export-format", "json");
    seat.press(Qt::Key_Return);
    BOOST_TEST(says(seat, "notice", "Saved as " + (seat.folder() / "out" / "L1-").string()));
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_whole_lot_goes_from_scan_to_report_by_keyboard) {
    Seat seat;
    seat.start_as("Olga", app::Role::line_operator);
    app::Accounts(app::default_accounts_file()).add({"Qian", app::Role::qa}, usual_pin);
    seat.open_lot("L1", "GB082B", 5);

    for (const auto stage :
         {test_a_good_unit_and_a_bad_one, retest_the_bad_one, meet_a_station_fault, send_one_to_review}) {
        stage(seat);
        BOOST_TEST(seat.focus() == "serial-scan");
    }
    seat.scan("A5");
    go_through_the_checklist(seat);
    seat.change_user("Qian");
    decide_the_review(seat);
    issue_the_report(seat);

    db::Database records = seat.records();
    const db::LotSummary lot = db::lot_summary(records, "L1");
    BOOST_TEST((lot.status == db::LotStatus::rejected));
    std::string verdicts;
    for (const db::LotUnit& unit : lot.units) {
        verdicts += unit.serial + ' ' + common::name_of(unit.verdict) + ' ' + std::to_string(unit.tests) + ", ";
        BOOST_TEST(unit.checklist.value().by.who == "Olga");
    }
    BOOST_TEST(verdicts == "A1 fail 1, A2 fail 2, A3 pass 2, A4 pass 1, A5 pass 1, ");
    BOOST_TEST(lot.units.at(3).review.value().by.who == "Qian");
    BOOST_TEST(lot.units.at(3).review.value().by.reason == "Within the limit under the loupe");

    seat.open_section(Qt::Key_F4, 2);
    seat.scan("A2");
    BOOST_TEST(says(seat, "results", "|Pass · Retest\nA2|L1|"));
}

}  // namespace lcdqa::testing
