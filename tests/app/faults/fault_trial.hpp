#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "app/station/station.hpp"
#include "db/database.hpp"
#include "fixtures/virtual/virtual_bench.hpp"

namespace lcdqa::testing {

/// One virtual unit through the whole station, held against what the bench knows of it.
struct Trial {
    std::string command;  ///< Repeats it.
    inspection::UnitResult result;
    std::string mistakes;       ///< Empty when the verdict, its reason and the state of the socket are all right.
    double response_error = 0;  ///< The worse of the rise and fall time, as a share of the true one.
};

class FaultTrials {
public:
    FaultTrials(const std::string& module, const std::filesystem::path& database);

    const modules::Module& module() const { return station_.module(); }
    /// One of each fault that the module can have, and an open backlight.
    std::vector<std::string> faults(fixtures::virtual_bench::FaultScope scope) const;
    /// An empty `fault` is a good unit.
    Trial run(const std::string& fault, std::uint32_t seed, modules::Plan plan);

private:
    app::Station station_;
    db::Database database_;
};

/// What is wrong with `result` as the finding for a unit with this one fault; empty when nothing is.
std::string misjudgement(const inspection::UnitResult& result, const std::string& fault, const modules::Module& module);

}  // namespace lcdqa::testing
