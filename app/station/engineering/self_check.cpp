#include "app/station/engineering/self_check.hpp"

#include <algorithm>

#include "fixtures/virtual/faults.hpp"

namespace lcdqa::app {

SelfCheckResult check_known_unit(Station& station, const KnownUnit& unit, TestRequest request, db::Database& database) {
    request.serial = unit.serial;
    request.lot.clear();
    request.purpose = inspection::Purpose::self_check;
    request.virtual_unit = unit.virtual_unit;
    SelfCheckResult check{station.test(request, database)};
    const auto is_the_defect = [&unit](const inspection::Defect& defect) {
        return defect.outcome == inspection::Outcome::fail && defect.kind == unit.defect.value_or(defect.kind);
    };
    check.as_expected = unit.good ? check.result.verdict == inspection::Verdict::pass
                                  : check.result.verdict == inspection::Verdict::fail &&
                                        std::ranges::any_of(check.result.defects, is_the_defect);
    return check;
}

std::vector<KnownUnit> virtual_known_units(const modules::Module& module) {
    using inspection::DefectKind;
    const std::vector<fixtures::virtual_bench::FaultHelp> catalogue = fixtures::virtual_bench::fault_catalogue(module);
    std::vector<KnownUnit> units{{.serial = "CHECK-GOOD"}};
    for (const auto& [fault, kind] : {std::pair("idd", DefectKind::current), std::pair("missing", DefectKind::missing),
                                      std::pair("spot", DefectKind::spot)}) {
        const auto help = std::ranges::find(catalogue, fault, &fixtures::virtual_bench::FaultHelp::name);
        const auto seed = static_cast<std::uint32_t>(units.size() + 1);
        units.push_back({"CHECK-BAD-" + std::to_string(units.size()), false, kind, {{help->example}, seed}});
    }
    return units;
}

}  // namespace lcdqa::app
