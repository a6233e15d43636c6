#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

/// Robust statistics: a few outliers have little effect on them.
namespace lcdqa::inspection::vision {

/// Reorders `values`. NaN when there are none.
template <typename T>
T quantile_in_place(std::vector<T>& values, double share) {
    if (values.empty()) {
        return std::numeric_limits<T>::quiet_NaN();
    }
    const auto rank = std::min(values.size() - 1, static_cast<std::size_t>(share * static_cast<double>(values.size())));
    const auto place = values.begin() + static_cast<std::ptrdiff_t>(rank);
    std::nth_element(values.begin(), place, values.end());
    return *place;
}

template <typename T>
T quantile(std::vector<T> values, double share) {
    return quantile_in_place(values, share);
}

template <typename T>
T median(std::vector<T> values) {
    return quantile_in_place(values, 0.5);
}

/// The standard deviation of a normal distribution with the same median distance from `centre`.
template <typename T>
T spread_about(std::vector<T> values, T centre) {
    // Half of a normal distribution lies within 0.6745 standard deviations of its centre. This is the inverse.
    constexpr double sigma_per_median_deviation = 1.4826;
    for (T& value : values) {
        value = std::abs(value - centre);
    }
    return static_cast<T>(sigma_per_median_deviation) * quantile_in_place(values, 0.5);
}

/// The mean of the values within three standard deviations, plus `slack`, of the median. With a slack of one grey level
/// or more, it resolves fractions of a grey level, which a median cannot. Reorders `values`.
inline float inlier_mean(std::vector<float>& values, float slack = 0) {
    // This range holds 99.7 % of normal noise, so almost no good value is left out.
    constexpr float inlier_sigmas = 3;
    const float centre = quantile_in_place(values, 0.5);
    const float reach = inlier_sigmas * spread_about(values, centre) + slack;
    double sum = 0;
    int count = 0;
    for (const float value : values) {
        if (std::abs(value - centre) <= reach) {
            sum += value;
            ++count;
        }
    }
    return count > 0 ? static_cast<float>(sum / count) : centre;
}

/// Tukey's weight: 1 for no error, falling to 0 at `limit`.
inline double biweight(double error, double limit) {
    const double inside = std::max(0.0, 1 - (error / limit) * (error / limit));
    return inside * inside;
}

}  // namespace lcdqa::inspection::vision
