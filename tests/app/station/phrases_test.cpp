// These cover every phrase that the station links, which is all but those of the screens and the plug-ins.

#include <boost/test/unit_test.hpp>

#include "common/message/say.hpp"

namespace lcdqa::common {
namespace {

/// With arguments that all differ, so that two that change places are noticed.
Message example_of(const Phrase& phrase) {
    std::vector<Message> arguments;
    for (std::size_t index = 0; index < phrase.slot_count(); ++index) {
        const std::string number = std::to_string(41 + index);
        switch (phrase.slot(index)) {
            case Slot::integer: arguments.push_back(Message::verbatim(number)); break;
            case Slot::real: arguments.push_back(Message::verbatim(number + ".5")); break;
            case Slot::text: arguments.push_back(Message::verbatim("name" + number)); break;
            case Slot::message: arguments.push_back(say<"example<{}>", "示例<{}>">(index)); break;
        }
    }
    return {phrase, arguments};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(phrases)

BOOST_AUTO_TEST_CASE(each_has_both_languages_with_the_same_arguments) {
    BOOST_TEST(all_phrases().size() > 300U);
    for (const Phrase* phrase : all_phrases()) {
        BOOST_TEST((wording_flaw(phrase->wording(), phrase->slots()) == WordingFlaw::none), phrase->wording().english);
    }
}

/// It fails when two places give the same English different Chinese, or one phrase can be taken for another.
BOOST_AUTO_TEST_CASE(each_reads_the_same_from_a_record_as_it_did_when_new) {
    for (const Phrase* phrase : all_phrases()) {
        const Message fresh = example_of(*phrase);
        BOOST_TEST(Message(fresh.english()).in(Language::chinese) == fresh.in(Language::chinese));
    }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::common
