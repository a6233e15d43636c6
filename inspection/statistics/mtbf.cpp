#include "inspection/statistics/mtbf.hpp"

#include <fmt/core.h>
#include <boost/math/special_functions/gamma.hpp>

#include "common/error.hpp"

namespace lcdqa::inspection {
namespace {

/// The most failures that can be expected when `failures` were seen: half of chi-squared with 2r + 2 degrees of
/// freedom.
double upper_failure_count(int failures, double confidence) {
    if (const bool is_probability = confidence > 0 && confidence < 1; !is_probability) {
        throw common::InputError(
            fmt::format("a confidence is above 0 % and below 100 %, not {:g} %", confidence * 100));
    }
    return boost::math::gamma_p_inv(failures + 1.0, confidence);
}

}  // namespace

common::Hours demonstrated_mtbf(common::Hours unit_hours, int failures, double confidence) {
    return unit_hours / upper_failure_count(failures, confidence);
}

common::Hours hours_to_demonstrate(common::Hours mtbf, int failures, double confidence) {
    return mtbf * upper_failure_count(failures, confidence);
}

}  // namespace lcdqa::inspection
