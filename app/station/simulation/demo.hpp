#pragma once

#include <filesystem>
#include <functional>
#include <stop_token>
#include <string>
#include <vector>

#include "inspection/result.hpp"

namespace lcdqa::app {

struct DemoUnit {
    std::string fault;  ///< As given to the virtual bench; empty for a good unit.
    inspection::UnitResult result;

    bool as_expected() const {
        return result.verdict == (fault.empty() ? inspection::Verdict::pass : inspection::Verdict::fail);
    }
};

struct DemoFiles {
    std::filesystem::path database;
    std::filesystem::path images;
    std::filesystem::path reports;
};

struct DemoRequest {
    std::filesystem::path folder;
    std::vector<std::string> modules;
    std::string who;
    std::stop_token stop;
    /// After each unit is stored, with how many there will be.
    std::function<void(const DemoUnit&, int total)> progress;
};

/// For each module on the virtual bench: approval samples, a small lot with bad units, and the report of each.
/// A second run in the same folder adds new lots.
DemoFiles run_demo(const DemoRequest& request);

}  // namespace lcdqa::app
