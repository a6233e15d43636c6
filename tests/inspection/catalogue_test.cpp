#include "inspection/catalogue/catalogue.hpp"

#include <set>

#include <boost/test/unit_test.hpp>

#include "common/message/phrase.hpp"
#include "inspection/catalogue/measurements.hpp"
#include "inspection/criteria/judge.hpp"
#include "modules/file/module_file.hpp"
#include "modules/pattern.hpp"

namespace lcdqa::inspection {
namespace {

bool in_both_languages(common::Words words) {
    return common::wording_flaw(words, "") == common::WordingFlaw::none && common::has_chinese_words(words.chinese);
}

template <typename... Enums>
void expect_words_for() {
    const auto check = [](const auto& entries) {
        for (const auto& entry : entries) {
            BOOST_TEST(in_both_languages(entry.words), entry.name << " lacks a language");
        }
    };
    (check(names(Enums{})), ...);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(catalogue)

BOOST_AUTO_TEST_CASE(every_entry_has_both_languages) {
    for (const MeasurementEntry* entry : all_measurements()) {
        BOOST_TEST(in_both_languages(entry->title), entry->id << " lacks a language");
    }
    for (const StepEntry* entry : all_steps()) {
        BOOST_TEST(in_both_languages(entry->title), entry->id << " lacks a language");
    }
    expect_words_for<DefectKind, Heading, Verdict, Outcome, DefectClass, Cause, Purpose, common::FaultKind>();
    for (const auto& kind : names(common::FaultKind{})) {
        BOOST_TEST(in_both_languages(common::operator_remedy(kind.value)), kind.name << " lacks a remedy");
    }
    BOOST_TEST(!in_both_languages({"Rise time", ""}));
    BOOST_TEST(!in_both_languages({"Rise time", "Rise time"}));
    BOOST_TEST(!in_both_languages({"", "上升时间"}));
}

BOOST_AUTO_TEST_CASE(no_two_entries_share_an_id_or_a_test_number) {
    std::set<std::uint32_t> numbers;
    for (const MeasurementEntry* entry : all_measurements()) {
        BOOST_TEST(find_measurement(entry->id) == entry, entry->id);
        BOOST_TEST(numbers.insert(stdf_number(Measurement{std::string(entry->id)})).second, entry->id);
    }
    for (const StepEntry* entry : all_steps()) {
        BOOST_TEST(find_step(entry->id) == entry, entry->id);
        BOOST_TEST(numbers.insert(stdf_number(Step{std::string(entry->id)})).second, entry->id);
    }
}

BOOST_AUTO_TEST_CASE(test_numbers_are_those_of_0_1) {
    std::uint32_t number = 0;
    for (const char* name :
         {"supply_voltage", "supply_current", "backlight_voltage", "backlight_current", "lcd_voltage", "contrast_ratio",
          "rise_time", "fall_time", "backlight_uniformity", "backlight_flicker"}) {
        BOOST_TEST(stdf_number(Measurement{name}) == (number += 10), name);
    }
    BOOST_TEST(stdf_number(Measurement{"element_evenness"}) == 12'254'063U);
    BOOST_TEST(stdf_number(Step{"power"}) == 25'604'294U);
}

BOOST_AUTO_TEST_CASE(every_function_that_a_pattern_checks_is_a_step) {
    for (const auto& check : names(modules::Check{})) {
        BOOST_TEST(find_step(check.name) != nullptr, check.name);
    }
}

BOOST_AUTO_TEST_CASE(a_measurement_is_judged_by_its_entry) {
    const modules::Module module = modules::load_module("JHB12864C");
    const common::Milliseconds too_slow = module.optical.rise_time.max.value() * 2;
    UnitResult result{.measurements = {judge(measured::rise_time, too_slow, module)}};
    conclude(result);
    BOOST_TEST(result.measurements[0].unit == "ms");
    BOOST_TEST(result.defects.at(0).kind_name() == "response");
    BOOST_TEST(reason(result).in(common::Language::chinese) == fmt::format("上升时间 {} ms 过高", too_slow.value));
}

BOOST_AUTO_TEST_CASE(a_name_that_it_lacks_is_found_and_shown_as_stored_and_no_meaning_is_guessed) {
    UnitResult result{.measurements = {judged({.name = "backlight_inrush_current", .value = 2, .max = 1}),
                                       judged({.name = measured::rise_time, .value = 1})},
                      .defects = {{.kind = DefectKind::unlisted, .unlisted_kind = "bubble"}},
                      .steps = {{.name = "power"}, {.name = "burn-in"}}};
    conclude(result);
    BOOST_TEST(common::join(unlisted_names(result), " ") == "backlight_inrush_current burn-in bubble");
    BOOST_TEST(result.defects.at(1).kind_name() == "malfunction");
    BOOST_TEST(step_title("burn-in").chinese == "burn-in");
    BOOST_TEST(defect_title(result.defects[0]).chinese == "bubble");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::inspection
