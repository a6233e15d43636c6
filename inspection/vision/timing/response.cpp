#include "inspection/vision/timing/response.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace lcdqa::inspection::timing {
namespace {

// With this many images between 10 and 90 %, interpolation is within 5 % whatever the curve's shape.
constexpr int images_to_follow_curve = 6;

/// In time constants, on which scale a relaxing crystal moves in a straight line.
double relaxation(double progress) {
    return -std::log(1 - std::min(progress, 0.999));
}

template <typename Scale>
std::optional<double> first_crossing(const Transition& transition, double level, Scale scale) {
    const auto past = std::ranges::find_if(transition.progress, [level](double progress) { return progress >= level; });
    if (past == transition.progress.end()) {
        return std::nullopt;
    }
    const std::size_t index = past - transition.progress.begin();
    if (index == 0) {
        return transition.seconds[0];
    }
    // Nothing moved between the settled image, however old, and the change of pattern.
    const bool from_rest = index == 1 && transition.seconds[1] > 0;
    const double from = from_rest ? std::max(transition.seconds[0], 0.0) : transition.seconds[index - 1];
    const double low = scale(transition.progress[index - 1]);
    return std::lerp(from, transition.seconds[index], (scale(level) - low) / (scale(*past) - low));
}

/// 1 - exp(-(t / scale)^shape) after a delay: a plain relaxation at shape 1, and an S at more.
struct ResponseCurve {
    double delay = 0;
    double ten_to_ninety = 0;
    double shape = 1;

    /// As an exposure centred on each instant sees it.
    std::vector<double> seen(const Transition& transition) const {
        constexpr int slices = 6;
        const double scale =
            ten_to_ninety / (std::pow(relaxation(0.9), 1 / shape) - std::pow(relaxation(0.1), 1 / shape));
        std::vector<double> progress;
        for (const double middle : transition.seconds) {
            double sum = 0;
            for (int slice = 0; slice < slices; ++slice) {
                const double time = middle - delay + transition.exposure_seconds * ((slice + 0.5) / slices - 0.5);
                sum += time > 0 ? 1 - std::exp(-std::pow(time / scale, shape)) : 0;
            }
            progress.push_back(sum / slices);
        }
        return progress;
    }

    /// Where the images leave it open, a relaxation that starts at the change of pattern is preferred.
    double misfit(const Transition& transition) const {
        const std::vector<double> model = seen(transition);
        const double end = transition.end_known ? 1 : std::max(model.back(), 1e-9);
        double sum = std::pow(0.01 * (shape - 1), 2) + std::pow(0.005 * delay / 0.01, 2);
        for (std::size_t index = 0; index < model.size(); ++index) {
            sum += std::pow(model[index] / end - transition.progress[index], 2);
        }
        return sum;
    }
};

ResponseCurve fitted_curve(const Transition& transition, double rough_seconds) {
    ResponseCurve best{.ten_to_ninety = rough_seconds};
    double least = best.misfit(transition);
    double step = 0.5;
    for (int round = 0; round < 300 && step > 0.002; ++round) {
        const ResponseCurve centre = best;
        const double before = least;
        constexpr std::array ways{-1.0, 0.0, 1.0};
        for (int move = 0; move < 27; ++move) {
            const ResponseCurve tried{
                centre.delay + 0.2 * step * rough_seconds * ways[move % 3],
                std::min(centre.ten_to_ninety * std::exp(step * ways[move / 3 % 3]), 50 * rough_seconds),
                std::clamp(centre.shape + step * ways[move / 9], 0.7, 4.0)};
            if (const double misfit = tried.misfit(transition); misfit < least) {
                least = misfit;
                best = tried;
            }
        }
        step *= least < before ? 1 : 0.5;
    }
    return best;
}

}  // namespace

std::optional<double> Transition::reached(double level) const {
    return first_crossing(*this, level, [](double share) { return share; });
}

double Transition::still_to_come() const {
    const std::optional<double> from = reached(0.75);
    const std::optional<double> to = reached(0.95);
    if (!from || !to || seconds.size() < 3 || *to >= seconds[seconds.size() - 2]) {
        return 1;
    }
    const double time_constant = (*to - *from) / (relaxation(0.95) - relaxation(0.75));
    return 0.05 * std::exp(-(seconds.back() - *to) / std::max(time_constant, 1e-6));
}

ResponseTime response_time(const Transition& transition) {
    using Method = ResponseTime::Method;
    const auto result = [](double seconds, double uncertainty, Method method) {
        return ResponseTime{common::Milliseconds(1000 * seconds), common::Milliseconds(1000 * uncertainty), method};
    };
    const double last = transition.seconds.back();
    const double ten = first_crossing(transition, 0.1, relaxation).value_or(last);
    const std::optional<double> ninety = first_crossing(transition, 0.9, relaxation);
    const double seen = std::max(ninety.value_or(last) - ten, 1e-4);
    if (!ninety || (!transition.end_known && transition.still_to_come() > 0.01)) {
        // What was seen is a sure least, whatever the curve goes on to do.
        const double time = std::max(fitted_curve(transition, seen).ten_to_ninety, seen);
        return result(time, 0.1 * seen + (time - seen), Method::extrapolated);
    }
    const auto between = std::ranges::count_if(transition.seconds, [&](double at) { return at > ten && at < *ninety; });
    if (between >= images_to_follow_curve && transition.exposure_seconds < 0.25 * seen) {
        return result(seen, seen * (0.03 + 0.15 / static_cast<double>(between)), Method::interpolated);
    }
    const double time = fitted_curve(transition, seen).ten_to_ninety;
    const double uncertainty = between >= 2 ? 0.1 * time : std::max(0.25 * time, 0.5 * seen);
    return result(time, uncertainty, Method::fitted);
}

}  // namespace lcdqa::inspection::timing
