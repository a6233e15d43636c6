#pragma once

#include <functional>
#include <string>
#include <vector>

#include "reports/pages/blocks.hpp"
#include "reports/pages/report_data.hpp"

namespace lcdqa::reports {

/// Those of each record's listed_defects that are wanted, with their crops.
void add_lot_defects(Flow& flow, Records records, const std::function<bool(const inspection::Defect&)>& wanted);
void add_unit_defects(Flow& flow, const TestRecord& record);
void add_findings(Flow& flow, Records records, const std::function<bool(const inspection::Finding&)>& wanted);

struct Captioned {
    std::string bytes;
    std::string caption;
};
void add_pictures(Flow& flow, const Label& heading, const std::vector<Captioned>& pictures, std::size_t columns);
/// The pictures of a test's patterns, if it has any.
void add_pattern_pictures(Flow& flow, const inspection::UnitResult& result);

}  // namespace lcdqa::reports
