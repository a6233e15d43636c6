#include "app/station/engineering/self_check.hpp"

#include <algorithm>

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

}  // namespace lcdqa::app
