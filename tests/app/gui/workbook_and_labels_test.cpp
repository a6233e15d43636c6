#include "common/files.hpp"
#include "tests/app/gui/checks.hpp"
#include "tests/support/workbooks.hpp"

namespace lcdqa::testing {

BOOST_AUTO_TEST_CASE(a_lot_is_opened_from_a_workbook_and_its_labels_are_checked) {
    WindowDriver driver(WindowDriver::Judge::eye);
    driver.start_as("Olga", app::Role::engineer);
    const std::filesystem::path list = driver.folder() / "carton.xlsx";
    common::write_file(list, workbook_of_grid({{"Packing list"}, {"S/N"}, {"U1"}, {"U2"}, {"Total: 2"}}));
    driver.scan("K4");
    driver.pick("lot-module", "GB082B");
    driver.fill_in("lot-size", "2");
    driver.fill_in("lot-serials", QString::fromStdString(list));
    driver.press(Qt::Key_Return);
    BOOST_TEST(says(driver, "complaint", "Left out: 1 row of totals"));
    BOOST_TEST(!driver.window().line().lot().has_value());
    driver.press(Qt::Key_Return);

    const auto scan_label = [&driver](const QString& lot) {
        driver.type("[)>");
        driver.press(Qt::Key_AsciiCircum, Qt::ControlModifier | Qt::ShiftModifier);
        for (const QString& field : {QString("06"), "1T" + lot}) {
            driver.type(field);
            driver.press(Qt::Key_BracketRight, Qt::ControlModifier);
        }
        driver.type("SU1");
        driver.press(Qt::Key_6, Qt::ControlModifier);
        driver.press(Qt::Key_D, Qt::ControlModifier);
        driver.press(Qt::Key_Return);
    };
    scan_label("K5");
    BOOST_TEST(says(driver, "verdict", "The label names another lot"));
    scan_label("K4");
    driver.pass_every_pattern();
    BOOST_TEST(driver.verdict() == "PASS");
    BOOST_TEST(driver.window().line().unit().serial == "U1");
}

}  // namespace lcdqa::testing
