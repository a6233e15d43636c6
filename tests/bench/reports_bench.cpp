// The time of a 500-unit lot report, and the memory of exporting 100,000 units in each format.
// Usage: bench_reports [UNITS_TO_EXPORT]

#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>

#include <fmt/core.h>

#include "modules/file/module_file.hpp"
#include "reports/export.hpp"
#include "tests/reports/made_up_results.hpp"
#include "tests/support/support.hpp"

namespace {

using namespace lcdqa;

constexpr int report_units = 500;
constexpr double report_target_seconds = 3;
constexpr double export_target_megabytes = 200;

void store_lot(db::Database& database, const std::string& lot, int units) {
    const modules::Module module = modules::load_module("JHB12864C");
    constexpr int batch = 1000;
    for (int first = 0; first < units; first += batch) {
        database.write([&] {
            for (int unit = first; unit < std::min(first + batch, units); ++unit) {
                const testing::Flaw flaw = unit % 20 == 7 ? testing::Flaw::spot : testing::Flaw::none;
                db::save_result(database,
                                testing::made_up_result(module, fmt::format("{}-{:06}", lot, unit), lot, unit, flaw));
            }
        });
    }
    // Last, so that the lot is not decided afresh after every unit.
    testing::plan_made_up_lot(database, module, lot, units);
}

struct Cost {
    double seconds = 0;
    double megabytes = 0;  ///< At the peak.
};

/// Of the whole program, from its start to its exit.
Cost cost_of_lcdqa(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), std::filesystem::read_symlink("/proc/self/exe").replace_filename("lcdqa"));
    std::vector<char*> words;
    words.reserve(arguments.size() + 1);
    for (std::string& argument : arguments) {
        words.push_back(argument.data());
    }
    words.push_back(nullptr);
    std::fflush(stdout);
    const auto start = std::chrono::steady_clock::now();
    pid_t child = 0;
    int status = 0;
    rusage usage{};
    if (posix_spawn(&child, words[0], nullptr, nullptr, words.data(), environ) != 0 ||
        wait4(child, &status, 0, &usage) != child || status != 0) {
        throw std::runtime_error("lcdqa " + arguments[1] + " failed");
    }
    return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
            static_cast<double>(usage.ru_maxrss) * 1024 / 1e6};
}

bool meets_targets(int export_units) {
    const testing::TempFolder folder;
    db::Database database(folder / "records.db");
    store_lot(database, "R", report_units);
    const Cost report =
        cost_of_lcdqa({"report", "lot", "--lot", "R", "--out", folder / "lot.pdf", "--db", database.file()});
    fmt::print("lot report of {} units: {:.2f} s (target: under {} s)\n", report_units, report.seconds,
               report_target_seconds);
    bool met = report.seconds < report_target_seconds;

    store_lot(database, "E", export_units);
    for (const auto& format : names(reports::ExportFormat{})) {
        const std::string extension = reports::usual_extension(format.value);
        const std::filesystem::path out = folder / ("export" + (extension.empty() ? ".jsonl" : extension));
        const Cost cost = cost_of_lcdqa(
            {"export", "--lot", "E", "--format", std::string(format.name), "--out", out, "--db", database.file()});
        fmt::print("{} export of {} units: {:.0f} MB at the peak (target: under {} MB), {:.1f} s\n", format.name,
                   export_units, cost.megabytes, export_target_megabytes, cost.seconds);
        met = met && cost.megabytes < export_target_megabytes;
        std::filesystem::remove(out);
    }
    return met;
}

}  // namespace

int main(int count, char** values) {
    try {
        return meets_targets(count > 1 ? std::stoi(values[1]) : 100'000) ? 0 : 1;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}
