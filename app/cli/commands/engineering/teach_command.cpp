#include <memory>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/commands/testing/input_lines.hpp"
#include "app/cli/framework/bench_options.hpp"
#include "app/cli/framework/interrupt.hpp"
#include "app/cli/framework/output.hpp"
#include "app/station/engineering/engineering.hpp"
#include "app/station/engineering/offline.hpp"
#include "app/station/references.hpp"
#include "app/station/rig.hpp"
#include "common/files.hpp"
#include "common/image/image_file.hpp"
#include "hal/instruments/barcode.hpp"

namespace lcdqa::app::cli {
namespace {

struct TeachArguments {
    std::vector<std::string> folders;
    BenchArguments bench;
    std::optional<int> units;
    std::string serial = "golden";
    std::filesystem::path out;
    std::filesystem::path picture;
};

/// Each must be named: if one unit were shown twice, its dust would be learned as normal.
void learn_from_next_loaded(Rig& rig, inspection::Teacher& teacher, const std::string& which, InputLines& input,
                            const BenchJob& job) {
    while (true) {
        const std::optional<std::string> answer =
            input.ask("Seat golden unit " + which + ", then scan or type its serial:");
        if (!answer) {
            throw common::StationFault(common::FaultKind::stopped, "teaching was stopped, and nothing was saved",
                                       "run it again");
        }
        try {
            if (const std::optional<hal::Barcode> label = hal::parse_barcode(*answer)) {
                teacher.add(photograph_golden_unit(rig, label->unit_serial(), job));
                return;
            }
        } catch (const common::InputError& error) {
            print_note(fmt::format("Not used: {}", error.what()));
        } catch (const common::StationFault& fault) {
            if (fault.kind() != common::FaultKind::socket_empty && fault.kind() != common::FaultKind::no_panel) {
                throw;
            }
            print_note(fmt::format("Not used: {}", fault.what()));
        }
    }
}

Lesson lesson_at_bench(const TeachArguments& arguments) {
    constexpr int most_units = 100;
    const int units = arguments.units.value_or(1);
    if (units < 1 || units > most_units) {
        throw common::InputError(fmt::format("--units takes 1 to {}, not {}", most_units, units));
    }
    Rig rig(arguments.bench.setup);
    BenchJob job{.virtual_unit = arguments.bench.virtual_unit(), .stop = interrupt_token()};
    InputLines input(job.stop);
    inspection::Teacher teacher(rig.module());
    for (int number = 1; number <= units; ++number, ++job.virtual_unit.seed) {
        if (units == 1) {
            teacher.add(photograph_golden_unit(rig, arguments.serial, job));
        } else if (rig.profile().has_handler) {
            teacher.add(photograph_golden_unit(rig, fmt::format("{}-{}", arguments.serial, number), job));
        } else {
            learn_from_next_loaded(rig, teacher, fmt::format("{} of {}", number, units), input, job);
        }
    }
    Lesson lesson{rig.module(), teacher.finish()};
    assign_reference(lesson.teaching.reference, rig.wiring());
    return lesson;
}

Lesson lesson_for(const TeachArguments& arguments) {
    const StationSetup& setup = arguments.bench.setup;
    if (arguments.folders.empty()) {
        if (setup.bench.empty() || setup.module.empty()) {
            throw common::InputError("give either capture folders, or --module and --bench for units in the socket");
        }
        return lesson_at_bench(arguments);
    }
    if (arguments.units || names_virtual_bench(setup.bench)) {
        throw common::InputError(
            "--units and \"--bench virtual\" are for units in the socket, not for capture folders");
    }
    Lesson lesson = learn_from_captures({arguments.folders.begin(), arguments.folders.end()}, setup.module);
    if (!setup.bench.empty()) {
        assign_reference(lesson.teaching.reference, fixtures::load_wiring(setup.bench));
    }
    return lesson;
}

Exit teach_golden(const TeachArguments& arguments, const Context& context) {
    const Lesson lesson = lesson_for(arguments);
    const modules::Module& module = lesson.module;
    const inspection::Reference& reference = lesson.teaching.reference;
    std::filesystem::path out = arguments.out;
    if (out.empty()) {
        if (reference.simulated) {
            throw common::InputError("a simulated unit cannot be this station's golden one: give --out FILE");
        }
        out = reference_place(reference);
        common::make_folder(out.parent_path());
        if (reference.fixture.empty()) {
            print_note("Note: only fixtures with no reference of their own will use this one; --bench names a fixture");
        }
    }
    if (!arguments.picture.empty()) {
        common::write_image(arguments.picture, inspection::reference_picture(module, reference));
    }
    inspection::save_reference(out, reference);
    const std::vector<std::string> learned(lesson.teaching.learned.begin(), lesson.teaching.learned.end());
    if (context.json) {
        print_json({{"module", module.name},
                    {"name", reference.name},
                    {"simulated", reference.simulated},
                    {"file", out.string()},
                    {"contrast_ratio", reference.contrast.value},
                    {"segments", reference.segments.size()},
                    {"glyphs", reference.glyphs.size()},
                    {"normal_marks", reference.normal_marks.size()},
                    {"fixture", reference.fixture},
                    {"camera", reference.camera},
                    {"learned", learned}});
    } else {
        print_line(fmt::format("{} {}{}: contrast {:.1f}, {} segments, {} ROM characters; saved as {}", module.name,
                               reference.name, reference.simulated ? " (simulated)" : "", reference.contrast.value,
                               reference.segments.size(), reference.glyphs.size(), out.string()));
        for (const std::string& sentence : learned) {
            print_line("  " + sentence);
        }
    }
    return Exit::done;
}

void add_teach_command(Command root) {
    const auto arguments = std::make_shared<TeachArguments>();
    Command command =
        root.subcommand("teach", "Learn what is normal for a module from golden units",
                        "lcdqa teach --module JHB7021A --bench reference --units 3 --picture learned.png");
    command
        .option("DIR", arguments->folders, "A capture of each golden unit; or leave out, and give --module and --bench")
        .value("DIR");
    add_bench_options(command, arguments->bench, Need::optional);
    command.option("--units", arguments->units,
                   "How many live units to learn from; default 1, and 3 or more is better");
    command.option("--serial", arguments->serial, "A single live unit's serial, which results quote").value("TEXT");
    command.option("--out", arguments->out, "Where to save it (default: where this station looks for it)")
        .value("FILE");
    command.option("--picture", arguments->picture, "Draw what was learned, to check by eye").value("FILE.png");
    command.answers_json();
    command.run([arguments](const Context& context) { return teach_golden(*arguments, context); });
}

const Registration teach_registration(Section::engineering, add_teach_command);

}  // namespace
}  // namespace lcdqa::app::cli
