#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/results/failure_run.hpp"
#include "modules/pattern.hpp"

namespace lcdqa::fixtures {
class Handler;
}

namespace lcdqa::app {

/// The marks that keep a unit from passing, and that may be only dust.
struct WipeOffer {
    std::string serial;
    std::vector<inspection::Defect> marks;
    std::vector<inspection::Picture> pictures;
};

/// Whoever is at the station. This class itself is nobody: it answers nothing and does nothing.
class Attendant {
public:
    virtual ~Attendant() = default;

    /// With no camera: does the module show `pattern`? Waits for the answer; empty when there is none.
    virtual std::optional<bool> pattern_is_right(const modules::Pattern& /*pattern*/) { return std::nullopt; }
    /// Asks for a key (from 1) to be pressed, and returns at once. False when nobody can be asked.
    virtual bool ask_for_key(int /*key*/) { return false; }
    virtual bool offers_wiping() const { return false; }
    /// The power is off. Waits until the same unit has been wiped and seated again; false when it will not be.
    virtual bool wipe(const WipeOffer& /*offer*/) { return false; }
    /// Has the fixture been checked after this run of failures? Empty when nobody can say.
    virtual std::optional<bool> fixture_is_checked(const db::FailureRun& /*run*/) { return std::nullopt; }
};

/// The person at a bench and its handler, either of which may be missing. The person is asked, and the handler does
/// the work of hands.
class BenchAttendant final : public Attendant {
public:
    BenchAttendant(Attendant* person, fixtures::Handler* handler)
        : person_(person != nullptr ? *person : nobody_), handler_(handler) {}

    std::optional<bool> pattern_is_right(const modules::Pattern& pattern) override;
    bool ask_for_key(int key) override;
    bool offers_wiping() const override { return person_.offers_wiping(); }
    bool wipe(const WipeOffer& offer) override;

private:
    Attendant nobody_;
    Attendant& person_;
    fixtures::Handler* handler_;
};

}  // namespace lcdqa::app
