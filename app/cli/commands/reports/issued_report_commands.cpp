#include "app/cli/commands/reports/issued_report_commands.hpp"

#include <memory>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/framework/output.hpp"
#include "app/cli/framework/records.hpp"
#include "app/station/lots/reporting.hpp"
#include "common/files.hpp"
#include "reports/export.hpp"

namespace lcdqa::app::cli {
namespace {

struct IssuedArguments {
    std::string number;
    std::optional<int> revision;
    std::string lot;
    int limit = 50;
    std::filesystem::path out;
    std::vector<std::string> ok;
    std::vector<std::string> not_good;
    bool all_ok = false;
    db::CustomerAnswer answer;
};

nlohmann::ordered_json customer_answer_json(const db::CustomerAnswer& answer) {
    nlohmann::ordered_json items = nlohmann::ordered_json::object();
    for (const auto& [item, tick] : answer.ticks) {
        items[common::name_of(item)] = common::name_of(tick);
    }
    return {{"approval", common::name_of(answer.approval())},
            {"items", items},
            {"conclusions", answer.conclusions},
            {"signed_by", answer.signed_by},
            {"signed_on", answer.signed_on},
            {"recorded_by", answer.recorded_by},
            {"recorded", answer.recorded.iso()}};
}

nlohmann::ordered_json answered_report_json(db::Database& database, const db::IssuedReport& report) {
    nlohmann::ordered_json document = issued_report_json(report);
    document["answers"] = nlohmann::ordered_json::array();
    for (const db::CustomerAnswer& answer : db::answers_to(database, report.id)) {
        document["answers"].push_back(customer_answer_json(answer));
    }
    return document;
}

void print_customer_answer(const db::CustomerAnswer& answer) {
    print_line(fmt::format("Customer: {}, signed by {} on {}, recorded by {}", common::name_of(answer.approval()),
                           answer.signed_by, answer.signed_on, answer.recorded_by));
    for (const auto& item : names(inspection::Heading{})) {
        const auto tick = answer.ticks.find(item.value);
        print_line(fmt::format("  {:<20}{}", item.name,
                               tick == answer.ticks.end()     ? "blank"
                               : tick->second == db::Tick::ok ? "OK"
                                                              : "N.G."));
    }
    if (!answer.conclusions.empty()) {
        print_line("  " + answer.conclusions);
    }
}

Exit list_issued(const IssuedArguments& arguments, const Context& context) {
    if (arguments.limit < 1) {
        throw common::InputError("--limit must be at least 1");
    }
    db::Database database = open_database(context, db::IfMissing::refuse);
    nlohmann::ordered_json listed = nlohmann::ordered_json::array();
    std::vector<std::vector<std::string>> rows{{"Number", "Revision", "Kind", "Of", "Issued", "By", "Customer"}};
    for (const db::IssuedReport& report : db::list_reports(database, arguments.lot, arguments.limit)) {
        listed.push_back(answered_report_json(database, report));
        const std::vector<db::CustomerAnswer> answers = db::answers_to(database, report.id);
        rows.push_back({report.id.number, std::to_string(report.id.revision), common::name_of(report.subject.kind),
                        report.subject.lot + report.subject.serial, report.at.local_minute(), report.who,
                        answers.empty() ? "" : common::name_of(answers.back().approval())});
    }
    if (context.json) {
        print_json({{"format", 1}, {"reports", listed}});
    } else {
        listed.empty() ? print_line("No report has been issued.") : print_table(rows);
    }
    return Exit::done;
}

Exit show_issued(const IssuedArguments& arguments, const Context& context) {
    db::Database database = open_database(context, db::IfMissing::refuse);
    const db::IssuedReport report = db::require_report(database, arguments.number, arguments.revision);
    const int latest = db::require_report(database, arguments.number).id.revision;
    reports::start_graphics();
    const bool current = reports::is_current(database, report, letterhead(load_settings()));
    if (context.json) {
        nlohmann::ordered_json document{{"format", 1}};
        document.update(answered_report_json(database, report));
        document.update({{"latest_revision", latest}, {"current", current}});
        print_json(document);
        return Exit::done;
    }
    print_line(fmt::format("{} of {}: {} report on {}{}", revision_name(report.id), latest,
                           common::name_of(report.subject.kind), report.subject.lot, report.subject.serial));
    print_line(fmt::format("Issued {} by {}", report.at.local_minute(), report.who));
    print_line("Data SHA-256 " + report.digest);
    print_line(current ? "The records still say what it says." : "The records or the letterhead have changed since.");
    for (const db::CustomerAnswer& answer : db::answers_to(database, report.id)) {
        print_customer_answer(answer);
    }
    return Exit::done;
}

Exit reprint_issued(const IssuedArguments& arguments, const Context& context) {
    db::Database database = open_database(context, db::IfMissing::refuse);
    const db::IssuedReport report = db::require_report(database, arguments.number, arguments.revision);
    reports::refuse_to_overwrite(database, arguments.out);
    common::write_file(arguments.out, db::report_pdf(database, report.id));
    if (context.json) {
        nlohmann::ordered_json document{{"format", 1}, {"file", arguments.out.string()}};
        document.update(issued_report_json(report));
        print_json(document);
    } else {
        print_line(fmt::format("Wrote {}, as issued on {}, to {}", revision_name(report.id), report.at.local_date(),
                               arguments.out.string()));
    }
    return Exit::done;
}

std::map<inspection::Heading, db::Tick> given_ticks(const IssuedArguments& arguments) {
    std::map<inspection::Heading, db::Tick> ticks;
    const auto take = [&ticks](const std::vector<std::string>& lists, const char* option, db::Tick tick) {
        for (const std::string& list : lists) {
            for (const std::string& word : common::split(list, ',')) {
                const auto item = common::parse_named<inspection::Heading>(common::trimmed(word), option);
                if (ticks.emplace(item, tick).first->second != tick) {
                    throw common::InputError(common::name_of(item) + " cannot be both OK and N.G.");
                }
            }
        }
    };
    take(arguments.ok, "--ok", db::Tick::ok);
    take(arguments.not_good, "--ng", db::Tick::ng);
    if (arguments.all_ok) {
        for (const auto& item : names(inspection::Heading{})) {
            ticks.emplace(item.value, db::Tick::ok);
        }
    }
    return ticks;
}

Exit answer_issued(const IssuedArguments& arguments, const Context& context) {
    db::CustomerAnswer answer = arguments.answer;
    answer.ticks = given_ticks(arguments);
    answer.recorded_by = context.operator_name;
    db::Database database = open_database(context, db::IfMissing::refuse);
    const db::IssuedReport report = db::require_report(database, arguments.number, arguments.revision);
    if (!arguments.revision && report.id.revision > 1) {
        throw common::InputError(fmt::format("{} has {} revisions: say with --revision which one the customer signed",
                                             report.id.number, report.id.revision));
    }
    db::record_answer(database, report.id, answer);
    if (context.json) {
        nlohmann::ordered_json document{{"format", 1}};
        document.update(answered_report_json(database, report));
        print_json(document);
    } else {
        print_line("Recorded for " + revision_name(report.id));
        print_customer_answer(answer);
    }
    return Exit::done;
}

}  // namespace

std::string revision_name(const db::ReportNumber& id) {
    return fmt::format("{} revision {}", id.number, id.revision);
}

nlohmann::ordered_json issued_report_json(const db::IssuedReport& report) {
    const bool of_unit = report.subject.kind == db::ReportKind::unit;
    return {{"number", report.id.number},
            {"revision", report.id.revision},
            {"kind", common::name_of(report.subject.kind)},
            {of_unit ? "serial" : "lot", of_unit ? report.subject.serial : report.subject.lot},
            {"digest", report.digest},
            {"issued", report.at.iso()},
            {"issued_by", report.who}};
}

void add_issued_report_commands(Command group) {
    const auto arguments = std::make_shared<IssuedArguments>();
    const auto add_number = [&arguments](Command& command) {
        command.option("number", arguments->number, "As printed on the report").value("NUMBER").required();
        command.option("--revision", arguments->revision, "The revision (default: the latest)");
    };
    const auto finish = [&arguments](Command& command, Exit (*action)(const IssuedArguments&, const Context&)) {
        command.answers_json();
        command.uses_database();
        command.run([arguments, action](const Context& context) { return action(*arguments, context); });
    };

    Command list = group.subcommand("list", "List issued reports, newest first", "lcdqa report list --lot L2603");
    list.option("--lot", arguments->lot, "Only this lot's").value("NAME");
    list.option("--limit", arguments->limit, "At most so many (default: 50)");
    finish(list, list_issued);

    Command show = group.subcommand("show", "Show a report's digest and answer, and whether it is still current",
                                    "lcdqa report show SAR-2026-0001");
    add_number(show);
    finish(show, show_issued);

    Command reprint = group.subcommand("reprint", "Write an issued report again, byte for byte",
                                       "lcdqa report reprint SAR-2026-0001 --revision 1 --out copy.pdf");
    add_number(reprint);
    reprint.option("--out", arguments->out, "The file to write").value("FILE.pdf").required();
    finish(reprint, reprint_issued);

    Command answer = group.subcommand(
        "answer", "Record what the customer wrote on an approval report",
        R"(lcdqa report answer SAR-2026-0001 --all-ok --ng backlight --signed-by "J. Weber" --signed-on 2026-03-09)");
    add_number(answer);
    answer.option("--ok", arguments->ok, "Lines ticked OK: " + common::all_names<inspection::Heading>()).value("ITEMS");
    answer.option("--ng", arguments->not_good, "Lines ticked N.G.").value("ITEMS");
    answer.flag("--all-ok", arguments->all_ok, "Every line that --ng does not name is ticked OK");
    answer.option("--conclusions", arguments->answer.conclusions, "The customer's conclusions");
    answer.option("--signed-by", arguments->answer.signed_by, "Who signed it").value("NAME").required();
    answer.option("--signed-on", arguments->answer.signed_on, "The date beside the signature").value("DATE").required();
    finish(answer, answer_issued);
}

}  // namespace lcdqa::app::cli
