#pragma once

#include <span>

#include <nlohmann/json_fwd.hpp>

#include "inspection/checklist/checklist.hpp"
#include "inspection/result.hpp"

namespace lcdqa::inspection {

/// The document of docs/test-engineers/formats.md, without pictures or file sources.
nlohmann::ordered_json result_json(const UnitResult& result);
nlohmann::ordered_json findings_json(std::span<const Finding> findings);

}  // namespace lcdqa::inspection
