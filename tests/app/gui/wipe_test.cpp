#include "fixtures/virtual/virtual_bench.hpp"
#include "tests/app/gui/checks.hpp"

namespace lcdqa::testing {

struct DustyUnits {
    DustyUnits() {
        driver.start_as("Olga", app::Role::line_operator);
        driver.open_lot("L1", "GB082B", 8);
        driver.choose_fault("dust");
    }

    WindowDriver driver;
};

BOOST_FIXTURE_TEST_SUITE(wiping, DustyUnits)

BOOST_AUTO_TEST_CASE(only_a_deliberate_answer_has_the_unit_looked_at_again) {
    driver.scan("A1");
    BOOST_TEST(driver.verdict() == "WIPE");
    BOOST_TEST(!driver.bench().powered());
    driver.press(Qt::Key_F12);
    driver.scan("A2");
    BOOST_TEST(driver.verdict() == "WIPE");
    BOOST_TEST(says(driver, "notice", "Finish A1 first"));
    driver.press(Qt::Key_F7);
    BOOST_TEST(driver.verdict() == "PASS");

    driver.scan("A2");
    driver.press(Qt::Key_F9);
    BOOST_TEST(driver.verdict() == "请擦拭");
    driver.scan("A2");
    BOOST_TEST(driver.verdict() == "合格");
    db::Database records = driver.records();
    BOOST_TEST(db::count_results(records, {}) == 2);
}

BOOST_AUTO_TEST_CASE(declining_or_stopping_keeps_the_failure) {
    driver.scan("A1");
    driver.press(Qt::Key_F8);
    BOOST_TEST(driver.verdict() == "FAIL");
    driver.scan("A2");
    driver.press(Qt::Key_Escape);
    BOOST_TEST(driver.verdict() == "FAIL");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::testing
