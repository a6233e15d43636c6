#include "app/cli/commands/lots/campaign_output.hpp"

#include <cmath>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/framework/output.hpp"
#include "inspection/result_json.hpp"

namespace lcdqa::app::cli {
namespace {

template <typename Q>
nlohmann::ordered_json quantity_or_null(const std::optional<Q>& quantity) {
    return quantity ? nlohmann::ordered_json(quantity->value) : nlohmann::ordered_json();
}

std::string stress_conditions(const modules::ReliabilityTest& test) {
    std::string text = fmt::format("{:g} °C", test.temperature.value);
    if (test.cycle_to) {
        text += fmt::format(" to {:g} °C, {} cycles", test.cycle_to->value, test.cycles);
    }
    return test.humidity ? text + fmt::format(", {:g} % RH", test.humidity->value) : text;
}

nlohmann::ordered_json readout_json(const std::optional<db::Readout>& readout) {
    if (!readout) {
        return nullptr;
    }
    return {{"result", readout->result_id},
            {"at", readout->at.iso()},
            {"verdict", common::name_of(readout->verdict)},
            {"supply_current_ma", quantity_or_null(readout->supply_current)},
            {"reason", readout->reason}};
}

nlohmann::ordered_json campaign_unit_json(const db::CampaignUnit& unit) {
    return {{"serial", unit.serial},
            {"test", unit.test.id},
            {"stage", common::name_of(unit.stage)},
            {"hours", unit.hours.value},
            {"hours_required", unit.test.duration.value},
            {"ready_at", unit.ready_at ? nlohmann::ordered_json(unit.ready_at->iso()) : nlohmann::ordered_json()},
            {"before", readout_json(unit.before)},
            {"after", readout_json(unit.after)},
            {"supply_current_change_percent", quantity_or_null(unit.supply_current_change())}};
}

nlohmann::ordered_json campaign_heading_json(const db::Campaign& campaign) {
    return {{"campaign", campaign.name},
            {"module", campaign.module.name},
            {"simulated", campaign.simulated ? nlohmann::ordered_json(*campaign.simulated) : nlohmann::ordered_json()},
            {"started", campaign.opened.at.iso()},
            {"status", common::name_of(campaign.status())}};
}

std::string readout_cell(const std::optional<db::Readout>& readout) {
    if (!readout) {
        return "";
    }
    const auto& current = readout->supply_current;
    return verdict_word(readout->verdict) + (current ? fmt::format(" {:.4g} mA", current->value) : "");
}

std::string stage_cell(const db::CampaignUnit& unit) {
    const std::optional<db::Readout>& last = unit.after ? unit.after : unit.before;
    const std::string stage = common::name_of(unit.stage);
    if (unit.stage == db::CampaignStage::recovering) {
        return stage + " until " + unit.ready_at.value().local_minute();
    }
    return last && last->verdict != inspection::Verdict::pass ? stage + ": " + last->reason : stage;
}

void print_unit_table(const std::vector<db::CampaignUnit>& units) {
    std::vector<std::vector<std::string>> rows{{"Serial", "Test", "Hours", "Before", "After", "IDD change", "Stage"}};
    for (const db::CampaignUnit& unit : units) {
        const std::optional<common::Percent> change = unit.supply_current_change();
        rows.push_back({unit.serial, unit.test.id,
                        fmt::format("{:g} of {:g}", unit.hours.value, unit.test.duration.value),
                        readout_cell(unit.before), readout_cell(unit.after),
                        change ? fmt::format("{:+.1f} %", change->value) : "", stage_cell(unit)});
    }
    print_table(rows);
}

nlohmann::ordered_json campaign_with_units_json(const db::Campaign& campaign,
                                                const std::vector<db::CampaignUnit>& units) {
    nlohmann::ordered_json document = campaign_heading_json(campaign);
    document["units"] = nlohmann::ordered_json::array();
    for (const db::CampaignUnit& unit : units) {
        document["units"].push_back(campaign_unit_json(unit));
    }
    return document;
}

}  // namespace

void print_reliability_tests(const modules::Module& module, const Context& context) {
    const modules::Reliability& reliability = module.reliability;
    nlohmann::ordered_json tests = nlohmann::ordered_json::array();
    std::vector<std::vector<std::string>> rows{{"Test", "Name", "Conditions", "Hours"}};
    for (const modules::ReliabilityTest& test : reliability.tests) {
        tests.push_back({{"test", test.id},
                         {"name", test.name},
                         {"powered", test.powered},
                         {"temperature_c", test.temperature.value},
                         {"humidity_percent", quantity_or_null(test.humidity)},
                         {"cycle_to_c", quantity_or_null(test.cycle_to)},
                         {"cycles", test.cycles},
                         {"hours", test.duration.value}});
        rows.push_back({test.id, test.name, stress_conditions(test), fmt::format("{:g}", test.duration.value)});
    }
    if (context.json) {
        print_json({{"module", module.name},
                    {"mtbf_hours", reliability.mtbf.value},
                    {"recovery_hours", reliability.recovery.value},
                    {"tests", tests}});
        return;
    }
    print_table(rows);
    print_line(fmt::format("\nRecovery before the test after: {:g} h. The datasheet's MTBF: {:.0f} h.",
                           reliability.recovery.value, reliability.mtbf.value));
}

void print_campaigns(const std::vector<db::Campaign>& campaigns, const Context& context) {
    nlohmann::ordered_json list = nlohmann::ordered_json::array();
    std::vector<std::vector<std::string>> rows{{"Campaign", "Module", "Started", "Units", "Status"}};
    for (const db::Campaign& campaign : campaigns) {
        list.push_back(campaign_heading_json(campaign));
        rows.push_back({campaign.name, campaign.module.name + (campaign.simulated == true ? " (simulated)" : ""),
                        campaign.opened.at.local_date(), std::to_string(campaign.units.size()),
                        common::name_of(campaign.status())});
    }
    context.json ? print_json({{"campaigns", list}}) : print_table(rows);
}

void print_campaign(const db::Campaign& campaign, const Context& context) {
    const db::MtbfEstimate& mtbf = campaign.mtbf;
    const bool shown = mtbf.demonstrated >= mtbf.datasheet;
    if (context.json) {
        nlohmann::ordered_json document = campaign_with_units_json(campaign, campaign.units);
        document["mtbf"] = {{"unit_hours", mtbf.unit_hours.value},
                            {"failures", mtbf.failures},
                            {"confidence_percent", mtbf.confidence * 100},
                            {"demonstrated_hours", mtbf.demonstrated.value},
                            {"datasheet_hours", mtbf.datasheet.value},
                            {"datasheet_demonstrated", shown},
                            {"unit_hours_needed", mtbf.unit_hours_needed.value}};
        print_json(document);
        return;
    }
    print_line(fmt::format("Campaign {} of {}{}: {}\n", campaign.name, campaign.module.name,
                           campaign.simulated == true ? " (SIMULATED)" : "", common::name_of(campaign.status())));
    print_unit_table(campaign.units);
    print_line(
        fmt::format("\nMTBF: at least {:.0f} h with {:g} % confidence (powered unit-hours: {:.0f}; failures: {}).",
                    std::floor(mtbf.demonstrated.value), mtbf.confidence * 100, mtbf.unit_hours.value, mtbf.failures));
    print_line(shown ? fmt::format("The datasheet's {:.0f} h is demonstrated.", mtbf.datasheet.value)
                     : fmt::format("The datasheet's {:.0f} h is not demonstrated: that takes {:.0f} unit-hours with no "
                                   "further failure.",
                                   mtbf.datasheet.value, std::ceil(mtbf.unit_hours_needed.value)));
}

void print_campaign_units(const db::Campaign& campaign, const std::vector<std::string>& serials,
                          const Context& context) {
    std::vector<db::CampaignUnit> units;
    units.reserve(serials.size());
    for (const std::string& serial : serials) {
        units.push_back(campaign.unit(serial));
    }
    context.json ? print_json(campaign_with_units_json(campaign, units)) : print_unit_table(units);
}

void print_readout(const db::CampaignUnit& unit, const inspection::UnitResult& result, const Context& context) {
    if (context.json) {
        print_json({{"unit", campaign_unit_json(unit)}, {"result", inspection::result_json(result)}});
        return;
    }
    print_result(result);
    print_line("");
    print_unit_table({unit});
}

}  // namespace lcdqa::app::cli
