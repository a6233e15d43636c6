#include "tests/app/gui/window_driver.hpp"

#include <QtTest/qtestkeyboard.h>

#include <QApplication>
#include <QHeaderView>
#include <QTableView>
#include <stdexcept>

#include "fixtures/virtual/virtual_bench.hpp"

namespace lcdqa::testing {
namespace {

namespace gui = app::gui;

void start_application() {
    static int count = 1;
    static char name[] = "lcdqa-station";
    static char* arguments[] = {name, nullptr};
    if (QApplication::instance() == nullptr) {
        // It stays until the process ends: Qt cannot be taken down among static destructors.
        new QApplication(count, arguments);
        QApplication::setQuitOnLastWindowClosed(false);
        gui::apply_theme(gui::design_size);
    }
}

void step_until(const std::function<bool()>& there, const std::function<void()>& step, const std::string& goal) {
    constexpr int most_steps = 60;
    for (int steps = 0; !there(); ++steps) {
        if (steps == most_steps) {
            throw std::runtime_error("the keyboard cannot reach " + goal);
        }
        step();
    }
}

QStringList rows_of(const QAbstractItemModel& model) {
    QStringList rows;
    for (int row = 0; row < model.rowCount(); ++row) {
        QStringList cells;
        for (int column = 0; column < model.columnCount(); ++column) {
            cells << model.index(row, column).data().toString();
        }
        rows << cells.join('|');
    }
    return rows;
}

}  // namespace

QStringList texts_of(const QWidget& widget) {
    if (const auto* table = qobject_cast<const QTableView*>(&widget)) {
        return rows_of(*table->model());
    }
    QStringList texts{widget.accessibleName(), widget.accessibleDescription(), widget.property("text").toString(),
                      widget.property("currentText").toString()};
    texts.removeAll(QString());
    return texts;
}

WindowDriver::WindowDriver(Judge judge) {
    qputenv("XDG_CONFIG_HOME", (folder() / "config").c_str());
    qputenv("XDG_DATA_HOME", (folder() / "data").c_str());
    start_application();
    gui::save_preferences({.sound = false,
                           .camera = judge == Judge::camera,
                           .plan = modules::Plan::quick,
                           .bench = gui::virtual_bench,
                           .output_folder = folder() / "out"});
}

WindowDriver::~WindowDriver() = default;

void WindowDriver::start() {
    window_.reset();
    gui::Launch launch{.database = folder() / "records.db"};
    launch.open_bench = [this] {
        auto opened = std::make_unique<fixtures::virtual_bench::VirtualBench>();
        bench_ = opened.get();
        return opened;
    };
    window_ = std::make_unique<gui::Window>(launch, gui::load_preferences());
    window_->resize(gui::design_size);
    window_->show();
    window_->activateWindow();
    wait_until([this] { return window_->isActiveWindow(); });
    settle();
}

void WindowDriver::start_as(const std::string& name, app::Role role) {
    app::Accounts accounts(app::default_accounts_file());
    if (role != app::Role::engineer) {
        accounts.add({"Eng", app::Role::engineer}, usual_pin);
    }
    accounts.add({name, role}, usual_pin);
    start();
    change_user(name);
}

void WindowDriver::change_user(const std::string& name) {
    if (window_->context().user) {
        press(Qt::Key_F10);
    }
    pick("sign-in-name", name);
    tab_to("sign-in-pin");
    scan(usual_pin);
}

void WindowDriver::tap(int key, Qt::KeyboardModifiers modifiers) {
    QTest::keyClick(window_->windowHandle(), static_cast<Qt::Key>(key), modifiers);
}

void WindowDriver::press(int key, Qt::KeyboardModifiers modifiers) {
    tap(key, modifiers);
    settle();
}

void WindowDriver::type(const QString& text) {
    for (const QChar letter : text) {
        QTest::sendKeyEvent(QTest::Click, window_->windowHandle(), static_cast<Qt::Key>(letter.toUpper().unicode()),
                            QString(letter), {});
    }
}

void WindowDriver::scan(const QString& text) {
    type(text);
    press(Qt::Key_Return);
}

void WindowDriver::tab_to(const char* name) {
    step_until([&] { return focus() == name; }, [this] { tap(Qt::Key_Tab); }, name);
}

void WindowDriver::fill_in(const char* name, const QString& text) {
    tab_to(name);
    tap(Qt::Key_A, Qt::ControlModifier);
    tap(Qt::Key_Backspace);
    type(text);
}

void WindowDriver::pick(const char* name, const std::string& value) {
    tab_to(name);
    const auto* list = qobject_cast<QComboBox*>(&widget(name));
    const int wanted = list->findData(gui::qt(value));
    step_until([&] { return list->currentIndex() == wanted; },
               [&] { tap(list->currentIndex() < wanted ? Qt::Key_Down : Qt::Key_Up); }, value);
    settle();
}

void WindowDriver::open_section(int screen_key, int section) {
    press(screen_key);
    press(Qt::Key_0 + section, Qt::ControlModifier);
}

void WindowDriver::open_lot(const QString& name, const std::string& module, int size) {
    scan(name);
    pick("lot-module", module);
    fill_in("lot-size", QString::number(size));
    press(Qt::Key_Return);
}

void WindowDriver::choose_fault(const std::string& fault) {
    const std::string& chosen = window_->context().virtual_fault;
    step_until([&] { return fault.empty() ? chosen.empty() : chosen.starts_with(fault); },
               [this] { tap(Qt::Key_Down, Qt::ControlModifier); }, fault);
}

void WindowDriver::pass_every_pattern() {
    step_until([this] { return !window_->line().unit().running; }, [this] { press(Qt::Key_F12); },
               "the end of the test");
}

void WindowDriver::settle() {
    const gui::Context& context = window_->context();
    const auto quiet = [&] {
        const gui::UnitInHand& unit = window_->line().unit();
        return context.idle() ||
               ((unit.asks_pattern || unit.asks_wipe) && context.records.idle() && context.chores.idle());
    };
    // Laying out what has just come may ask for more, such as a picture of another size.
    do {
        wait_until(quiet);
        QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        QApplication::processEvents();
    } while (!quiet());
}

void WindowDriver::wait_until(const std::function<bool()>& done) {
    const QDeadlineTimer deadline(std::chrono::minutes(5));
    QTimer beat;
    beat.start(std::chrono::milliseconds(50));
    while (!done()) {
        if (deadline.hasExpired()) {
            throw std::runtime_error("the window never came to what was awaited");
        }
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

QWidget* WindowDriver::shown(const char* name) const {
    for (QWidget* found : window_->findChildren<QWidget*>(name)) {
        if (found->isVisible()) {
            return found;
        }
    }
    return nullptr;
}

QWidget& WindowDriver::widget(const char* name) const {
    if (QWidget* found = shown(name)) {
        return *found;
    }
    const QWidget* complaint = shown("complaint") != nullptr ? shown("complaint") : shown("notice");
    throw std::runtime_error(std::string(name) + " is not on the screen" +
                             (complaint != nullptr ? ": " + gui::utf8(texts_of(*complaint).join(' ')) : ""));
}

std::string WindowDriver::text(const char* name) const {
    return gui::utf8(texts_of(widget(name)).join('\n'));
}

std::string WindowDriver::verdict() const {
    return gui::utf8(widget("verdict").accessibleName());
}

std::string WindowDriver::focus() const {
    const QWidget* focused = QApplication::focusWidget();
    return focused != nullptr ? gui::utf8(focused->objectName()) : "";
}

}  // namespace lcdqa::testing
