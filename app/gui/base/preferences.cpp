#include "app/gui/base/preferences.hpp"

#include <QDir>
#include <QKeySequence>
#include <QLocale>
#include <QSettings>

#include "common/message/say.hpp"
#include "common/paths.hpp"

namespace lcdqa::app::gui {

std::filesystem::path preferences_file() {
    return common::user_config_folder() / "station.ini";
}

Preferences load_preferences() {
    const QSettings file(qt(preferences_file().string()), QSettings::IniFormat);
    const auto text = [&file](const char* key, const QString& fallback = {}) {
        return utf8(file.value(key, fallback).toString());
    };
    Preferences read;
    const bool chinese_desktop = QLocale::system().language() == QLocale::Chinese;
    read.language = text("language", chinese_desktop ? "zh" : "en") == "zh" ? Language::chinese : Language::english;
    read.full_screen = file.value("full_screen", read.full_screen).toBool();
    read.sound = file.value("sound", read.sound).toBool();
    read.camera = file.value("camera", read.camera).toBool();
    for (const int key : foot_switch_keys) {
        if (QKeySequence(key) == QKeySequence(qt(text("foot_switch")))) {
            read.foot_switch = key;
        }
    }
    read.plan = common::find_named<modules::Plan>(text("plan")).value_or(read.plan);
    read.number_units = file.value("number_units", read.number_units).toBool();
    read.bench = text("bench");
    read.module = text("module");
    read.lot = text("lot");
    read.user = text("user");
    read.output_folder = text("output_folder", QDir::home().filePath("lcdqa-reports"));
    return read;
}

void save_preferences(const Preferences& preferences) {
    QSettings file(qt(preferences_file().string()), QSettings::IniFormat);
    file.setValue("format", 1);
    file.setValue("language", preferences.language == Language::chinese ? "zh" : "en");
    file.setValue("full_screen", preferences.full_screen);
    file.setValue("sound", preferences.sound);
    file.setValue("camera", preferences.camera);
    file.setValue("foot_switch", QKeySequence(preferences.foot_switch).toString());
    file.setValue("plan", qt(common::name_of(preferences.plan)));
    file.setValue("number_units", preferences.number_units);
    file.setValue("bench", qt(preferences.bench));
    file.setValue("module", qt(preferences.module));
    file.setValue("lot", qt(preferences.lot));
    file.setValue("user", qt(preferences.user));
    file.setValue("output_folder", qt(preferences.output_folder));
    file.sync();
    if (file.status() == QSettings::AccessError) {
        throw common::InputError(say<"{}: cannot be written", "{}：无法写入">(preferences_file().string()));
    }
}

}  // namespace lcdqa::app::gui
