#include <memory>
#include <optional>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/framework/command.hpp"
#include "app/cli/framework/output.hpp"
#include "common/error.hpp"
#include "common/image/image_file.hpp"
#include "inspection/vision/photograph/annotation.hpp"
#include "inspection/vision/photograph/expected_dots.hpp"
#include "inspection/vision/photograph/photograph.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::app::cli {
namespace {

using inspection::DotLayout;
using inspection::PhotoReading;

struct ReadOptions {
    std::filesystem::path photo;
    std::string module;
    std::vector<DotLayout> layouts;
    std::optional<modules::Polarity> polarity;
    inspection::Corners corners;
    std::filesystem::path expect;
    std::filesystem::path annotate;
};

using DotList = std::vector<modules::Element>;

nlohmann::ordered_json photograph_json(const PhotoReading& reading, const std::optional<DotList>& differing) {
    using Json = nlohmann::ordered_json;
    const auto tenths = [](double value) { return std::round(10 * value) / 10; };
    Json document{{"format", 1},
                  {"dots", reading.dots.to_rows()},
                  {"polarity", common::name_of(reading.polarity)},
                  {"corners", Json::array()},
                  {"pixels_per_dot", tenths(reading.pixels_per_dot)},
                  {"unsure", Json::array()}};
    for (const inspection::PixelPoint corner : reading.corners) {
        document["corners"].push_back({tenths(corner.x), tenths(corner.y)});
    }
    for (const modules::Element dot : reading.unsure) {
        document["unsure"].push_back({dot.row, dot.column});
    }
    if (differing) {
        document["differences"] = Json::array();
        for (const modules::Element dot : *differing) {
            const int read = reading.dots.at(dot) ? 1 : 0;
            document["differences"].push_back(
                {{"element", {dot.row, dot.column}}, {"expected", 1 - read}, {"read", read}});
        }
    }
    return document;
}

void print_photograph(const PhotoReading& reading, const DotLayout& layout, const std::optional<DotList>& differing) {
    for (int row = 0; row < layout.rows(); ++row) {
        std::string line = row > 0 && row % layout.cell_rows == 0 ? "\n" : "";
        for (int column = 0; column < layout.columns(); ++column) {
            line += column > 0 && column % layout.cell_columns == 0 ? " " : "";
            line += reading.dots.at({row, column}) ? '#' : '.';
        }
        print_line(line);
    }
    print_note(fmt::format("{} of {} dots driven, {} unsure; {} glass, {:.1f} pixels a dot", reading.dots.count(),
                           layout.rows() * layout.columns(), reading.unsure.size(), common::name_of(reading.polarity),
                           reading.pixels_per_dot));
    if (!differing) {
        return;
    }
    print_line("");
    for (const modules::Element dot : *differing) {
        print_line(fmt::format("[{}, {}] is {}", dot.row, dot.column,
                               reading.dots.at(dot) ? "on, and should be off" : "off, and should be on"));
    }
    print_line(differing->empty()       ? "Every dot is as expected."
               : differing->size() == 1 ? "1 dot differs."
                                        : fmt::format("{} dots differ.", differing->size()));
}

Exit run_read(ReadOptions options, const Context& context) {
    if (options.layouts.size() + (options.module.empty() ? 0 : 1) != 1) {
        throw common::InputError("name the display with one of --module, --characters and --dots");
    }
    if (!options.module.empty()) {
        const modules::Module module = modules::load_module(options.module);
        options.layouts = {DotLayout::of(module)};
        options.polarity = options.polarity.value_or(module.optical.polarity);
    }
    if (std::error_code ignored; std::filesystem::equivalent(options.photo, options.annotate, ignored)) {
        throw common::InputError("--annotate: that is the photograph itself: name another file");
    }
    const DotLayout& layout = options.layouts.front();
    std::optional<inspection::ExpectedDots> expected;
    if (!options.expect.empty()) {
        expected = inspection::load_expected_dots(options.expect, layout);
    }
    const common::Image photo = common::read_image(options.photo);
    const PhotoReading reading = inspection::read_photograph(photo, layout, options.corners, options.polarity);
    const auto differing = expected ? std::optional(expected->differences(reading.dots)) : std::nullopt;
    if (!options.annotate.empty()) {
        common::write_image(options.annotate,
                            inspection::annotated_photograph(photo, reading, differing.value_or(DotList())));
    }
    if (context.json) {
        print_json(photograph_json(reading, differing));
    } else {
        print_photograph(reading, layout, differing);
    }
    return differing && !differing->empty() ? Exit::failed : Exit::done;
}

void add_read_command(Command root) {
    const auto options = std::make_shared<ReadOptions>();
    Command read =
        root.subcommand("read", "Read the dots of a display from a photograph",
                        "lcdqa read photo.jpg --characters 16x2 --corners 339,447,2252,446,2261,837,320,827");
    const auto parsed = [&read](const std::string& name, const std::string& help, const auto& take) {
        const auto named = [name, take](const std::string& text) {
            try {
                take(text);
            } catch (const common::InputError& error) {
                throw common::InputError(fmt::format("{}: {}", name, error.what()));
            }
        };
        return read.parsed(name, named, help);
    };
    read.option("photo", options->photo, "The photograph").value("PHOTO").required();
    read.option("--module", options->module, "A module's name or file").value("M");
    parsed("--characters", "Or characters of 5 x 8 dots, across and down", [options](const std::string& size) {
        options->layouts.push_back(DotLayout::characters(size));
    }).value("16x2");
    parsed("--dots", "Or a graphic panel's dots, across and down", [options](const std::string& size) {
        options->layouts.push_back(DotLayout::dots(size));
    }).value("128x64");
    parsed("--corners", "The dot area's outer corners in pixels, clockwise from its top left",
           [options](const std::string& corners) { options->corners = inspection::parse_corners(corners); })
        .value("X,Y,X,Y,X,Y,X,Y")
        .required();
    const auto take_polarity = [options](const std::string& name) {
        options->polarity = common::parse_named<modules::Polarity>(name, "--polarity");
    };
    read.parsed("--polarity", take_polarity,
                "positive: driven dots are dark; negative: bright (default: the module's, or the better fit)")
        .value("NAME");
    read.option("--expect", options->expect, "The dots that should show; exits 1 if any differ").value("FILE");
    read.option("--annotate", options->annotate, "Write the photograph with the reading drawn on it").value("FILE.png");
    read.answers_json();
    read.run([options](const Context& context) { return run_read(*options, context); });
}

const Registration read_registration(Section::testing, add_read_command);

}  // namespace
}  // namespace lcdqa::app::cli
