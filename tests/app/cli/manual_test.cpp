#include <boost/test/unit_test.hpp>

#include <regex>

#include "common/files.hpp"
#include "common/paths.hpp"
#include "common/text/text.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::testing {
BOOST_AUTO_TEST_SUITE(manual)

/// What bash offers for the last of `words`.
std::string completions(const std::vector<std::string>& words) {
    std::vector<std::string> command{"bash", "-c",
                                     R"(source <("$0" manual bash); COMP_WORDS=("$0" "$@"); COMP_CWORD=$#
                                        _lcdqa "$0" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo -n "${COMPREPLY[*]}")",
                                     common::program_prefix() / "bin" / "lcdqa"};
    command.insert(command.end(), words.begin(), words.end());
    const Finished finished = run(command);
    BOOST_TEST(finished.err == "");
    return finished.out;
}

BOOST_AUTO_TEST_CASE(bash_completes_commands_options_and_values) {
    BOOST_TEST(completions({"calib"}) == "calibrate");
    BOOST_TEST(completions({"calibrate", ""}) == "print target dark flat show");
    BOOST_TEST(completions({"calibrate", "target", "a b.png", "--d"}) == "--dot-pitch");
    BOOST_TEST(completions({"calibrate", "dark", "--file", ""}) == "");
    BOOST_TEST(completions({"calibrate", "dark", "--bench", "r"}) == "reference");
    BOOST_TEST(completions({"test", "--module", "GB"}) == "GB082B");
    BOOST_TEST(completions({"test", "--plan", ""}) == "quick full");
}

BOOST_AUTO_TEST_CASE(each_command_has_a_man_page_with_every_option_of_its_help) {
    const TempFolder folder;
    BOOST_REQUIRE(lcdqa({"manual", "man", "--out", folder.path()}).exit_code == 0);
    const std::vector<std::string> commands = common::split(completions({""}), ' ');
    BOOST_TEST(commands.size() > 10U);
    const std::regex option(R"(\n  (--[a-z-]+))");
    for (const std::string& command : commands) {
        std::string page = common::read_text(folder / ("lcdqa-" + command + ".1"), common::mebibyte);
        std::erase(page, '\\');
        BOOST_TEST(contains(page, "Example:"));
        const std::string help = lcdqa({command, "--help"}).out;
        for (auto found = std::sregex_iterator(help.begin(), help.end(), option); found != std::sregex_iterator();
             ++found) {
            BOOST_TEST(contains(page, found->str(1)), command << " " << found->str(1));
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::testing
