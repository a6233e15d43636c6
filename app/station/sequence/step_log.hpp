#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/station/sequence/observer.hpp"

namespace lcdqa::app {

/// Keeps a result's steps. Each is there from the start as not run, so a test that ends early says what it left out.
class StepLog {
public:
    StepLog(std::vector<inspection::Step>& steps, Observer* observer) : steps_(steps), observer_(observer) {}

    void plan(const std::string& name);
    bool has(const std::string& name) const { return outcome(name).has_value(); }
    /// Empty for a step that this test does not have.
    std::optional<inspection::Outcome> outcome(const std::string& name) const;
    inspection::Step& entry(const std::string& name);

    /// Times count from here, on the bench's clock.
    void start_clock(const common::Clock& clock);
    common::Duration elapsed() const;

    void start(const std::string& name);
    /// Ends the step under way, if there is one.
    void finish(inspection::Outcome outcome, common::Message note = {});
    /// For a step whose outcome later work has changed.
    void amend(const std::string& name, inspection::Outcome outcome, common::Message note);
    /// Gives the reason to each step that has not run and has none.
    void close(const common::Message& reason);

private:
    std::vector<inspection::Step>& steps_;
    Observer* observer_;
    const common::Clock* clock_ = nullptr;
    std::string running_;
    common::Duration origin_{};
    common::Duration started_{};
};

}  // namespace lcdqa::app
