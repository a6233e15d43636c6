#include <QHash>

#include "app/gui/words/words.hpp"
#include "app/station/sequence/step_names.hpp"

namespace lcdqa::app::gui {

QString step_title(std::string_view name) {
    const QHash<QString, QString> titles{
        {step::power, Text::tr("Power on")},
        {step::initialise, Text::tr("Initialise")},
        {step::ram, Text::tr("Display memory")},
        {step::electrical, Text::tr("Electrical")},
        {step::stuck_keys, Text::tr("Stuck keys")},
        {step::patterns, Text::tr("Patterns")},
        {step::supply_margin, Text::tr("Supply margin")},
        {step::key_presses, Text::tr("Key presses")},
        {step::grading, Text::tr("Grading")},
        {step::visual, Text::tr("By eye")},
        {"panel", Text::tr("Display found")},
        {"elements", Text::tr("Dots and segments")},
        {"rom", Text::tr("Character set")},
        {"cgram", Text::tr("User characters")},
        {"display-off", Text::tr("Display off")},
        {"cursor", Text::tr("Cursor")},
        {"blink", Text::tr("Blink")},
        {"start-line", Text::tr("Start line")},
        {"four-bit", Text::tr("4-bit bus")},
        {"marks", Text::tr("Spots and lines")},
    };
    return titles.value(qt(name), qt(name));
}

QString measurement_title(std::string_view name) {
    const QHash<QString, QString> titles{
        {"supply_voltage", Text::tr("Supply voltage")},
        {"supply_current", Text::tr("Supply current")},
        {"supply_current_at_least", Text::tr("Current, low supply")},
        {"supply_current_at_greatest", Text::tr("Current, high supply")},
        {"backlight_voltage", Text::tr("Backlight voltage")},
        {"backlight_current", Text::tr("Backlight current")},
        {"lcd_voltage", Text::tr("LCD voltage")},
        {"contrast_ratio", Text::tr("Contrast")},
        {"element_evenness", Text::tr("Evenness")},
        {"rise_time", Text::tr("Rise time")},
        {"fall_time", Text::tr("Fall time")},
        {"backlight_uniformity", Text::tr("Backlight uniformity")},
        {"backlight_flicker", Text::tr("Backlight flicker")},
        {"backlight_colour_shift", Text::tr("Colour shift")},
    };
    return titles.value(qt(name), qt(name));
}

}  // namespace lcdqa::app::gui
