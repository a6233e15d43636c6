#pragma once

#include <string>

#include "common/image/image.hpp"
#include "inspection/result.hpp"
#include "modules/pattern.hpp"

namespace lcdqa::app {

/// Follows a test, on the thread that runs it. It sees no verdict: that comes only once it is stored.
class Observer {
public:
    virtual ~Observer() = default;

    virtual void planned(const inspection::Step& /*step*/) {}
    virtual void step_started(const std::string& /*step*/) {}
    virtual void step_finished(const inspection::Step& /*step*/) {}
    virtual void measured(const inspection::Measurement& /*measurement*/) {}
    virtual void showing(const modules::Pattern& /*pattern*/) {}
    virtual void seen(const common::Image& /*image*/) {}
};

}  // namespace lcdqa::app
