#include "inspection/checklist/checklist.hpp"

#include <boost/test/unit_test.hpp>

#include "modules/file/module_file.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::inspection {
namespace {

using common::Millimetres;

struct ChecklistCase {
    modules::Module module = modules::load_module("JHB2004F");
    Checklist checklist = checklist_for(module);

    static Observation chip(std::string check, double x, double y, double z) {
        using enum GlassDimension;
        return {.check = std::move(check),
                .x = Millimetres(x),
                .y = Millimetres(y),
                .z = Millimetres(z),
                .glass = {{side, Millimetres(80)},
                          {thickness, Millimetres(1.1)},
                          {seal, Millimetres(0.9)},
                          {pad, Millimetres(2.4)},
                          {margin, Millimetres(3)}}};
    }
    std::string outcomes(const std::vector<Observation>& observations) const {
        std::vector<std::string> words;
        for (const Finding& finding : judge_observations(checklist, module, observations)) {
            words.push_back(common::name_of(finding.outcome));
        }
        return common::join(words, " ");
    }
    std::string refusal(const Observation& seen) const {
        return testing::error_of([&] { outcomes({seen}); });
    }
};

BOOST_FIXTURE_TEST_SUITE(checklist_rules, ChecklistCase)

BOOST_AUTO_TEST_CASE(every_sub_item_has_the_aql_of_the_standard) {
    std::map<std::string, std::string> by_aql;
    for (const Check& check : checklist.checks) {
        by_aql[checklist.aql(check.defect_class).text()] += check.id + ' ';
        BOOST_TEST(!check.text_chinese.empty());
    }
    BOOST_TEST(by_aql["0.65"] == "1 2 3.6 3.9 10.3 10.6 10.7 13.2 14.3 15.2 15.9 15.10 15.11 15.12 ");
    BOOST_TEST(by_aql["2.5"] ==
               "8.1 8.2 8.3 9.1 9.2 10.1 10.2 10.4 10.5 10.8 11.1 11.2 11.3 11.4 11.5 13.1 14.1 14.2 15.1 15.3 15.4 "
               "15.5 15.6 15.7 15.8 ");
    BOOST_TEST(checklist.check("01").id == "1");
    BOOST_TEST(outcomes({{.check = "08.1"}}) == "fail");
}

BOOST_AUTO_TEST_CASE(chips_pass_on_each_limit_and_fail_just_past_it) {
    struct Limit {
        std::string check;
        double x, y, z;
    };
    const std::vector<Limit> limits = {{"9.1", 10, 3, 0.55},  {"9.1", 10, 0.3, 2.2},  {"9.2", 10, 3, 0.55},
                                       {"9.2", 10, 0.3, 2.2}, {"11.1", 10, 0.5, 1.1}, {"11.2", 10, 2.4, 1.1},
                                       {"11.3", 80, 0.8, 1}};
    for (const auto& [check, x, y, z] : limits) {
        BOOST_TEST_CONTEXT(check << " with y " << y) {
            BOOST_TEST(outcomes({chip(check, x, y, z)}) == "pass");
            BOOST_TEST(outcomes({chip(check, x + 0.01, y, z)}) == "fail");
            BOOST_TEST(outcomes({chip(check, x, y + 0.01, z)}) == "fail");
            BOOST_TEST(outcomes({chip(check, x, y, z + 0.01)}) == (check == "11.3" ? "pass" : "fail"));
        }
    }
}

BOOST_AUTO_TEST_CASE(lengths_add_under_item_9_only) {
    BOOST_TEST(outcomes({chip("9.1", 6, 1, 0.2), chip("9.1", 4, 1, 0.2)}) == "pass pass");
    BOOST_TEST(outcomes({chip("9.1", 6, 1, 0.2), chip("09.1", 4.1, 1, 0.2)}) == "fail fail");
    BOOST_TEST(outcomes({chip("11.1", 6, 0.1, 0.2), chip("11.1", 6, 0.1, 0.2)}) == "pass pass");
}

BOOST_AUTO_TEST_CASE(a_size_is_asked_for_only_when_the_outcome_turns_on_it) {
    Observation seen = chip("11.1", 1, 0.4, 0.2);
    seen.glass.clear();
    BOOST_TEST(testing::contains(refusal(seen), "give a, t in mm"));
    seen.y = Millimetres(0.6);
    BOOST_TEST(outcomes({seen}) == "fail");
    BOOST_TEST(testing::contains(refusal({.check = "11.3"}), "give a, l, x, y in mm"));
}

BOOST_AUTO_TEST_CASE(probed_vlcd_is_held_to_the_module) {
    const auto probed = [](double volts) { return Observation{.check = "3.9", .volts = common::Volts(volts)}; };
    BOOST_TEST(outcomes({probed(4.39), probed(4.4), probed(4.9), probed(4.91)}) == "fail pass pass fail");
    module.electrical.lcd_voltage = {};
    BOOST_TEST(outcomes({probed(9)}) == "recorded");
}

BOOST_AUTO_TEST_CASE(nonsense_is_refused) {
    BOOST_TEST(testing::contains(refusal({.check = "13"}), "that item has 13.1, 13.2"));
    BOOST_TEST(testing::contains(refusal({.check = ""}), "no check"));
    BOOST_TEST(testing::contains(refusal({.check = "3.9"}), "give volts"));
    BOOST_TEST(testing::contains(refusal(chip("13.1", 1, 1, 1)), "it takes no x, y or z"));
    BOOST_TEST(testing::contains(refusal(chip("9.1", -1, 1, 1)), "x is -1"));
}

BOOST_AUTO_TEST_CASE(a_copy_of_the_file_can_give_the_glass_and_change_a_table) {
    const testing::TempFolder folder;
    const std::string text = testing::replaced(checklist.source, "# [glass]\n# JHB12864C", "[glass]\nJHB2004F");
    const auto changed = [&](std::string_view from, std::string_view to) {
        return read_checklist(folder.write("c.toml", testing::replaced(text, from, to)));
    };
    checklist = changed("y = \"0.5\"", "y = \"2l/5\"");
    BOOST_TEST(table_text(checklist.check("11.1")) == "x ≤ a/8, y ≤ 2l/5, z ≤ t");
    BOOST_TEST(outcomes({{.check = "11.1", .x = Millimetres(9.75), .y = Millimetres(1), .z = Millimetres(1)}}) ==
               "pass");
    BOOST_TEST(outcomes({chip("11.1", 10, 1, 1)}) == "fail");  // The observation's own l, 2.4, comes first.

    BOOST_TEST(testing::contains(testing::error_of([&] { changed("\"a/8\"", "\"a/0\""); }), "c.toml:"));
    BOOST_TEST(testing::contains(testing::error_of([&] { changed("\"8.2\"", "\"8.1\""); }), "the same id"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace lcdqa::inspection
