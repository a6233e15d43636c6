#include <memory>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/commands/lots/lot_json.hpp"
#include "app/cli/commands/lots/lot_output.hpp"
#include "app/cli/framework/output.hpp"
#include "inspection/sampling/risk.hpp"

namespace lcdqa::app::cli {
namespace {

constexpr double per_cent = 100;

struct CurvePoint {
    double probability = 0;
    double percent_defective = 0;
};

/// Empty for a plan that accepts whatever it finds.
std::vector<CurvePoint> operating_curve(const inspection::SamplingPlan& plan) {
    std::vector<CurvePoint> curve;
    for (const double probability : {0.99, 0.95, 0.90, 0.75, 0.50, 0.25, 0.10, 0.05, 0.01}) {
        if (plan.re <= plan.n) {
            curve.push_back({probability, per_cent * inspection::quality_accepted_with(plan, probability)});
        }
    }
    return curve;
}

double acceptance_at_aql(const inspection::SamplingPlan& plan) {
    return inspection::acceptance_probability(plan, plan.aql.percent() / per_cent);
}

double limiting_quality_percent(const inspection::SamplingPlan& plan) {
    constexpr double consumers_risk = 0.10;
    return per_cent * inspection::quality_accepted_with(plan, consumers_risk);
}

void print_plan_json(const inspection::SamplingPlan& plan, std::optional<double> quality) {
    nlohmann::ordered_json document{{"format", 1}, {"lot_size", plan.lot_size}};
    document.update(plan_json(plan));
    document["table_n"] = plan.table_n;
    document["every_unit"] = plan.n == plan.lot_size;
    document["acceptance_at_aql"] = acceptance_at_aql(plan);
    document["producers_risk"] = 1 - acceptance_at_aql(plan);
    document["limiting_quality_percent"] = limiting_quality_percent(plan);
    document["oc_curve"] = nlohmann::ordered_json::array();
    for (const CurvePoint& point : operating_curve(plan)) {
        document["oc_curve"].push_back(
            {{"percent_defective", point.percent_defective}, {"acceptance", point.probability}});
    }
    if (quality) {
        document["acceptance_at_quality"] = inspection::acceptance_probability(plan, *quality / per_cent);
    }
    print_json(document);
}

void explain_plan(const inspection::SamplingPlan& plan) {
    const bool lettered = plan.standard != inspection::Standard::c0;
    print_line(fmt::format(
        "{}, {}AQL {}, lot of {}", inspection::title(plan.standard),
        lettered ? fmt::format("level {}, {}, ", common::name_of(plan.level), common::name_of(plan.severity)) : "",
        plan.aql.text(), plan.lot_size));
    print_line(fmt::format("{}n = {}, Ac = {}, Re = {}\n",
                           lettered ? fmt::format("Code letter {}: ", plan.code_letter) : "", plan.n, plan.ac,
                           plan.re));
    print_line(plan.n == plan.lot_size ? fmt::format("Inspect every unit: the table asks for {}.", plan.table_n)
                                       : fmt::format("Inspect {} units, drawn at random.", plan.n));
    print_line(fmt::format("Accept the lot with {} defective; reject it with {} or more.",
                           plan.ac == 0 ? "none" : fmt::format("up to {}", plan.ac), plan.re));
    if (plan.re > plan.ac + 1) {
        print_line("A count between the two accepts the lot, and sends the next one back to normal inspection.");
    }
}

void explain_risks(const inspection::SamplingPlan& plan, std::optional<double> quality) {
    if (plan.re > plan.n) {
        print_line("\nThe sample is smaller than Re, so this plan rejects nothing: choose a lower AQL.");
        return;
    }
    print_line(fmt::format("\nProducer's risk: {:.1f} % of lots from a process at the AQL are rejected.",
                           per_cent * (1 - acceptance_at_aql(plan))));
    print_line(fmt::format("Consumer's risk: 10 % of lots from a process that is {:.3g} % defective are accepted.",
                           limiting_quality_percent(plan)));
    if (quality) {
        print_line(fmt::format("At {:g} % defective, {:.1f} % of lots are accepted.", *quality,
                               per_cent * inspection::acceptance_probability(plan, *quality / per_cent)));
    }
    std::vector<std::vector<std::string>> rows{{"Lots accepted, %"}, {"Units defective, %"}};
    for (const CurvePoint& point : operating_curve(plan)) {
        rows[0].push_back(fmt::format("{:g}", per_cent * point.probability));
        rows[1].push_back(fmt::format("{:.3g}", point.percent_defective));
    }
    print_line("");
    print_table(rows);
}

void add_plan_command(Command root) {
    struct Arguments {
        inspection::SamplingPlan asked;
        std::optional<double> quality;
    };
    const auto arguments = std::make_shared<Arguments>();
    inspection::SamplingPlan& asked = arguments->asked;
    Command command = root.subcommand("plan", "Look up a sampling plan and explain its risks",
                                      "lcdqa plan --lot-size 1000 --aql 0.65");
    command.option("--lot-size", asked.lot_size, "The number of units in the lot").required();
    command
        .parsed(
            "--aql", [&asked](const std::string& text) { asked.aql = inspection::Aql::parse(text, "--aql"); },
            "The acceptance quality limit, in per cent: 0.010 to 10")
        .value("AQL")
        .required();
    command.choice("--level", asked.level, "The inspection level; default II");
    command.choice("--severity", asked.severity, "Default normal");
    command.choice("--standard", asked.standard, "Default z1.4");
    command.option("--quality", arguments->quality, "Also give the chance of acceptance at this percent defective")
        .value("PERCENT");
    command.answers_json();
    command.run([arguments](const Context& context) {
        const auto& [wanted, quality] = *arguments;
        if (quality && (*quality < 0 || *quality > per_cent)) {
            throw common::InputError(fmt::format("--quality: {:g} is not a percentage from 0 to 100", *quality));
        }
        const inspection::SamplingPlan plan =
            inspection::sampling_plan(wanted.lot_size, wanted.aql, wanted.standard, wanted.level, wanted.severity);
        if (context.json) {
            print_plan_json(plan, quality);
        } else {
            explain_plan(plan);
            explain_risks(plan, quality);
        }
        return Exit::done;
    });
}

const Registration plan_registration(Section::lots, add_plan_command);

}  // namespace
}  // namespace lcdqa::app::cli
