#include <memory>

#include "app/cli/framework/bench_options.hpp"
#include "app/cli/framework/interrupt.hpp"
#include "app/cli/framework/output.hpp"
#include "app/cli/framework/records.hpp"
#include "app/cli/framework/terminal.hpp"

namespace lcdqa::app::cli {
namespace {

struct TestArguments {
    BenchArguments bench;
    TestRequest request;
    bool no_camera = false;
    bool attended = false;
};

inspection::UnitResult tested_unit(TestArguments arguments, const Context& context) {
    arguments.bench.setup.camera = !arguments.no_camera;
    Station station(arguments.bench.setup);
    db::Database database = open_database(context);

    TestRequest& request = arguments.request;
    request.serial = std::string(common::trimmed(request.serial));
    request.lot = std::string(common::trimmed(request.lot));
    TerminalProgress progress(request.serial);
    TerminalAttendant attendant;
    request.operator_name = context.operator_name;
    request.virtual_unit = arguments.bench.virtual_unit();
    request.observer = &progress;
    request.attendant = arguments.attended || (person_at_terminal() && !station.simulated()) ? &attendant : nullptr;
    request.stop = interrupt_token();
    return station.test(request, database);
}

void add_test_command(Command root) {
    const auto arguments = std::make_shared<TestArguments>();
    TestRequest& request = arguments->request;
    Command command =
        root.subcommand("test", "Test one unit and store its result",
                        "lcdqa test --module JHB12864C --serial A0001 --bench virtual --fault spot=20,10,0.4");
    command.option("--serial", request.serial, "The unit's serial number").value("TEXT").required();
    add_bench_options(command, arguments->bench);
    command.option("--lot", request.lot, "The lot that it belongs to").value("NAME");
    command.choice("--plan", request.plan, "How much to show; default full");
    command.option("--reference", arguments->bench.setup.reference, "A golden reference from \"lcdqa teach\"")
        .value("FILE");
    command.option("--capture", request.capture, "Save the frames, for \"lcdqa inspect\"").value("DIR");
    command.option("--trace", request.trace, "Record the module's pins on the virtual bench").value("FILE.vcd");
    command.flag("--no-camera", arguments->no_camera, "Have a person judge the patterns");
    command.flag("--attended", arguments->attended, "Put questions to standard input, even if it is no terminal");
    command.answers_json();
    command.uses_database();
    command.run(
        [arguments](const Context& context) { return report_result(tested_unit(*arguments, context), context); });
}

const Registration test_registration(Section::testing, add_test_command);

}  // namespace
}  // namespace lcdqa::app::cli
