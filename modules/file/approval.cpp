#include "modules/file/approval.hpp"

#include <algorithm>

namespace lcdqa::modules::file {
namespace {

ReliabilityTest reliability_test_of(const common::TomlTable& table) {
    constexpr common::Plausible chamber{-80, 150};
    ReliabilityTest test{.id = table.text("id"),
                         .name = table.text("name"),
                         .powered = table.flag_or("powered", false),
                         .temperature = table.quantity<common::Celsius>("temperature_c", chamber),
                         .humidity = table.optional_quantity<common::Percent>("humidity_percent", {5, 100}),
                         .duration = table.quantity<common::Hours>("duration_h", {0.1, 100000}),
                         .cycle_to = table.optional_quantity<common::Celsius>("cycle_to_c", chamber),
                         .cycles = table.integer_or("cycles", 1, 100000, 0)};
    if (test.cycle_to.has_value() != (test.cycles > 0)) {
        table.refuse("cycles", "goes with cycle_to_c: give both or neither");
    }
    return test;
}

Reliability reliability_of(const common::TomlTable& table) {
    Reliability reliability{
        table.quantity<common::Hours>("mtbf_h", {100, 1e8}), table.quantity<common::Hours>("recovery_h", {0, 100}), {}};
    for (const common::TomlTable& row : table.tables("tests")) {
        ReliabilityTest test = reliability_test_of(row);
        if (std::ranges::find(reliability.tests, test.id, &ReliabilityTest::id) != reliability.tests.end()) {
            row.refuse("id", "\"" + test.id + "\" is used twice");
        }
        reliability.tests.push_back(std::move(test));
    }
    return reliability;
}

ApprovalForm form_of(const common::TomlTable& table) {
    const auto field = [&table](std::string_view key) { return table.text_or(key, ""); };
    return {field("colour_type"),    field("viewing_direction"), field("driving_method"),
            field("logic_voltage"),  field("lcd_vop"),           field("front_polariser"),
            field("back_polariser"), field("controller"),        field("backlight")};
}

}  // namespace

void read_approval_data(const common::TomlTable& root, Module& module) {
    if (const std::optional<common::TomlTable> table = root.optional_table("reliability")) {
        module.reliability = reliability_of(*table);
    }
    if (const std::optional<common::TomlTable> table = root.optional_table("form")) {
        module.form = form_of(*table);
    }
    module.assumptions = root.texts("assumptions");
}

}  // namespace lcdqa::modules::file
