#pragma once

#include <QTemporaryDir>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "app/gui/shell/window.hpp"
#include "db/database.hpp"

namespace lcdqa::fixtures::virtual_bench {
class VirtualBench;
}

namespace lcdqa::testing {

inline constexpr const char* usual_pin = "2580";

/// The real window on the virtual bench, with settings and records of its own, worked by the keyboard alone.
/// Keys go in where the window system's would. A wait that does not end, or a missing widget, throws.
class WindowDriver {
public:
    enum class Judge { camera, eye };

    explicit WindowDriver(Judge judge = Judge::camera);
    ~WindowDriver();

    /// Starts the program, or starts it again with what it remembered.
    void start();
    /// Starts it as someone who has an account already.
    void start_as(const std::string& name, app::Role role);
    void change_user(const std::string& name);

    /// Each returns once the program has nothing left to do, or is waiting for the operator to answer.
    void press(int key, Qt::KeyboardModifiers modifiers = {});
    void type(const QString& text);
    void scan(const QString& text);
    /// Returns at once.
    void tap(int key, Qt::KeyboardModifiers modifiers = {});

    void tab_to(const char* name);
    void fill_in(const char* name, const QString& text);
    /// Steps through a list to the option with this value.
    void pick(const char* name, const std::string& value);
    void open_section(int screen_key, int section);
    void open_lot(const QString& name, const std::string& module, int size);
    /// From the banner's menu, by how the fault's name begins. Empty for a good unit.
    void choose_fault(const std::string& fault);
    /// Answers yes until the test ends.
    void pass_every_pattern();

    void settle();
    void wait_until(const std::function<bool()>& done);

    /// Null unless it can be seen.
    QWidget* shown(const char* name) const;
    QWidget& widget(const char* name) const;
    /// All that a widget says. A table gives a line for each row, with | between cells.
    std::string text(const char* name) const;
    std::string verdict() const;
    std::string focus() const;

    app::gui::Window& window() { return *window_; }
    /// Only between jobs, or while the operator is being asked.
    const fixtures::virtual_bench::VirtualBench& bench() const { return *bench_; }
    db::Database records() const { return db::Database(folder() / "records.db"); }
    std::filesystem::path folder() const { return folder_.path().toStdString(); }

private:
    QTemporaryDir folder_;
    fixtures::virtual_bench::VirtualBench* bench_ = nullptr;
    std::unique_ptr<app::gui::Window> window_;
};

QStringList texts_of(const QWidget& widget);

}  // namespace lcdqa::testing
