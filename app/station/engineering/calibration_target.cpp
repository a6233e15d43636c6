#include "app/station/engineering/calibration_target.hpp"

#include <fmt/core.h>

#include "common/files.hpp"
#include "reports/layout/document.hpp"

namespace lcdqa::app {
namespace {

// The sheet is laid out in millimetres, inside what A4 and Letter share.
constexpr double target_left = 22;
constexpr double target_top = 52;
constexpr int target_columns = 86;
constexpr int target_rows = 101;
constexpr double target_rule = 150;

reports::Position target_point(double x_mm, double y_mm) {
    constexpr double points_per_mm = 72 / 25.4;
    return {x_mm * points_per_mm, y_mm * points_per_mm};
}

void draw_target_rules(reports::Canvas& canvas) {
    const reports::Stroke fine{{0, 0, 0}, 0.3};
    const double x = target_left - 6;
    const double y = target_top - 6;
    canvas.line(target_point(target_left, y), target_point(target_left + target_rule, y), fine);
    canvas.line(target_point(x, target_top), target_point(x, target_top + target_rule), fine);
    for (const double along : {0.0, target_rule}) {
        canvas.line(target_point(target_left + along, y - 2), target_point(target_left + along, y + 2), fine);
        canvas.line(target_point(x - 2, target_top + along), target_point(x + 2, target_top + along), fine);
    }
    const std::string length = fmt::format("{:g} mm", target_rule);
    canvas.text(target_point(target_left + target_rule / 2, y - 2.5), length, {}, reports::Align::centre);
    canvas.text(target_point(x - 2.5, target_top + target_rule / 2), length, {}, reports::Align::centre, -90);
}

void draw_target_sheet(reports::Canvas& canvas, const reports::Box& /*page*/) {
    const double pitch = printed_dot_pitch.value;
    canvas.text(target_point(target_left, 20), fmt::format("lcdqa calibration target: dots {:g} mm apart", pitch),
                {.size = 13, .bold = true});
    canvas.text(target_point(target_left, 27),
                "Print at 100 % (actual size) on matt paper. Lay it flat, at the height of the module's glass.", {});
    canvas.text(target_point(target_left, 32),
                fmt::format("Measure both rules. If they are not {:g} mm long, give --dot-pitch as their mean length "
                            "divided by {:g}.",
                            target_rule, target_rule / pitch),
                {});
    draw_target_rules(canvas);
    for (int row = 0; row < target_rows; ++row) {
        for (int column = 0; column < target_columns; ++column) {
            canvas.circle(target_point(target_left + column * pitch, target_top + row * pitch),
                          target_point(pitch / 4, 0).x, {{0, 0, 0}, 0.01}, true);
        }
    }
}

}  // namespace

void write_calibration_target(const std::filesystem::path& pdf) {
    if (!common::equal_ignoring_case(pdf.extension().string(), ".pdf")) {
        throw common::InputError(pdf.string() +
                                 ": the target is a PDF, which prints true to size: end the name in .pdf");
    }
    reports::Document document{.title = "lcdqa calibration target"};
    document.pages.push_back({{reports::page_box(document.paper), draw_target_sheet}});
    common::write_file(pdf, document.pdf());
}

}  // namespace lcdqa::app
