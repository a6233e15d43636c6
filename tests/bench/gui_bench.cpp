// Tests units in a row through the real window, and watches its memory and its event loop.
// Usage: bench_gui [UNITS [MODULE]]

#include <fmt/core.h>
#include <malloc.h>
#include <sqlite3.h>
#include <unistd.h>

#include <QElapsedTimer>
#include <algorithm>
#include <cstdio>
#include <fstream>
#include <map>

#include "tests/app/gui/window_driver.hpp"

namespace {

using lcdqa::testing::WindowDriver;

constexpr double bytes_per_megabyte = 1e6;
constexpr double longest_allowed_stall_ms = 100;
constexpr double most_growth_mb = 1;

struct Memory {
    double allocated_mb = 0;
    double resident_mb = 0;
    double sqlite_mb = 0;  ///< Its caches are bounded.
};

Memory memory_now() {
    double pages = 0;
    double resident = 0;
    std::ifstream("/proc/self/statm") >> pages >> resident;
    const struct mallinfo2 heap = mallinfo2();
    return {static_cast<double>(heap.uordblks + heap.hblkhd) / bytes_per_megabyte,
            resident * getpagesize() / bytes_per_megabyte,
            static_cast<double>(sqlite3_memory_used()) / bytes_per_megabyte};
}

/// The longest gap between the beats of a timer that asks for one every 5 ms.
class StallMeter {
public:
    StallMeter() {
        QObject::connect(&beat_, &QTimer::timeout, &beat_,
                         [this] { longest_ms_ = std::max(longest_ms_, static_cast<double>(since_.restart())); });
        beat_.setTimerType(Qt::PreciseTimer);
        beat_.start(5);
        since_.start();
    }
    double longest_ms() const { return longest_ms_; }

private:
    QTimer beat_;
    QElapsedTimer since_;
    double longest_ms_ = 0;
};

int run_shift(int units, const std::string& module) {
    WindowDriver driver;
    driver.start_as("Eve", lcdqa::app::Role::engineer);
    driver.open_lot("SHIFT", module, std::max(units, 2));

    // Caches fill over the first tenth, and growth is counted from there.
    const int tenth = std::max(units / 10, 1);
    const StallMeter stalls;
    Memory warm;
    std::map<std::string, int> verdicts;
    for (int unit = 1; unit <= units; ++unit) {
        driver.choose_fault(unit % 10 == 1 ? "missing" : "");
        driver.scan(QString("U%1").arg(unit));
        ++verdicts[driver.verdict()];
        if (unit % tenth == 0) {
            const Memory now = memory_now();
            warm = unit == tenth ? now : warm;
            fmt::print("after {:5} units: {:6.1f} MB allocated ({:.1f} by SQLite), {:6.1f} MB resident\n", unit,
                       now.allocated_mb, now.sqlite_mb, now.resident_mb);
            std::fflush(stdout);
        }
    }

    const Memory last = memory_now();
    const double growth = last.allocated_mb - warm.allocated_mb;
    const int judged = verdicts["PASS"] + verdicts["FAIL"] + verdicts["REVIEW"];
    fmt::print("{}, simulated: {} of {} units judged ({} pass, {} fail, {} review)\n", module, judged, units,
               verdicts["PASS"], verdicts["FAIL"], verdicts["REVIEW"]);
    fmt::print(
        "growth since unit {}: {:+.1f} MB allocated, {:+.1f} MB resident (target: flat, under {} MB allocated)\n",
        tenth, growth, last.resident_mb - warm.resident_mb, most_growth_mb);
    fmt::print("longest stall of the event loop: {:.0f} ms (target: under {} ms)\n", stalls.longest_ms(),
               longest_allowed_stall_ms);
    return judged == units && growth < most_growth_mb && stalls.longest_ms() < longest_allowed_stall_ms ? 0 : 1;
}

}  // namespace

int main(int count, char** values) {
    try {
        if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
            qputenv("QT_QPA_PLATFORM", "offscreen");
        }
        return run_shift(count > 1 ? std::stoi(values[1]) : 1000, count > 2 ? values[2] : "JHB12864C");
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 2;
    }
}
