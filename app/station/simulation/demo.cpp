#include "app/station/simulation/demo.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "app/station/lots/opening.hpp"
#include "app/station/lots/reporting.hpp"
#include "app/station/rig.hpp"
#include "app/station/sequence/live_camera.hpp"
#include "common/files.hpp"
#include "db/units/checklists.hpp"
#include "fixtures/virtual/faults.hpp"

namespace lcdqa::app {
namespace {

constexpr int demo_samples = 2;
constexpr int demo_lot_size = 3;

/// A good unit, then two kinds of fault that differ from one module to the next.
std::vector<std::string> demo_lot_faults(const modules::Module& module, std::size_t turn) {
    static constexpr std::array kinds{"missing",    "spot",      "open-com", "mura",     "stuck-on",
                                      "faint-line", "short-seg", "dead",     "open-seg", "idd"};
    const std::vector<fixtures::virtual_bench::FaultHelp> catalogue = fixtures::virtual_bench::fault_catalogue(module);
    std::vector<std::string> faults{""};
    for (std::size_t next = 2 * turn; std::ssize(faults) < demo_lot_size; ++next) {
        const auto help =
            std::ranges::find(catalogue, kinds.at(next % kinds.size()), &fixtures::virtual_bench::FaultHelp::name);
        if (help != catalogue.end()) {
            faults.push_back(help->example);
        }
    }
    return faults;
}

class DemoRun {
public:
    DemoRun(const DemoRequest& request, const DemoFiles& files)
        : request_(request), files_(files), database_(files.database) {}

    void show_module(const std::string& name, std::size_t turn) {
        Station station({.module = name, .bench = virtual_bench_name});
        int run = 1;
        while (db::find_lot(database_, fmt::format("{}-SAMPLES-{}", station.module().name, run))) {
            ++run;
        }
        const std::string samples = fmt::format("{}-SAMPLES-{}", station.module().name, run);
        const std::string lot = fmt::format("{}-LOT-{}", station.module().name, run);
        for (int sample = 0; sample < demo_samples; ++sample) {
            test(station, samples, run, "");
        }
        write_report(db::ReportKind::approval, samples);

        open_lot(database_, station.module(), true, {.name = lot, .size = demo_lot_size, .who = request_.who});
        db::waive_checklist(database_, lot, {request_.who, "a simulated unit has nothing to look over"});
        for (const std::string& fault : demo_lot_faults(station.module(), turn)) {
            test(station, lot, run, fault);
        }
        write_report(db::ReportKind::lot, lot);
    }

private:
    void test(Station& station, const std::string& lot, int run, const std::string& fault) {
        TestRequest request{.serial = fmt::format("D{}-{:03}", run, ++units_),
                            .lot = lot,
                            .operator_name = request_.who,
                            .virtual_unit = {.seed = static_cast<std::uint32_t>(units_)},
                            .stop = request_.stop};
        if (!fault.empty()) {
            request.virtual_unit.faults.push_back(fault);
        }
        const DemoUnit unit{fault, station.test(request, database_)};
        check_stop(request_.stop);
        const auto overview = std::ranges::find(unit.result.pictures, "overview", &inspection::Picture::name);
        if (overview != unit.result.pictures.end()) {
            const std::string name = common::safe_file_name(unit.result.module + "-" + request.serial);
            common::write_file(files_.images / (name + ".jpg"), overview->bytes);
        }
        request_.progress(unit, static_cast<int>(request_.modules.size()) * (demo_samples + demo_lot_size));
    }

    void write_report(db::ReportKind kind, const std::string& lot) {
        write_lot_report(database_, kind, lot, request_.who, files_.reports / (common::safe_file_name(lot) + ".pdf"));
    }

    const DemoRequest& request_;
    const DemoFiles& files_;
    db::Database database_;
    int units_ = 0;
};

}  // namespace

DemoFiles run_demo(const DemoRequest& request) {
    const std::filesystem::path folder = std::filesystem::absolute(request.folder).lexically_normal();
    DemoFiles files{folder / "demo.db", folder / "images", folder / "reports"};
    common::make_folder(files.images);
    common::make_folder(files.reports);
    DemoRun run(request, files);
    for (std::size_t turn = 0; turn < request.modules.size(); ++turn) {
        run.show_module(request.modules[turn], turn);
    }
    return files;
}

}  // namespace lcdqa::app
