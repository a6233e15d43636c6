#include "inspection/vision/elements/elements.hpp"

#include <algorithm>
#include <map>
#include <random>

#include <boost/test/unit_test.hpp>

#include "common/text/text.hpp"
#include "modules/file/module_file.hpp"
#include "modules/test_plan.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::inspection::elements_test {

/// A record keeps only the English, which must lead back to the same Chinese.
void check_readable_in_chinese(const common::Message& message) {
    const common::Message stored(message.english());
    BOOST_TEST(stored.translatable(), message);
    BOOST_TEST(stored.in(common::Language::chinese) == message.in(common::Language::chinese));
}

using modules::Bitmap;
using modules::Element;

/// How far an element is really driven while a picture is being sent.
using Behaviour = std::function<double(const Bitmap& sent, Element element)>;

double obedient(const Bitmap& sent, Element element) {
    return sent.at(element) ? 1 : 0;
}

Behaviour held_at(double level, const std::function<bool(Element)>& affected) {
    return [=](const Bitmap& sent, Element element) { return affected(element) ? level : obedient(sent, element); };
}

GlyphRows made_up_glyph(int page, std::uint8_t code) {
    std::minstd_rand random(1 + code + 256 * page);
    GlyphRows rows{};
    std::generate_n(rows.begin(), 7, [&] { return static_cast<std::uint8_t>(random() / 97 % 32); });
    return rows;
}

/// The levels of a panel under an uneven backlight, with noise.
struct Panel {
    explicit Panel(const std::string& name) {
        static std::map<std::string, modules::Module> loaded;
        module = loaded.contains(name) ? loaded[name] : loaded[name] = modules::load_module(name);
    }

    bool wired(Element element) const {
        return module.geometry.segment_line_of(element) < module.geometry.segment_lines;
    }

    Bitmap picture(const modules::Content& content) const {
        if (const auto* bitmap = std::get_if<Bitmap>(&content)) {
            return *bitmap;
        }
        const auto& text = std::get<modules::RomText>(content);
        Bitmap dots(module.geometry.rows, module.geometry.columns);
        for (Element dot; dot.row < dots.rows(); ++dot.row) {
            for (dot.column = 0; dot.column < dots.columns(); ++dot.column) {
                const GlyphRows glyph = rom(text.page, text.lines[dot.row / 8][dot.column / 5]);
                dots.set(dot, (glyph[dot.row % 8] & (16U >> (dot.column % 5))) != 0);
            }
        }
        return dots;
    }

    ElementFindings findings(const Behaviour& behaviour = obedient) const {
        const modules::Geometry& glass = module.geometry;
        const bool positive = module.optical.polarity == modules::Polarity::positive;
        ElementReadings evidence{.present = {glass.rows, glass.columns}, .glyphs = made_up_glyph};
        std::minstd_rand random(1);
        std::uniform_real_distribution noise(-0.004, 0.004);
        std::vector<double> crystal(glass.rows * glass.columns);
        for (modules::Pattern& pattern : modules::test_patterns(module, plan)) {
            FrameLevels frame{pattern.name, modules::appearance(pattern, glass), pattern.check};
            pattern.display_on = pattern.display_on || !switches_off;
            const Bitmap sent = picture(modules::appearance(pattern, glass));
            for (Element element; element.row < glass.rows; ++element.row) {
                for (element.column = 0; element.column < glass.columns; ++element.column) {
                    double& level = crystal[frame.light.size()];
                    level = std::lerp(behaviour(sent, element), level, evidence.frames.size() < 2 ? 0 : lag);
                    const double backlight = 0.8 - 0.25 * element.column / glass.columns;
                    const double clear = 0.1 + 0.9 * (positive ? 1 - level : level);
                    frame.light.push_back(static_cast<float>(backlight * clear + noise(random)));
                    evidence.present.set(element, wired(element));
                }
            }
            evidence.frames.push_back(std::move(frame));
        }
        ElementFindings found = find_element_defects(evidence, module, {});
        for (const Defect& defect : found.defects) {
            check_readable_in_chinese(defect.detail);
            check_readable_in_chinese(defect.limit);
        }
        for (const Step& step : found.steps) {
            check_readable_in_chinese(step.note);
        }
        return found;
    }

    /// Each defect as "kind/cause/elements".
    std::string diagnosis(const Behaviour& behaviour = obedient) const {
        std::vector<std::string> parts;
        for (const Defect& defect : findings(behaviour).defects) {
            parts.push_back(common::name_of(defect.kind) + "/" + common::name_of(defect.cause) + "/" +
                            std::to_string(defect.elements.size()));
        }
        return common::join(parts, " ");
    }

    modules::Module module;
    modules::Plan plan = modules::Plan::quick;
    std::function<GlyphRows(int, std::uint8_t)> rom = made_up_glyph;
    double lag = 0;  ///< The share of the pattern before that is still showing.
    bool switches_off = true;
};

const std::vector<std::string> all_modules{"JHB7021A", "JHB7036A", "JHB2004F", "JHB12864C", "GB082B"};

BOOST_AUTO_TEST_SUITE(element_defects)

BOOST_AUTO_TEST_CASE(a_good_panel_has_no_faults_even_before_it_has_quite_settled) {
    for (const std::string& name : all_modules) {
        Panel panel(name);
        panel.plan = modules::Plan::full;
        panel.lag = 0.2;
        BOOST_TEST(panel.diagnosis() == "", name);
    }
}

BOOST_AUTO_TEST_CASE(a_detail_says_where_the_defect_is_in_both_languages) {
    const Panel panel("JHB12864C");
    const auto detail_of_rows = [&panel](int first, int last) {
        const auto dead = [=](Element element) { return element.row >= first && element.row <= last; };
        return panel.findings(held_at(0, dead)).defects.at(0).detail;
    };
    BOOST_TEST(detail_of_rows(3, 3) == "128 dots on common 3 never on");
    BOOST_TEST(detail_of_rows(3, 4) == "256 dots on commons 3 and 4 never on");
    BOOST_TEST(detail_of_rows(3, 5) == "384 dots on commons 3 to 5 never on");
    BOOST_TEST(detail_of_rows(3, 5).in(common::Language::chinese) == "COM 线 3 至 5 上的 384 个点始终不显示");
}

BOOST_AUTO_TEST_CASE(one_dead_element_is_reported_once_where_it_is) {
    for (const std::string& name : all_modules) {
        const Panel panel(name);
        const Element dead{2, 7};
        const auto there = [dead](Element element) { return element == dead; };
        BOOST_TEST(panel.diagnosis(held_at(1, there)) == "stuck-on/unknown/1", name);
        const ElementFindings missing = panel.findings(held_at(0, there));
        BOOST_TEST_REQUIRE(missing.defects.size() == 1U, name);
        BOOST_TEST(common::name_of(missing.defects[0].kind) == "missing");
        BOOST_TEST((missing.defects[0].elements == std::vector{dead}));
        BOOST_TEST(missing.faulty.count() == 1);
    }
}

BOOST_AUTO_TEST_CASE(swing_is_missing_under_a_quarter_and_weak_under_three_quarters) {
    const auto with_swing = [panel = Panel("GB082B")](double swing) -> std::string {
        const std::vector<Defect> defects =
            panel
                .findings([swing](const Bitmap& sent, Element element) {
                    return obedient(sent, element) * (element == Element{5, 19} ? swing : 1);
                })
                .defects;
        return defects.empty() ? "" : common::name_of(defects[0].kind) + " " + common::name_of(defects[0].outcome);
    };
    BOOST_TEST(with_swing(0.22) == "missing fail");
    BOOST_TEST(with_swing(0.28) == "weak fail");
    BOOST_TEST(with_swing(0.68) == "weak fail");
    BOOST_TEST(with_swing(0.75) == "weak review");
    BOOST_TEST(with_swing(0.82) == "");
}

BOOST_AUTO_TEST_CASE(whole_lines_and_chips_are_named_as_the_cause) {
    const Panel graphic("JHB12864C");
    BOOST_TEST(graphic.diagnosis(held_at(0, [](Element e) { return e.row == 9; })) == "missing/open-common/128");
    BOOST_TEST(graphic.diagnosis(held_at(0, [](Element e) { return e.column == 0; })) ==
               "missing/open-segment-line/64");
    BOOST_TEST(graphic.diagnosis(held_at(0, [](Element e) { return e.column >= 64; })) ==
               "missing/dead-controller/4096");
    BOOST_TEST(graphic.diagnosis(held_at(1, [](Element e) { return e.row % 8 == 3; })) == "stuck-on/data-line/1024");
    // Lines 1 and 3 share their commons.
    BOOST_TEST(Panel("JHB2004F").diagnosis(held_at(0, [](Element e) { return e.row % 16 == 2; })) ==
               "missing/open-common/200");
}

BOOST_AUTO_TEST_CASE(a_bridge_is_found_whichever_drive_wins) {
    for (const std::string& name : all_modules) {
        for (const double winner : {0.0, 0.5, 1.0}) {
            const Panel panel(name);
            const int commons = panel.module.geometry.commons;
            const auto bridged = [&](const Bitmap& sent, Element e) {
                const bool fought = e.row < commons && (e.column == 11 || e.column == 12) &&
                                    sent.at({e.row, 11}) != sent.at({e.row, 12});
                return fought ? winner : obedient(sent, e);
            };
            BOOST_TEST(panel.diagnosis(bridged) == "short/shorted-segment-lines/" + std::to_string(2 * commons),
                       name << " at " << winner);
        }
    }
    const auto commons = [](const Bitmap& sent, Element e) {
        return e.row / 2 == 10 ? double(sent.at({20, e.column}) || sent.at({21, e.column})) : obedient(sent, e);
    };
    BOOST_TEST(Panel("JHB12864C").diagnosis(commons) == "short/shorted-commons/256");
}

BOOST_AUTO_TEST_CASE(a_wrong_picture_is_one_fault) {
    const Panel panel("JHB12864C");
    BOOST_TEST(panel.diagnosis([](const Bitmap&, Element) { return 0; }) == "no-display/unknown/0");
    BOOST_TEST(panel.diagnosis([](const Bitmap& sent, Element e) { return 1 - obedient(sent, e); }) ==
               "wrong-type/unknown/0");
    BOOST_TEST(panel.diagnosis([](const Bitmap& sent, Element e) {
        return obedient(sent, {e.row, (e.column + 64) % 128});
    }) == "swapped-halves/unknown/0");
}

BOOST_AUTO_TEST_CASE(a_wrong_glyph_is_named_by_its_code) {
    Panel panel("GB082B");
    panel.plan = modules::Plan::full;
    panel.rom = [](int page, std::uint8_t code) {
        GlyphRows glyph = made_up_glyph(page, code);
        glyph[3] = static_cast<std::uint8_t>(glyph[3] ^ (page == 0 && code == 0x51 ? 4U : 0U));
        return glyph;
    };
    BOOST_TEST(panel.diagnosis() == "wrong-glyph/unknown/1");
    BOOST_TEST(testing::contains(panel.findings().defects.at(0).detail, "0x51"));

    panel.rom = [](int page, std::uint8_t code) {
        return made_up_glyph(page, static_cast<std::uint8_t>(code | 0x20U));
    };
    BOOST_TEST(testing::contains(panel.findings().defects.at(0).detail, "bit 5"));
}

BOOST_AUTO_TEST_CASE(a_display_that_stays_on_is_a_malfunction) {
    Panel panel("JHB12864C");
    panel.plan = modules::Plan::full;
    panel.switches_off = false;
    BOOST_TEST(testing::contains(panel.findings().defects.at(0).detail, "does not switch off"));
}

BOOST_AUTO_TEST_CASE(all_off_and_all_on_are_required) {
    BOOST_CHECK_THROW(find_element_defects({}, Panel("GB082B").module, {}), common::InputError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::inspection::elements_test
