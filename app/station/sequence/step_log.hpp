#pragma once

#include <string>
#include <vector>

#include "app/station/sequence/observer.hpp"

namespace lcdqa::app {

/// Keeps a result's steps. Each is there from the start as not run, so a test that ends early says what it left out.
class StepLog {
public:
    StepLog(std::vector<inspection::Step>& steps, const std::vector<std::string>& planned, Observer* observer);

    void use_clock(const common::Clock& clock);
    void start(const std::string& name);
    /// Ends the step under way, if there is one.
    void finish(inspection::Outcome outcome, std::string note = "");
    /// For a step that cannot run, or one whose outcome later work has changed.
    void amend(const std::string& name, inspection::Outcome outcome, std::string note);
    /// Gives the reason to each step that has not run and has none.
    void close(const std::string& reason);

private:
    inspection::Step& named(const std::string& name);

    std::vector<inspection::Step>& steps_;
    Observer* observer_;
    const common::Clock* clock_ = nullptr;
    std::string running_;
    common::Duration started_{};
};

}  // namespace lcdqa::app
