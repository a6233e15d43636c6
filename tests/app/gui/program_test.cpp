#include <QPdfWriter>

#include "app/gui/quality/report_forms.hpp"
#include "common/files.hpp"
#include "tests/app/gui/checks.hpp"

namespace lcdqa::testing {

BOOST_AUTO_TEST_SUITE(program)

BOOST_AUTO_TEST_CASE(help_and_bad_usage_need_no_display) {
    const auto without_display = [](const char* argument) {
        return run(
            {"env", "-u", "DISPLAY", "-u", "WAYLAND_DISPLAY", "-u", "QT_QPA_PLATFORM", STATION_PROGRAM, argument});
    };
    BOOST_TEST(contains(without_display("--help").out, "Example: lcdqa-station"));
    BOOST_TEST(without_display("--dv").exit_code == 2);
    BOOST_TEST(contains(without_display("--db=line.db").err, "needs a display"));
}

BOOST_AUTO_TEST_CASE(a_preference_that_cannot_be_read_takes_its_default) {
    const WindowDriver driver;
    common::write_file(app::gui::preferences_file(), "[General]\nplan=slow\nfoot_switch=F1\nlanguage=zh\n");
    const app::gui::Preferences read = app::gui::load_preferences();
    BOOST_TEST((read.plan == modules::Plan::full));
    BOOST_TEST(read.foot_switch == static_cast<int>(Qt::Key_F12));
    BOOST_TEST((read.language == app::gui::Language::chinese));
}

BOOST_AUTO_TEST_CASE(every_page_of_a_report_reaches_the_printer) {
    WindowDriver driver;
    driver.start_as("Eve", app::Role::engineer);
    driver.open_lot("L1", "GB082B", 8);
    driver.choose_fault("supply-short");
    driver.scan("A1");
    db::Database records = driver.records();
    const reports::Document report = reports::draft_report(records, {.subject = {db::ReportKind::lot, "L1"}});
    const std::filesystem::path file = driver.folder() / "printed.pdf";
    {
        QPdfWriter printer(app::gui::qt(file.string()));
        app::gui::print_document(report, printer);
    }
    BOOST_TEST(
        contains(common::read_file(file, 50 * common::mebibyte), "/Count " + std::to_string(report.pages.size())));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::testing
