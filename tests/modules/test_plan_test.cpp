#include "modules/test_plan.hpp"

#include <set>

#include <boost/test/unit_test.hpp>

#include "modules/file/module_file.hpp"

namespace lcdqa::modules {

BOOST_AUTO_TEST_SUITE(pattern_coverage)

/// Bit n is set where the element is driven in the nth pattern that checks elements.
unsigned history_of(Element element, const std::vector<Pattern>& patterns) {
    unsigned history = 0;
    for (std::size_t frame = 0; frame < patterns.size(); ++frame) {
        if (patterns[frame].check == Check::elements && std::get<Bitmap>(patterns[frame].content).at(element)) {
            history |= 1U << frame;
        }
    }
    return history;
}

BOOST_AUTO_TEST_CASE(every_element_is_seen_off_and_on) {
    for (const std::string& name : module_names()) {
        const Module module = load_module(name);
        for (const Plan plan : {Plan::quick, Plan::full}) {
            const std::vector<Pattern> patterns = test_patterns(module, plan);
            const Geometry& glass = module.geometry;
            BOOST_TEST((appearance(patterns.at(0), glass) == Content(Bitmap(glass.rows, glass.columns, false))));
            BOOST_TEST((appearance(patterns.at(1), glass) == Content(Bitmap(glass.rows, glass.columns, true))));
        }
    }
}

BOOST_AUTO_TEST_CASE(neighbouring_lines_of_dot_glass_are_driven_apart_in_one_more_frame) {
    for (const char* name : {"JHB12864C", "JHB2004F", "GB082B"}) {
        const Module module = load_module(name);
        const Geometry& glass = module.geometry;
        const std::vector<Pattern> patterns = test_patterns(module, Plan::quick);
        std::set<std::pair<int, int>> neighbours[2];
        std::set<std::pair<int, int>> apart[2];
        const auto note = [&](int axis, std::pair<int, int> lines, Element a, Element b) {
            neighbours[axis].insert(lines);
            if (history_of(a, patterns) != history_of(b, patterns)) {
                apart[axis].insert(lines);
            }
        };
        for (int row = 0; row < glass.rows; ++row) {
            for (int column = 0; column < glass.columns; ++column) {
                const Element here{row, column};
                if (const Element below{row + 1, column}; glass.contains(below)) {
                    note(0, {glass.common_of(here), glass.common_of(below)}, here, below);
                }
                if (const Element beside{row, column + 1}; glass.contains(beside)) {
                    note(1, {glass.segment_line_of(here), glass.segment_line_of(beside)}, here, beside);
                }
            }
        }
        BOOST_TEST(std::ssize(neighbours[0]) >= glass.commons - 1);
        BOOST_TEST((apart[0] == neighbours[0] && apart[1] == neighbours[1]), name);
        BOOST_TEST(std::ranges::count(patterns, Check::elements, &Pattern::check) == 3);
    }
}

BOOST_AUTO_TEST_CASE(any_two_lines_of_segment_glass_are_driven_apart_wherever_they_are_wired) {
    for (const char* name : {"JHB7021A", "JHB7036A"}) {
        const std::vector<Pattern> patterns = test_patterns(load_module(name), Plan::quick);
        for (int common = 0; common < 4; ++common) {
            std::set<unsigned> histories;
            for (int line = 0; line < 40; ++line) {
                histories.insert(history_of({common, line}, patterns));
            }
            BOOST_TEST(histories.size() == 40U);
        }
        for (int line = 0; line < 40; ++line) {
            std::set<unsigned> histories;
            for (int common = 0; common < 4; ++common) {
                histories.insert(history_of({common, line}, patterns));
            }
            BOOST_TEST(histories.size() == 4U);
        }
        // Five frames could tell only 32 lines apart.
        BOOST_TEST(std::ranges::count(patterns, Check::elements, &Pattern::check) == 2 + 6);
    }
}

BOOST_AUTO_TEST_CASE(teaching_gives_every_ram_bit_its_own_code) {
    const std::vector<Pattern> patterns = teaching_patterns(load_module("JHB7036A"));
    std::set<unsigned> histories;
    for (int bit = 0; bit < 160; ++bit) {
        histories.insert(history_of({bit / 40, bit % 40}, patterns));
    }
    BOOST_TEST(histories.size() == 160U);
}

BOOST_AUTO_TEST_CASE(the_full_plan_shows_every_rom_character) {
    for (const auto& [name, characters] : {std::pair("GB082B", 240U), std::pair("JHB2004F", 240U + 256U)}) {
        std::set<int> shown;
        for (const Pattern& pattern : test_patterns(load_module(name), Plan::full)) {
            const auto* const text = std::get_if<RomText>(&pattern.content);
            for (std::size_t line = 0; text != nullptr && line < text->lines.size(); ++line) {
                for (const std::uint8_t code : text->lines[line]) {
                    shown.insert(text->page * 256 + code);
                }
            }
        }
        BOOST_TEST(shown.size() == characters);
        BOOST_TEST(*shown.begin() == 0x10);
    }
}

BOOST_AUTO_TEST_CASE(the_full_plan_tries_each_function_that_the_controller_has) {
    using enum Check;
    const auto checks_of = [](const char* name) {
        std::set<Check> checks;
        for (const Pattern& pattern : test_patterns(load_module(name), Plan::full)) {
            checks.insert(pattern.check);
        }
        return checks;
    };
    BOOST_TEST((checks_of("JHB7021A") == std::set{elements, display_off, blink}));
    BOOST_TEST((checks_of("JHB12864C") == std::set{elements, display_off, start_line}));
    BOOST_TEST((checks_of("JHB2004F") == std::set{elements, display_off, rom, cgram, cursor}));
    BOOST_TEST((checks_of("GB082B") == std::set{elements, display_off, rom, cgram, cursor, blink, four_bit}));
}

BOOST_AUTO_TEST_CASE(text_that_the_module_cannot_show_is_refused) {
    const Module module = load_module("GB082B");
    BOOST_TEST(std::get<RomText>(text_pattern(module, "12345678|a").content).lines.at(1).at(1) == ' ');
    for (const char* text : {"123456789", "a|b|c", "样品"}) {
        BOOST_CHECK_THROW(text_pattern(module, text), common::InputError);
    }
    BOOST_CHECK_THROW(text_pattern(load_module("JHB7021A"), "a"), common::InputError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::modules
