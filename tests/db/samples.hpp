#pragma once

#include <string>
#include <vector>

#include "common/digest.hpp"
#include "db/results/store.hpp"
#include "inspection/criteria/judge.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::testing {

inline inspection::Defect sample_spot(inspection::Outcome outcome = inspection::Outcome::fail) {
    using common::Millimetres;
    return {.kind = inspection::DefectKind::spot,
            .item = 5,
            .defect_class = inspection::DefectClass::minor,
            .outcome = outcome,
            .mark = inspection::Mark{.polarity = inspection::MarkPolarity::bright,
                                     .driven_only = true,
                                     .pixel = {1204.3, 611},
                                     .position = {Millimetres(27.1), Millimetres(12.3)},
                                     .diameter = {Millimetres(0.23), Millimetres(0.01)},
                                     .length = {Millimetres(0.26), Millimetres(0.02)},
                                     .width = {Millimetres(0.2), Millimetres(0.03)}},
            .detail = "bright spot",
            .limit = "D ≤ 0.2 mm",
            .crop = std::string("PNG\0crop", 8)};
}

inline inspection::Defect sample_missing_dot(inspection::Outcome outcome = inspection::Outcome::fail) {
    return {.kind = inspection::DefectKind::missing,
            .outcome = outcome,
            .elements = {{12, 40}, {13, 40}},
            .cause = inspection::Cause::open_segment_line,
            .detail = "2 dots missing"};
}

inline inspection::UnitResult sample_result(const std::string& serial, const std::string& lot = "",
                                            std::vector<inspection::Defect> defects = {}) {
    inspection::UnitResult result{
        .id = common::random_uuid(),
        .module = "JHB12864C",
        .serial = serial,
        .lot = lot,
        .plan = "full",
        .station = "line-1",
        .fixture = "reference",
        .operator_name = "王芳",
        .software_version = "1.0",
        .calibration = "March",
        .reference = "golden 7",
        .started = {common::Timestamp::now().unix_ms, 480},
        .measurements = {{"supply_current", 15.2, "mA", 0.05, 20, 0.1, inspection::Outcome::pass, ""},
                         {.name = "rise_time", .unit = "ms", .max = 250, .note = "no series"}},
        .defects = std::move(defects),
        .steps = {{"power-on", inspection::Outcome::pass, std::chrono::milliseconds(120), "quick"}},
        .pictures = {{"overview", std::string("JPEG\0\xFF", 6)}},
        .cycle = {std::chrono::milliseconds(3400), std::chrono::milliseconds(3100), 6},
        .module_source = "[electrical]\nsupply_current_ma = { max = 20 }\n",
        .criteria_source = "name = \"standard\"\n"};
    inspection::conclude(result);
    return result;
}

inline inspection::UnitResult sample_error(const std::string& serial, const std::string& lot = "") {
    inspection::UnitResult result = sample_result(serial, lot);
    result.fault = {common::FaultKind::camera_dark, "the camera sees nothing", "take the lens cap off"};
    result.verdict = inspection::Verdict::error;
    return result;
}

/// A new database in a folder of its own.
struct NewRecords {
    TempFolder folder;
    std::filesystem::path file = folder / "records.db";
    db::Database database{file};

    inspection::UnitResult save(inspection::UnitResult result) {
        db::save_result(database, result);
        return result;
    }
};

}  // namespace lcdqa::testing

#define CHECK_REFUSED(action, words)                         \
    BOOST_CHECK_EXCEPTION(action, lcdqa::common::InputError, \
                          [](const auto& error) { return lcdqa::testing::contains(error.what(), words); })
