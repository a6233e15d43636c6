#include <boost/test/unit_test.hpp>

#include "common/error.hpp"
#include "common/message/say.hpp"
#include "common/units.hpp"

namespace lcdqa::common {
namespace {

Message rail_fault(const std::string& rail, double volts) {
    return say<"test rail {} is at {:.2f} V", "{1} V 出现在测试电源 {0}">(rail, Volts(volts));
}

std::string read_back(const Message& message) {
    return Message(message.english()).in(Language::chinese);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(messages)

BOOST_AUTO_TEST_CASE(both_languages_show_the_same_figures) {
    const Message message = rail_fault("VDD", 4.996);
    BOOST_TEST(message.english() == "test rail VDD is at 5.00 V");
    BOOST_TEST(message.in(Language::chinese) == "5.00 V 出现在测试电源 VDD");
    BOOST_TEST((say<"test code 0x{:02X} of {}", "测试码 0x{}，共 {}">(10, 3U).in(Language::chinese)) ==
               "测试码 0x0A，共 3");
}

BOOST_AUTO_TEST_CASE(a_message_inside_another_is_translated_but_a_users_text_is_not) {
    const Message inner = say<"test lamp", "测试灯">();
    const Message outer = say<"{} failed on test unit {}", "测试品 {1} 的{0}失效">(inner, "test lamp");
    BOOST_TEST(outer.in(Language::chinese) == "测试品 test lamp 的测试灯失效");
    BOOST_TEST(read_back(outer) == outer.in(Language::chinese));
    BOOST_TEST(read_back(rail_fault("{0} is at {}", -1)) == "-1.00 V 出现在测试电源 {0} is at {}");
}

BOOST_AUTO_TEST_CASE(stored_english_is_translated_whole_or_left_alone) {
    BOOST_TEST(read_back(rail_fault("VDD", 3.3)) == "3.30 V 出现在测试电源 VDD");
    for (const char* unknown : {"test rail VDD is at many V", "a test rail VDD is at 3.30 V", "one thing, and: another",
                                "no such part failed on test unit 7"}) {
        BOOST_TEST(Message(unknown).in(Language::chinese) == unknown);
        BOOST_TEST(!Message(unknown).translatable());
    }
    BOOST_TEST(Message("0.1 < D ≤ 0.15 mm: 2").translatable());
}

BOOST_AUTO_TEST_CASE(the_known_parts_of_a_list_are_translated) {
    const Message list = with_semicolons({rail_fault("A", 1), {}, "from a later release", rail_fault("B", 2)});
    BOOST_TEST(list.english() == "test rail A is at 1.00 V; from a later release; test rail B is at 2.00 V");
    BOOST_TEST(read_back(list) == "1.00 V 出现在测试电源 A；from a later release；2.00 V 出现在测试电源 B");
    BOOST_TEST(!Message(list.english()).translatable());
}

BOOST_AUTO_TEST_CASE(a_phrase_does_not_swallow_the_rest_of_a_list) {
    const Message lamp = say<"test lamp", "测试灯">();
    const Message part = say<"{} at test site {} lights {}", "工位 {1} 的{0}点亮{2}">(lamp, 1, lamp);
    const Message list = with_semicolons({part, part, part});
    BOOST_TEST(read_back(list) == list.in(Language::chinese));
}

BOOST_AUTO_TEST_CASE(text_of_nothing_but_separators_is_given_back) {
    std::string text;
    while (text.size() < 1990) {
        text += std::to_string(text.size()) + (text.size() % 2 == 0 ? ", " : "; ");
    }
    BOOST_TEST(Message(text).in(Language::chinese) == text);
}

BOOST_AUTO_TEST_CASE(errors_keep_their_message) {
    const StationFault fault(FaultKind::supply, rail_fault("A", 1), say<"call the test desk", "请联系测试台">());
    BOOST_TEST(fault.what() == "test rail A is at 1.00 V: call the test desk");
    BOOST_TEST(message_of(fault).in(Language::chinese) == "1.00 V 出现在测试电源 A：请联系测试台");
    BOOST_TEST(message_of(std::runtime_error("bad alloc")) == "bad alloc");
}

// say() puts the same function in a static_assert, so each of these stops the build.
BOOST_AUTO_TEST_CASE(a_missing_language_or_a_mismatched_argument_is_a_flaw) {
    using enum WordingFlaw;
    BOOST_TEST((wording_flaw({"{} at {:.1f} V", "{1} V 的{0}"}, "tr") == none));
    BOOST_TEST((wording_flaw({"{} mm", "{} mm"}, "r") == none));
    BOOST_TEST((wording_flaw({"", "太高"}, "") == no_english));
    BOOST_TEST((wording_flaw({"太高", "too high"}, "") == no_english));
    BOOST_TEST((wording_flaw({"too high", ""}, "") == no_chinese));
    BOOST_TEST((wording_flaw({"too high", "too high"}, "") == no_chinese));
    BOOST_TEST((wording_flaw({"{} is high", "{} 太高"}, "") == english_arguments));
    BOOST_TEST((wording_flaw({"{} is high", "{} 太高"}, "tt") == english_arguments));
    BOOST_TEST((wording_flaw({"{:.1f} is high", "{} 太高"}, "t") == english_arguments));
    BOOST_TEST((wording_flaw({"{:.1f} is high", "{} 太高"}, "i") == english_arguments));
    BOOST_TEST((wording_flaw({"{} is over {}", "{} 太高"}, "rr") == chinese_arguments));
    BOOST_TEST((wording_flaw({"{} is over {}", "{0} 高于 {0}"}, "rr") == chinese_arguments));
    BOOST_TEST((wording_flaw({"{} is over {}", "{0} 高于 {2}"}, "rr") == chinese_arguments));
    BOOST_TEST((wording_flaw({"{} is high", "{:.1f} 太高"}, "r") == chinese_arguments));
    BOOST_TEST((wording_flaw({"{}{} high", "{}{} 太高"}, "rt") == places_touch));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::common
