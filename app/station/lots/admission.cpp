#include "app/station/lots/admission.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "common/message/say.hpp"
#include "db/lots/lot_summary.hpp"
#include "db/results/results.hpp"
#include "modules/file/module_file.hpp"
#include "modules/part_number.hpp"

namespace lcdqa::app {
namespace {

Admission refused_admission(const std::string& serial, Refusal refusal, common::Message message) {
    return {.serial = serial, .refusal = refusal, .message = std::move(message)};
}

/// Part numbers run on after the model's name, so only its start must be that of a word.
bool label_names(const std::string& label, const std::string& module) {
    constexpr std::size_t shortest_telling_name = 5;
    const std::size_t at = label.find(common::lower_case(module));
    return module.size() >= shortest_telling_name && at != std::string::npos &&
           (at == 0 || std::isalpha(static_cast<unsigned char>(label[at - 1])) == 0);
}

bool lot_is_full(db::Database& database, const db::Lot& lot) {
    // Counting results is much cheaper than a summary, and settles it until the lot is nearly done.
    if (!lot.plan || db::count_results(database, {.lot = lot.name}) < lot.plan->size) {
        return false;
    }
    const db::LotSummary summary = db::lot_summary(database, lot.name);
    const auto present = std::ranges::count_if(summary.units, [&](const db::LotUnit& unit) {
        return std::ranges::find(summary.withdrawn, unit.serial, &db::Withdrawal::serial) == summary.withdrawn.end();
    });
    return present >= lot.plan->size;
}

common::Message earlier_use(db::Database& database, const db::Lot& lot, const std::string& serial) {
    common::Message warning;
    for (const db::ResultRow& row : db::serial_history(database, serial)) {
        if (!row.lot.empty() && row.lot != lot.name && row.simulated == lot.simulated &&
            row.purpose == inspection::Purpose::production) {
            warning = say<"{} was tested in lot {} too, as a {}, on {}", "{0} 曾于 {3} 在批次 {1} 中作为 {2} 测试过">(
                serial, row.lot, row.module, row.started.local_date());
        }
    }
    return warning;
}

}  // namespace

std::span<const common::Named<Refusal>> names(Refusal) {
    using enum Refusal;
    static constexpr common::Named<Refusal> table[] = {
        {malformed, "malformed"},   {pattern, "pattern"},   {other_module, "other-module"}, {other_lot, "other-lot"},
        {not_listed, "not-listed"}, {lot_full, "lot-full"}, {duplicate, "duplicate"},       {busy, "busy"}};
    return table;
}

LabelRules::LabelRules(const std::string& module, const std::string& serial_pattern)
    : module_(module),
      known_modules_(modules::module_names()),
      pattern_text_(serial_pattern),
      pattern_(serial_pattern) {
    // One name may begin with another, and the longer one is meant.
    known_modules_.push_back(module);
    std::ranges::stable_sort(known_modules_, std::greater{}, &std::string::size);
}

Admission LabelRules::check(const std::string& serial) const {
    if (const std::optional<common::Message> problem = serial_problem(serial)) {
        return refused_admission(serial, Refusal::malformed, *problem);
    }
    if (const std::optional<std::string> named = module_named_in(serial);
        named && !common::equal_ignoring_case(*named, module_)) {
        return refused_admission(
            serial, Refusal::other_module,
            say<"{} is the label of a {}, and the lot is of {}", "{} 是 {} 的标签，而本批次的型号是 {}">(serial, *named,
                                                                                                         module_));
    }
    if (!pattern_.matches(serial)) {
        return refused_admission(
            serial, Refusal::pattern,
            say<"{} does not match the serial pattern {}", "{} 不符合序列号格式 {}">(serial, pattern_text_));
    }
    return {.serial = serial};
}

std::optional<std::string> LabelRules::module_named_in(const std::string& text) const {
    const std::string label = common::lower_case(text);
    const auto named =
        std::ranges::find_if(known_modules_, [&label](const auto& name) { return label_names(label, name); });
    return named == known_modules_.end() ? std::nullopt : std::optional(*named);
}

Admission LabelRules::check_part(const hal::Barcode& label) const {
    const std::string serial(common::trimmed(label.unit_serial()));
    const auto refused = [&](const std::string& part) {
        return refused_admission(serial, Refusal::other_module,
                                 say<"the label of {} has the part number {}, and the lot is of {}",
                                     "{} 的标签上料号为 {}，而本批次的型号是 {}">(serial, part, module_));
    };
    if (label.part_number) {
        const std::optional<std::string> model = modules::model_of(*label.part_number, known_modules_);
        const std::string named = model ? *model : module_named_in(*label.part_number).value_or("");
        if (!common::equal_ignoring_case(named, module_)) {
            return refused(*label.part_number);
        }
    }
    // A customer's number is in a scheme of its own, so it counts only when it names a module.
    for (const std::string& number : label.other_numbers) {
        if (!common::equal_ignoring_case(module_named_in(number).value_or(module_), module_)) {
            return refused(number);
        }
    }
    return {.serial = serial};
}

Admission check_label_lot(const hal::Barcode& label, const std::string& lot) {
    const std::string serial(common::trimmed(label.unit_serial()));
    if (label.lot && !common::equal_ignoring_case(*label.lot, lot)) {
        return refused_admission(
            serial, Refusal::other_lot,
            say<"the label of {} is of lot {}, not of lot {}", "{} 的标签属于批次 {}，不属于批次 {}">(serial,
                                                                                                      *label.lot, lot));
    }
    return {.serial = serial};
}

Admission admit(db::Database& database, const db::Lot& lot, const std::string& serial, bool allow_retest,
                const std::string& usual_pattern) {
    Admission admission = LabelRules(lot.module, lot.plan ? lot.plan->serial_pattern : usual_pattern)
                              .check(std::string(common::trimmed(serial)));
    if (admission.refusal) {
        return admission;
    }
    const std::string& unit = admission.serial;
    // Claimed first: what the records say of a unit is final only while no other fixture can be testing it.
    admission.claim = db::Claim::take(database, fmt::format("lot-unit\n{}\n{}", lot.name, unit));
    if (!admission.claim) {
        return refused_admission(unit, Refusal::busy,
                                 say<"{} is being tested on another fixture", "{} 正在另一台治具上测试">(unit));
    }
    if (db::is_withdrawn(database, lot, unit)) {
        return refused_admission(unit, Refusal::not_listed,
                                 say<"{} was withdrawn from lot {}", "{} 已从批次 {} 中撤出">(unit, lot.name));
    }
    const bool listed = db::listed_position(database, lot, unit).has_value();
    if (!listed && !db::listed_serials(database, lot, 0, 1).empty()) {
        return refused_admission(
            unit, Refusal::not_listed,
            say<"{} is not on the serial list of lot {}", "{} 不在批次 {} 的序列号清单中">(unit, lot.name));
    }
    const std::optional<inspection::Verdict> first = db::first_verdict(database, lot, unit);
    admission.retest = first && *first != inspection::Verdict::error;
    if (admission.retest && !allow_retest) {
        return refused_admission(
            unit, Refusal::duplicate,
            say<"{} is a duplicate: it was already tested in lot {} ({})", "{} 重复：已在批次 {} 中测试过（{}）">(
                unit, lot.name, *first));
    }
    if (!first && !listed && lot_is_full(database, lot)) {
        return refused_admission(unit, Refusal::lot_full,
                                 say<"{} would be one too many: all {} units of lot {} have been tested",
                                     "{0} 超出批量：批次 {2} 的 {1} 片已全部测试">(unit, lot.plan->size, lot.name));
    }
    admission.message = earlier_use(database, lot, unit);
    return admission;
}

std::string numbered_serial(const std::string& lot, int number) {
    return fmt::format("{}-{:04}", lot, number);
}

}  // namespace lcdqa::app
