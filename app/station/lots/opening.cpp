#include "app/station/lots/opening.hpp"

#include <unordered_set>

#include <fmt/core.h>

#include "app/station/lots/admission.hpp"
#include "common/digest.hpp"
#include "common/message/say.hpp"
#include "db/lots/lot_summary.hpp"
#include "db/lots/switching.hpp"
#include "db/results/store.hpp"
#include "inspection/criteria/criteria.hpp"
#include "inspection/sampling/draw.hpp"

namespace lcdqa::app {
namespace {

using inspection::DefectClass;
using inspection::Severity;
using inspection::Standard;

Severity severity_due(db::Database& database, const db::Lot& lot, DefectClass defect_class) {
    const inspection::SwitchingState state = db::switching_state(database, {lot.module, defect_class, lot.simulated});
    if (state.discontinued) {
        throw common::InputError(
            say<"inspection of {} is discontinued for {} defects, as {}: record the corrective action with \"{}\"",
                "{} 的{}缺陷检验已暂停，原因是{}：请用“{}”记录纠正措施">(
                lot.module, defect_class, state.reason,
                fmt::format("lcdqa lot resume-inspection --module {} --class {}{} --reason ...", lot.module,
                            common::name_of(defect_class), lot.simulated ? " --simulated" : "")));
    }
    return state.severity;
}

db::LotPlan first_plan(db::Database& database, const db::Lot& lot, const modules::Module& module,
                       const LotRequest& request) {
    if (!request.size) {
        throw common::InputError(
            say<"lot {} is new: give its size (--lot-size)", "批次 {} 是新批次：请给出批量（--lot-size）">(lot.name));
    }
    const inspection::Criteria criteria = inspection::load_criteria(module.criteria);
    const Standard standard = request.standard.value_or(Standard::z1_4);
    const auto plan_of = [&](DefectClass defect_class, std::optional<inspection::Aql> asked) {
        const Severity severity = severity_due(database, lot, defect_class);
        const inspection::Aql aql =
            asked ? *asked
                  : inspection::Aql::parse(fmt::format("{}", criteria.aql(defect_class)), module.criteria + ": aql");
        return inspection::sampling_plan(*request.size, aql, standard, request.level.value_or(inspection::Level::two),
                                         standard == Standard::c0 ? Severity::normal : severity);
    };
    return {.size = *request.size,
            .seed = request.seed.value_or(common::random_seed()),
            .major = plan_of(DefectClass::major, request.major_aql),
            .minor = plan_of(DefectClass::minor, request.minor_aql),
            .serial_pattern = request.serial_pattern,
            .opened = {.who = request.who, .at = common::Timestamp::now()}};
}

void require_same_plan(const db::Lot& lot, const LotRequest& request) {
    const auto require = [&lot](const common::Message& what, const auto& asked, const auto& stored, const auto& text) {
        if (asked && *asked != stored) {
            throw common::InputError(
                say<"lot {} was opened with {} {}, not {}: leave that out to resume it, or use a new lot name",
                    "批次 {} 建立时的{}为 {}，而非 {}：如要继续该批，请去掉此设置；否则请使用新批号">(
                    lot.name, what, text(stored), text(*asked)));
        }
    };
    const auto number = [](auto value) { return std::to_string(value); };
    const auto name = [](auto value) { return common::name_of(value); };
    const auto percent = [](inspection::Aql aql) { return aql.text(); };
    require(say<"size", "批量">(), request.size, lot.plan->size, number);
    require(say<"seed", "随机种子">(), request.seed, lot.plan->seed, number);
    require(say<"standard", "抽样标准">(), request.standard, lot.plan->major.standard, name);
    require(say<"level", "检验水平">(), request.level, lot.plan->major.level, name);
    require(say<"major AQL", "主要缺陷 AQL">(), request.major_aql, lot.plan->major.aql, percent);
    require(say<"minor AQL", "次要缺陷 AQL">(), request.minor_aql, lot.plan->minor.aql, percent);
}

/// New serials go to the end of the order, so that they never displace a unit that is already in the sample.
void extend_draw(db::Database& database, const db::Lot& lot, const std::vector<std::string>& serials,
                 const std::filesystem::path& file, const std::string& who) {
    const common::Message list =
        file.empty() ? say<"the serial list", "序列号清单">() : common::Message::verbatim(file.string());
    const std::vector<std::string> listed = db::listed_serials(database, lot, 0, lot.plan->size);
    std::unordered_set<std::string> known(listed.begin(), listed.end());
    const LabelRules rules(lot.module, lot.plan->serial_pattern);
    std::vector<std::string> fresh;
    for (const std::string& serial : serials) {
        if (known.insert(serial).second) {
            if (const Admission label = rules.check(serial); label.refusal) {
                throw common::InputError(common::with_colon(list, label.message));
            }
            fresh.push_back(serial);
        }
    }
    if (std::ssize(serials) > lot.plan->size) {
        throw common::InputError(
            say<"{} has {} serials, and lot {} only {} units", "{} 有 {} 个序列号，而批次 {} 只有 {} 片">(
                list, serials.size(), lot.name, lot.plan->size));
    }
    if (fresh.empty()) {
        return;
    }
    db::append_to_draw(database, lot, inspection::drawn_order(std::move(fresh), lot.plan->seed), who);
    if (const int count = db::listed_count(database, lot); count > lot.plan->size) {
        throw common::InputError(say<"{} would bring lot {} to {} serials for {} units: is it another lot's?",
                                     "{} 会使批次 {} 有 {} 个序列号，而批量只有 {} 片：它是否属于别的批次？">(
            list, lot.name, count, lot.plan->size));
    }
}

}  // namespace

void require_same_kind(const db::Lot& lot, const modules::Module& module, bool simulated) {
    if (lot.module != module.name) {
        throw common::InputError(
            say<"lot {} is of {}, not {}", "批次 {} 的型号是 {}，不是 {}">(lot.name, lot.module, module.name));
    }
    if (lot.simulated != simulated) {
        throw common::InputError(say<"lot {} is {}, and real and simulated units never share a lot: use a new lot name",
                                     "批次 {} 是{}批次，实物与模拟产品不能同批：请使用新的批次号">(
            lot.name, lot.simulated ? say<"simulated", "模拟">() : say<"real", "实物">()));
    }
}

db::Lot open_lot(db::Database& database, const modules::Module& module, bool simulated, const LotRequest& request) {
    const std::string name(common::trimmed(request.name));
    db::require_name(name, say<"the lot's name", "批号">());
    const SerialPattern well_formed(request.serial_pattern);
    db::Lot lot;
    // One transaction, so that of two fixtures that start together one opens the lot and the other resumes it.
    database.write([&] {
        lot =
            db::find_lot(database, name)
                .value_or(db::Lot{
                    .name = name, .module = module.name, .simulated = simulated, .started = common::Timestamp::now()});
        require_same_kind(lot, module, simulated);
        if (lot.plan) {
            require_same_plan(lot, request);
        } else {
            lot.plan = first_plan(database, lot, module, request);
            db::save_lot_plan(database, lot);
        }
        if (!request.serials.empty()) {
            extend_draw(database, lot, request.serials, request.serials_file, request.who);
        }
    });
    return lot;
}

db::Lot resubmit_lot(db::Database& database, const std::string& name, const Resubmission& resubmission) {
    db::require_signature(resubmission.signature);
    if (resubmission.severity == Severity::reduced) {
        throw common::InputError(say<"a resubmitted lot is inspected on normal or tightened, not on reduced",
                                     "重新提交的批次只能用正常或加严检验，不能用放宽检验">());
    }
    db::Lot lot;
    database.write([&] {
        const db::LotSummary last = db::lot_summary(database, name);
        if (last.status != db::LotStatus::rejected) {
            throw common::InputError(say<"lot {} is {}: only a rejected lot is resubmitted",
                                         "批次 {} 的状态为{}：只有被拒收的批次才能再提交">(name, last.status));
        }
        lot = last.lot;
        db::LotPlan& plan = lot.plan.value();
        const int size = resubmission.size.value_or(plan.size);
        if (size > plan.size) {
            throw common::InputError(say<"lot {} had {} units, and cannot come back with {}",
                                         "批次 {} 原有 {} 片，重新提交时不能变为 {} 片">(name, plan.size, size));
        }
        std::vector<std::string> serials = resubmission.serials;
        if (serials.empty() && size == plan.size && last.withdrawn.empty()) {
            serials = db::listed_serials(database, lot, 0, size);
        }
        const auto again = [&](DefectClass defect_class) {
            severity_due(database, lot, defect_class);
            const inspection::SamplingPlan& old = plan.of(defect_class);
            return inspection::sampling_plan(size, old.aql, old.standard, old.level,
                                             old.standard == Standard::c0 ? Severity::normal : resubmission.severity);
        };
        plan = {.size = size,
                .seed = resubmission.seed.value_or(common::random_seed()),
                .major = again(DefectClass::major),
                .minor = again(DefectClass::minor),
                .serial_pattern = plan.serial_pattern,
                .opened = {resubmission.signature.who, resubmission.signature.reason, common::Timestamp::now()}};
        ++lot.submission;
        db::save_lot_plan(database, lot);
        extend_draw(database, lot, serials, resubmission.serials_file, resubmission.signature.who);
    });
    return lot;
}

}  // namespace lcdqa::app
