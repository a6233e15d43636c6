#pragma once

#include <algorithm>

#include <opencv2/core.hpp>

namespace lcdqa::inspection::vision {

/// Gauss-Newton for a few parameters. `errors(parameters, take)` calls `take` with each weighted error in turn.
/// No parameter moves by more than its `most_step` at a time, and one with none stays as it is.
template <int Count, typename Errors, typename Constrain>
cv::Vec<double, Count> least_squares(cv::Vec<double, Count> parameters, const cv::Vec<double, Count>& most_step,
                                     const Errors& errors, const Constrain& constrain) {
    using Parameters = cv::Vec<double, Count>;
    constexpr int most_iterations = 16;
    // These two are shares of each parameter's `most_step`.
    constexpr double nudge = 1e-3;
    constexpr double settled = 3e-3;
    constexpr double damping = 1e-9;
    std::vector<double> now;
    std::vector<Parameters> slopes;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
        now.clear();
        errors(parameters, [&now](double error) { now.push_back(error); });
        slopes.assign(now.size(), {});
        for (int index = 0; index < Count; ++index) {
            if (most_step[index] > 0) {
                Parameters moved = parameters;
                moved[index] += nudge * most_step[index];
                std::size_t row = 0;
                errors(moved, [&](double error) {
                    slopes[row][index] = (error - now[row]) / nudge;
                    ++row;
                });
            }
        }
        cv::Matx<double, Count, Count> normal = cv::Matx<double, Count, Count>::eye() * damping;
        Parameters pull;
        for (std::size_t row = 0; row < now.size(); ++row) {
            normal += slopes[row] * slopes[row].t();
            pull -= slopes[row] * now[row];
        }
        const Parameters step = normal.solve(pull, cv::DECOMP_CHOLESKY);
        const double size = cv::norm(step, cv::NORM_INF);
        parameters += step.mul(most_step) / std::max(1.0, size);
        constrain(parameters);
        if (size < settled) {
            break;
        }
    }
    return parameters;
}

}  // namespace lcdqa::inspection::vision
