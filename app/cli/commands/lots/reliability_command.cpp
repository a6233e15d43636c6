#include <memory>

#include "app/cli/commands/lots/campaign_output.hpp"
#include "app/cli/commands/testing/terminal_attendant.hpp"
#include "app/cli/framework/bench_options.hpp"
#include "app/cli/framework/interrupt.hpp"
#include "app/cli/framework/output.hpp"
#include "app/cli/framework/records.hpp"
#include "app/cli/framework/table_arguments.hpp"
#include "app/cli/framework/terminal.hpp"
#include "app/station/lots/serial_list.hpp"
#include "app/station/studies/readout.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::app::cli {
namespace {

struct CampaignArguments {
    std::string campaign;
    BenchArguments bench;
    std::string test;
    std::vector<std::string> serials;
    std::filesystem::path serial_list;
    TableArguments table;
    TestRequest request;
    bool no_camera = false;
    double hours = 0;
    std::string ended;
    std::string note;
    double confidence_percent = 90;
};

std::vector<std::string> campaign_serials(const CampaignArguments& arguments) {
    std::vector<std::string> serials = listed_serials(arguments.serial_list, arguments.table);
    for (const std::string& typed : arguments.serials) {
        serials.emplace_back(common::trimmed(typed));
        if (const std::optional<common::Message> problem = serial_problem(serials.back())) {
            throw common::InputError("--serial: " + *problem);
        }
    }
    return serials;
}

Exit show_reliability_tests(const CampaignArguments& arguments, const Context& context) {
    print_reliability_tests(modules::load_module(arguments.bench.setup.module), context);
    return Exit::done;
}

Exit enrol_in_campaign(const CampaignArguments& arguments, const Context& context) {
    const std::vector<std::string> serials = campaign_serials(arguments);
    if (serials.empty()) {
        throw common::InputError("name the units with --serial or --serials");
    }
    const modules::Module module = modules::load_module(arguments.bench.setup.module);
    db::Database database = open_database(context);
    db::enrol_units(database, arguments.campaign, module, arguments.test, serials, context.operator_name);
    print_campaign_units(db::load_campaign(database, arguments.campaign), serials, context);
    return Exit::done;
}

Exit test_campaign_unit(const CampaignArguments& arguments, const Context& context) {
    db::Database database = open_database(context, db::IfMissing::refuse);
    const std::string module = db::load_campaign(database, arguments.campaign).module.name;
    StationSetup setup = arguments.bench.setup;
    setup.module = setup.module.empty() ? module : setup.module;
    setup.camera = !arguments.no_camera;
    if (setup.bench.empty()) {
        throw common::InputError(R"(--bench is required: "virtual", or a fixture's name or file)");
    }
    Station station(setup);
    if (station.module().name != module) {
        throw common::InputError("campaign \"" + arguments.campaign + "\" is of " + module + ", not " +
                                 station.module().name);
    }

    TestRequest request = arguments.request;
    request.serial = std::string(common::trimmed(request.serial));
    request.operator_name = context.operator_name;
    request.virtual_unit = arguments.bench.virtual_unit();
    request.stop = interrupt_token();
    InputLines input(request.stop);
    TerminalAttendant attendant({.no_wipe = true}, station, input);
    request.attendant = &attendant;
    inspection::UnitResult result;
    const db::CampaignUnit unit =
        take_readout(database, arguments.campaign, request, station.simulated(), [&](TestRequest readout) {
            TerminalProgress progress(readout.serial);
            readout.observer = &progress;
            return result = station.test(readout, database);
        });
    print_readout(unit, result, context);
    const std::optional<db::Readout>& latest = unit.after ? unit.after : unit.before;
    return exit_for(latest && latest->result_id == result.id ? latest->verdict : result.verdict);
}

Exit record_campaign_stress(const CampaignArguments& arguments, const Context& context) {
    const db::Stress stress{
        .test = arguments.test,
        .serials = campaign_serials(arguments),
        .hours = common::Hours(arguments.hours),
        .ended = arguments.ended.empty() ? common::Timestamp::now() : common::Timestamp::parse(arguments.ended),
        .note = arguments.note,
        .who = context.operator_name};
    db::Database database = open_database(context, db::IfMissing::refuse);
    const std::vector<std::string> serials = db::record_stress(database, arguments.campaign, stress);
    print_campaign_units(db::load_campaign(database, arguments.campaign), serials, context);
    return Exit::done;
}

Exit show_campaign(const CampaignArguments& arguments, const Context& context) {
    if (arguments.confidence_percent < 50 || arguments.confidence_percent >= 100) {
        throw common::InputError("--confidence: give a percentage from 50 to below 100, such as 90");
    }
    db::Database database = open_database(context, db::IfMissing::refuse);
    const db::Campaign campaign = db::load_campaign(database, arguments.campaign, arguments.confidence_percent / 100);
    print_campaign(campaign, context);
    return campaign.status() == db::CampaignStatus::passed   ? Exit::done
           : campaign.status() == db::CampaignStatus::failed ? Exit::failed
                                                             : Exit::undecided;
}

Exit list_campaigns(const CampaignArguments& /*arguments*/, const Context& context) {
    db::Database database = open_database(context, db::IfMissing::refuse);
    std::vector<db::Campaign> campaigns;
    for (const std::string& name : db::campaign_names(database)) {
        campaigns.push_back(db::load_campaign(database, name));
    }
    print_campaigns(campaigns, context);
    return Exit::done;
}

void add_reliability_commands(Command root) {
    Command group = root.subcommand("reliability", "Run the datasheet's stress tests, and give the MTBF that they show",
                                    "lcdqa reliability tests JHB12864C");
    const auto arguments = std::make_shared<CampaignArguments>();
    using Action = Exit (*)(const CampaignArguments&, const Context&);
    const auto add = [&](const std::string& name, const char* summary, const char* example, Action action) {
        Command command = group.subcommand(name, summary, "lcdqa reliability " + name + example);
        command.answers_json();
        command.run([arguments, action](const Context& context) { return action(*arguments, context); });
        return command;
    };
    const auto add_on_campaign = [&](const std::string& name, const char* summary, const char* example, Action action) {
        Command command = add(name, summary, example, action);
        command.option("CAMPAIGN", arguments->campaign, "The campaign's name").required();
        command.uses_database();
        return command;
    };
    const auto add_units = [&](Command& command) {
        command.option("--test", arguments->test, R"(One that "lcdqa reliability tests" lists)").value("ID").required();
        command.option("--serial", arguments->serials, "A unit; repeatable");
        command.option("--serials", arguments->serial_list, "A list of serials, as text or .xlsx");
        add_table_options(command, arguments->table, "serial");
    };

    add("tests", "List a module's reliability tests", " JHB12864C", show_reliability_tests)
        .option("MODULE", arguments->bench.setup.module, "A module's name, part number or file")
        .required();

    Command enrol =
        add_on_campaign("enrol", "Enrol units for one test; starts the campaign if it is new",
                        " Q1 --module JHB12864C --test high-operating --serial R1 --serial R2", enrol_in_campaign);
    enrol.option("--module", arguments->bench.setup.module, "A module's name, part number or file")
        .value("NAME")
        .required();
    add_units(enrol);

    Command test = add_on_campaign("test", "Test a unit before its stress, or after it has recovered",
                                   " Q1 --serial R1 --bench virtual", test_campaign_unit);
    test.option("--serial", arguments->request.serial, "The unit in the socket").required();
    add_bench_options(test, arguments->bench, Need::optional);
    test.choice("--plan", arguments->request.plan, "How much to show; default full");
    test.option("--reference", arguments->bench.setup.reference, R"(A golden reference from "lcdqa teach")");
    test.flag("--no-camera", arguments->no_camera, "Have a person judge the patterns");

    Command stress =
        add_on_campaign("stress", "Record hours in the chamber, for the units named or all that wait for it",
                        R"( Q1 --test high-operating --hours 120 --ended "2026-03-06 09:00")", record_campaign_stress);
    add_units(stress);
    stress.option("--hours", arguments->hours, "How long it lasted").required();
    stress.option("--ended", arguments->ended, "When the units came out; default now").value("TIME");
    stress.option("--note", arguments->note, "The chamber, and what it logged");

    add_on_campaign("show", "Compare each unit before and after, and give the MTBF", " Q1 --confidence 60",
                    show_campaign)
        .option("--confidence", arguments->confidence_percent, "Of the MTBF's lower bound (default 90)")
        .value("PERCENT");
    add("list", "List the campaigns", "", list_campaigns).uses_database();
}

const Registration reliability_registration(Section::lots, add_reliability_commands);

}  // namespace
}  // namespace lcdqa::app::cli
