#include "app/station/accounts/accounts.hpp"

#include "common/files.hpp"
#include "tests/app/gui/checks.hpp"

namespace lcdqa::testing {

BOOST_AUTO_TEST_SUITE(accounts)

BOOST_AUTO_TEST_CASE(pins_are_salted_slow_hashes_in_a_private_file) {
    const TempFolder folder;
    const std::filesystem::path file = folder / "accounts.toml";
    app::Accounts people(file);
    BOOST_TEST(people.list().empty());
    people.add({"李 \"Eng\" \\", app::Role::engineer}, "pin-7391");
    people.add({"Olga", app::Role::line_operator}, "pin-7391");

    const QStringList hashes = app::gui::qt(common::read_file(file, common::mebibyte)).split('\n').filter("$argon2id$");
    BOOST_REQUIRE_EQUAL(hashes.size(), 2);
    BOOST_TEST((hashes[0] != hashes[1]));
    BOOST_TEST(!contains(common::read_file(file, common::mebibyte), "pin-7391"));
    using std::filesystem::perms;
    BOOST_TEST((std::filesystem::status(file).permissions() == (perms::owner_read | perms::owner_write)));

    BOOST_TEST(people.sign_in(" olga ", "pin-7391").value().name == "Olga");
    BOOST_TEST(!people.sign_in("Olga", "pin-7392"));
    BOOST_TEST(!people.sign_in("Nobody", "pin-7391"));
    BOOST_TEST(people.list().front().name == "李 \"Eng\" \\");
    BOOST_TEST(contains(error_of([&] { people.add({"OLGA"}, "pin-7391"); }), "already an account"));
    BOOST_TEST(contains(error_of([&] { people.remove("李 \"Eng\" \\"); }), "at least one engineer"));
}

BOOST_AUTO_TEST_CASE(obvious_pins_are_refused) {
    for (const char* pin : {"", "258", "0000", "1234", "98765", "abcd"}) {
        BOOST_TEST(!app::is_acceptable_pin(pin), pin);
    }
    BOOST_TEST(app::is_acceptable_pin("1235"));
    BOOST_TEST(!app::is_acceptable_pin(std::string(app::longest_pin, 'a') + 'z'));
}

BOOST_AUTO_TEST_CASE(the_first_start_makes_an_engineer_and_offers_the_virtual_bench) {
    WindowDriver driver;
    std::filesystem::remove(app::gui::preferences_file());
    driver.start();
    if (app::gui::current_language() != app::gui::Language::english) {
        driver.press(Qt::Key_F9);
    }
    BOOST_TEST(says(driver, "first-bench", "Virtual bench"));
    driver.type("Eve");
    driver.fill_in("new-pin", "1234");
    driver.press(Qt::Key_Return);
    BOOST_TEST(says(driver, "complaint", "a run such as 1234"));
    driver.fill_in("new-pin", usual_pin);
    driver.fill_in("new-pin-again", usual_pin);
    driver.press(Qt::Key_Return);
    BOOST_TEST(driver.shown("banner") != nullptr);
    BOOST_TEST(who_did(driver, "account-added") == "Eve");

    driver.press(Qt::Key_F6);
    driver.press(Qt::Key_Return);
    BOOST_TEST(driver.verdict() == "READY");

    driver.press(Qt::Key_F9);
    driver.start();
    BOOST_TEST(driver.shown("banner") != nullptr);
    BOOST_TEST(says(driver, "sign-in-name", "Eve  ·  工程师"));
}

BOOST_AUTO_TEST_CASE(five_wrong_pins_hold_off_even_the_right_one) {
    WindowDriver driver;
    app::Accounts(app::default_accounts_file()).add({"Eve", app::Role::engineer}, usual_pin);
    driver.start();
    driver.tab_to("sign-in-pin");
    for (int attempt = 0; attempt < 5; ++attempt) {
        driver.scan("1397");
        BOOST_TEST(says(driver, "complaint", "wrong"));
    }
    driver.scan(usual_pin);
    BOOST_TEST(says(driver, "complaint", "Wait"));
    BOOST_TEST(!driver.window().context().user);
}

BOOST_AUTO_TEST_CASE(an_emptied_accounts_file_is_no_first_start) {
    WindowDriver driver;
    common::write_file(app::default_accounts_file(), "format = 1\n");
    driver.start();
    BOOST_TEST(driver.shown("first-name") == nullptr);
    BOOST_TEST(says(driver, "confirm", "Try again"));
}

BOOST_AUTO_TEST_CASE(an_engineer_adds_and_removes_people_under_their_own_name) {
    WindowDriver driver;
    driver.start_as("Eve", app::Role::engineer);
    driver.open_section(Qt::Key_F5, 7);
    driver.press(Qt::Key_F6);
    driver.type("Qian");
    driver.pick("account-role", "qa");
    driver.fill_in("new-pin", "4826");
    driver.fill_in("new-pin-again", "4826");
    driver.press(Qt::Key_Return);
    BOOST_TEST((app::Accounts(app::default_accounts_file()).sign_in("Qian", "4826").value().role == app::Role::qa));
    BOOST_TEST(says(driver, "audit-trail", "Eve|account-added|Qian|qa"));

    driver.press(Qt::Key_F8);
    BOOST_TEST(driver.shown("form") == nullptr, "nobody removes their own account");
    driver.press(Qt::Key_Down);
    driver.press(Qt::Key_F8);
    driver.tab_to("confirm");
    driver.press(Qt::Key_Return);
    BOOST_TEST(!contains(driver.text("account-list"), "Qian"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::testing
