#include <memory>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/framework/bench_options.hpp"
#include "app/cli/framework/interrupt.hpp"
#include "app/cli/framework/output.hpp"
#include "app/station/engineering/engineering.hpp"
#include "app/station/engineering/offline.hpp"
#include "app/station/rig.hpp"
#include "app/station/settings.hpp"
#include "common/files.hpp"
#include "common/image/image_file.hpp"

namespace lcdqa::app::cli {
namespace {

struct TeachArguments {
    std::filesystem::path folder;
    BenchArguments bench;
    std::string serial = "golden";
    std::filesystem::path out;
    std::filesystem::path picture;
};

Lesson lesson_for(const TeachArguments& arguments) {
    const StationSetup& setup = arguments.bench.setup;
    if (arguments.folder.empty() == setup.bench.empty() || (!setup.bench.empty() && setup.module.empty())) {
        throw common::InputError("give either a capture folder, or --module and --bench for a unit in the socket");
    }
    if (!arguments.folder.empty()) {
        return learn_from_capture({.folder = arguments.folder, .module = setup.module});
    }
    Rig rig(setup);
    const BenchJob job{.virtual_unit = arguments.bench.virtual_unit(), .stop = interrupt_token()};
    return {rig.module(), learn_from_unit(rig, arguments.serial, job)};
}

Exit teach_golden(const TeachArguments& arguments, const Context& context) {
    const auto [module, reference] = lesson_for(arguments);
    std::filesystem::path out = arguments.out;
    if (out.empty()) {
        if (reference.simulated) {
            throw common::InputError("a simulated unit cannot be this station's golden one: give --out FILE");
        }
        out = default_reference(module.name);
        common::make_folder(out.parent_path());
    }
    if (!arguments.picture.empty()) {
        common::write_image(arguments.picture, inspection::reference_picture(module, reference));
    }
    inspection::save_reference(out, reference);
    if (context.json) {
        print_json({{"module", module.name},
                    {"name", reference.name},
                    {"simulated", reference.simulated},
                    {"file", out.string()},
                    {"contrast_ratio", reference.contrast.value},
                    {"segments", reference.segments.size()},
                    {"glyphs", reference.glyphs.size()}});
    } else {
        print_line(fmt::format("{} {}{}: contrast {:.1f}, {} segments, {} ROM characters; saved as {}", module.name,
                               reference.name, reference.simulated ? " (simulated)" : "", reference.contrast.value,
                               reference.segments.size(), reference.glyphs.size(), out.string()));
    }
    return Exit::done;
}

void add_teach_command(Command root) {
    const auto arguments = std::make_shared<TeachArguments>();
    Command command = root.subcommand("teach", "Learn segments, ROM characters and colour from a golden unit",
                                      "lcdqa teach --module JHB7021A --bench reference --picture learned.png");
    command.option("DIR", arguments->folder,
                   "A capture of the golden unit; or leave out, and give --module and --bench");
    add_bench_options(command, arguments->bench, Need::optional);
    command.option("--serial", arguments->serial, "The live golden unit's serial, which results quote").value("TEXT");
    command.option("--out", arguments->out, "Where to save it (default: where this station looks for it)")
        .value("FILE");
    command.option("--picture", arguments->picture, "Draw what was learned, to check by eye").value("FILE.png");
    command.answers_json();
    command.run([arguments](const Context& context) { return teach_golden(*arguments, context); });
}

const Registration teach_registration(Section::engineering, add_teach_command);

}  // namespace
}  // namespace lcdqa::app::cli
