#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/image/image.hpp"
#include "inspection/result.hpp"
#include "modules/pattern.hpp"

namespace lcdqa::app {

/// Follows a test, on the thread that runs it. It sees no verdict: that comes only once it is stored.
class Observer {
public:
    virtual ~Observer() = default;

    virtual void planned(const std::vector<std::string>& /*steps*/) {}
    virtual void step_started(const std::string& /*step*/) {}
    virtual void step_finished(const inspection::Step& /*step*/) {}
    virtual void measured(const inspection::Measurement& /*measurement*/) {}
    virtual void showing(const modules::Pattern& /*pattern*/) {}
    virtual void seen(const common::Image& /*image*/) {}
};

/// A person at the station. Without one, the steps that need one are stored as not run.
class Attendant {
public:
    virtual ~Attendant() = default;

    /// With no camera: does the module show `pattern`? Waits for the answer; empty when the person gives none.
    virtual std::optional<bool> pattern_is_right(const modules::Pattern& pattern) = 0;
    /// Asks for a key (from 1) to be pressed, and returns at once. The station watches the key's line.
    virtual void ask_for_key(int key) = 0;
};

}  // namespace lcdqa::app
