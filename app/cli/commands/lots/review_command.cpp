#include <algorithm>
#include <memory>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/framework/output.hpp"
#include "app/cli/framework/record_json.hpp"
#include "app/cli/framework/records.hpp"
#include "db/lots/lot_summary.hpp"

namespace lcdqa::app::cli {
namespace {

struct ReviewArguments {
    std::string serial;
    std::string lot;
    db::ReviewRequest request;
};

Exit list_reviews(const std::string& lot, const Context& context) {
    db::Database database = open_database(context, db::IfMissing::refuse);
    if (!lot.empty() && db::list_results(database, {.lot = lot, .purpose = std::nullopt}, 1).empty()) {
        db::require_lot(database, lot);
    }
    const std::vector<db::ResultRow> waiting = db::awaiting_review(database, lot, -1);
    std::vector<std::vector<std::string>> rows{{"Serial", "Lot", "Module", "Tested", "Why"}};
    for (const db::ResultRow& row : waiting) {
        rows.push_back(
            {row.serial, row.lot, row.module + (row.simulated ? " (simulated)" : ""), row.started.local_minute(),
             row.verdict == inspection::Verdict::fail ? "failed, with a doubt in its other class" : row.reason});
    }
    if (context.json) {
        print_json({{"results", records_json(waiting)}});
    } else if (waiting.empty()) {
        print_line("Nothing awaits review.");
    } else {
        print_table(rows);
    }
    return waiting.empty() ? Exit::done : Exit::undecided;
}

/// The one that --result names; else the serial's one result in doubt; else its one judged result.
db::ResultRow result_to_decide(db::Database& database, const ReviewArguments& arguments) {
    const std::string serial(common::trimmed(arguments.serial));
    const std::string& id = arguments.request.result_id;
    std::vector<db::ResultRow> judged = db::serial_history(database, serial);
    std::erase_if(judged, [&](const db::ResultRow& row) {
        return row.verdict == inspection::Verdict::error || (!arguments.lot.empty() && row.lot != arguments.lot) ||
               !row.id.starts_with(id);
    });
    if (judged.empty()) {
        throw common::InputError(fmt::format(R"("{}" has no judged result{}{}: "lcdqa history" shows what it has)",
                                             serial, id.empty() ? "" : " " + id,
                                             arguments.lot.empty() ? "" : " in " + arguments.lot));
    }
    std::vector<db::ResultRow> waiting = db::awaiting_review(database, arguments.lot, -1);
    std::erase_if(waiting, [&](const db::ResultRow& row) { return row.serial != serial || !row.id.starts_with(id); });
    const std::vector<db::ResultRow>& candidates = waiting.empty() || arguments.request.overrule ? judged : waiting;
    if (candidates.size() > 1) {
        std::string list;
        for (const db::ResultRow& row : candidates) {
            list += fmt::format("\n  --result {}  {}  {}  {}", row.id.substr(0, 8), row.started.local_minute(),
                                verdict_word(row.verdict), row.lot);
        }
        throw common::InputError(
            fmt::format(R"("{}" has {} results: say which one{})", serial, candidates.size(), list));
    }
    return candidates.front();
}

Exit decide_result(const ReviewArguments& arguments, inspection::Verdict verdict, const Context& context) {
    db::Database database = open_database(context, db::IfMissing::refuse);
    const db::ResultRow row = result_to_decide(database, arguments);
    db::ReviewRequest request = arguments.request;
    request.result_id = row.id;
    request.verdict = verdict;
    request.signature.who = context.operator_name;
    const db::Review review = db::decide_review(database, request);

    nlohmann::ordered_json document{{"serial", row.serial}, {"review", record_json(review)}};
    std::string line = fmt::format("{}: {}, decided by {}", row.serial, verdict_word(verdict), review.by.who);
    if (row.purpose == inspection::Purpose::production && !row.lot.empty()) {
        const db::LotSummary lot = db::lot_summary(database, row.lot);
        document["lot"] = row.lot;
        document["lot_status"] = common::name_of(lot.status);
        line += fmt::format("\nLot {} is {}: {}", row.lot, common::name_of(lot.status), lot.why);
    }
    context.json ? print_json(document) : print_line(line);
    return Exit::done;
}

void add_review_commands(Command root) {
    Command group = root.subcommand("review", "Decide the units that the station could not call", "lcdqa review list");
    const auto arguments = std::make_shared<ReviewArguments>();

    Command list = group.subcommand("list", "List the results that await a decision; exits 4 if there are any",
                                    "lcdqa review list --lot L2603");
    list.option("--lot", arguments->lot, "Only those of this lot or campaign").value("NAME");
    list.answers_json();
    list.uses_database();
    list.run([arguments](const Context& context) { return list_reviews(arguments->lot, context); });

    for (const inspection::Verdict verdict : {inspection::Verdict::pass, inspection::Verdict::fail}) {
        const std::string name = common::name_of(verdict);
        Command decide = group.subcommand(
            name, fmt::format("Decide a result as a {}, on the record", name),
            fmt::format(R"(lcdqa review {} A0017 --operator "Li Wei" --reason "measured under the microscope")", name));
        decide.option("SERIAL", arguments->serial, "The unit's serial number").required();
        decide.option("--reason", arguments->request.signature.reason, "Why").required();
        decide.option("--lot", arguments->lot, "The lot, for a serial that is in several").value("NAME");
        decide.option("--result", arguments->request.result_id, "The result's id or its start, if there are several")
            .value("ID");
        if (verdict == inspection::Verdict::fail) {
            const auto take = [arguments](const std::string& text) {
                arguments->request.defect_class = common::parse_named<inspection::DefectClass>(text, "--class");
            };
            decide.parsed("--class", take, "major or minor; default: the classes in doubt").value("NAME");
        }
        decide.flag("--overrule", arguments->request.overrule, "Go against the station's verdict or an earlier review");
        decide.answers_json();
        decide.uses_database();
        decide.run(
            [arguments, verdict](const Context& context) { return decide_result(*arguments, verdict, context); });
    }
}

const Registration review_registration(Section::lots, add_review_commands);

}  // namespace
}  // namespace lcdqa::app::cli
