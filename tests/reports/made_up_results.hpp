#pragma once

#include <random>
#include <string>

#include "common/digest.hpp"
#include "db/lots/lots.hpp"
#include "db/results/store.hpp"
#include "inspection/criteria/judge.hpp"
#include "modules/module.hpp"

// Results shaped like the station's, for tests and benchmarks that need more than a bench could make in the time.
namespace lcdqa::testing {

enum class Flaw { none, high_current, spot, doubtful_spot, station_fault };

/// Units are tested a minute apart, from 08:00 on 1 March 2026 in China. `number` also seeds the values.
inline inspection::UnitResult made_up_result(const modules::Module& module, std::string serial, std::string lot,
                                             int number, Flaw flaw = Flaw::none) {
    using common::Millimetres;
    using inspection::Outcome;
    inspection::UnitResult result{.id = common::random_uuid(),
                                  .module = module.name,
                                  .serial = std::move(serial),
                                  .lot = std::move(lot),
                                  .plan = "full",
                                  .station = "line-1",
                                  .fixture = "reference",
                                  .operator_name = "Ann",
                                  .software_version = "1.0.0",
                                  .started = {1'772'323'200'000 + number * 60'000LL, 480},
                                  .cycle = {std::chrono::milliseconds(3400), std::chrono::milliseconds(3100), 6},
                                  .module_source = module.source};
    std::mt19937 random(number);
    std::normal_distribution<double> spread(1, 0.005);
    const auto measure = [&](const char* name, double usual, const char* unit, std::optional<double> min,
                             std::optional<double> max) {
        result.measurements.push_back(inspection::judged({name, usual * spread(random), unit, min, max}));
    };
    measure("supply_voltage", 5, "V", 4.5, 5.5);
    measure("supply_current", flaw == Flaw::high_current ? 25 : 12, "mA", 0.05, 20);
    measure("backlight_voltage", 5, "V", 4.8, 5.2);
    measure("backlight_current", 90, "mA", 45, 120);
    measure("contrast_ratio", 8, "", 3, std::nullopt);
    measure("rise_time", 150, "ms", std::nullopt, 250);
    measure("fall_time", 170, "ms", std::nullopt, 300);
    measure("backlight_uniformity", 88, "%", 70, std::nullopt);
    measure("backlight_flicker", 1, "%", std::nullopt, 5);
    result.measurements.push_back({.name = "lcd_voltage", .unit = "V", .note = "no pin carries it"});
    for (const char* step : {"power", "initialise", "ram", "electrical", "patterns", "supply-margin", "grading"}) {
        result.steps.push_back({step, Outcome::pass, std::chrono::milliseconds(400)});
    }
    if (flaw == Flaw::spot || flaw == Flaw::doubtful_spot) {
        std::uniform_real_distribution<double> share(0.05, 0.95);
        const modules::Size& area = module.geometry.viewing_area;
        const inspection::Extent size{Millimetres(0.4), Millimetres(0.02)};
        const modules::Point place{area.width * share(random), area.height * share(random)};
        result.defects.push_back(
            {.kind = inspection::DefectKind::spot,
             .item = 5,
             .defect_class = inspection::DefectClass::minor,
             .outcome = flaw == Flaw::spot ? Outcome::fail : Outcome::review,
             .mark = inspection::Mark{.position = place, .diameter = size, .length = size, .width = size},
             .detail = "dark spot of 0.40 mm",
             .limit = "D > 0.25 mm: 0"});
    }
    if (flaw == Flaw::station_fault) {
        result.fault = {common::FaultKind::camera_dark, "the camera sees nothing", "take off the lens cap"};
    }
    inspection::conclude(result);
    return result;
}

/// On the maker's AQLs. A lot of 8 is sampled in full for major defects.
inline void plan_made_up_lot(db::Database& database, const modules::Module& module, const std::string& name, int size,
                             bool simulated = false) {
    const common::Timestamp opened{1'772'323'200'000, 480};
    const auto plan = [size](const char* aql) { return inspection::sampling_plan(size, inspection::Aql::parse(aql)); };
    db::save_lot_plan(database, {.name = name,
                                 .module = module.name,
                                 .simulated = simulated,
                                 .started = opened,
                                 .plan = db::LotPlan{size, 1, plan("0.65"), plan("2.5"), "", {"Ann", "", opened}}});
}

}  // namespace lcdqa::testing
