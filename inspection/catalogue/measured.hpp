#pragma once

#include "inspection/catalogue/catalogue.hpp"

namespace lcdqa::inspection {

/// Declares a measurement whose values are of the quantity Q.
template <typename Q>
class Measured {
public:
    using LimitsOf = common::Limits<Q> (*)(const modules::Module&);

    /// With no `limits_of`, the value is only recorded.
    explicit Measured(MeasurementEntry entry, LimitsOf limits_of = no_limits) : limits_of_(limits_of) {
        entry.unit = Q::symbol;
        entry.limits = [limits_of](const modules::Module& module) { return bare(limits_of(module)); };
        id_ = add_to_catalogue(std::move(entry)).id;
    }

    operator const std::string&() const { return id_; }
    const std::string& id() const { return id_; }
    common::Limits<Q> limits(const modules::Module& module) const { return limits_of_(module); }

private:
    static common::Limits<Q> no_limits(const modules::Module&) { return {}; }

    static common::Limits<double> bare(const common::Limits<Q>& limits) {
        const auto number = [](std::optional<Q> limit) { return limit ? std::optional(limit->value) : std::nullopt; };
        return {number(limits.min), number(limits.typ), number(limits.max)};
    }

    std::string id_;
    LimitsOf limits_of_;
};

}  // namespace lcdqa::inspection
