#include "inspection/vision/marks/faint_lines.hpp"

#include <algorithm>
#include <numbers>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// Lengths are in spreads. The noise is new about every 3.5 of them.
constexpr double noise_length = 3.5;
/// A line is looked along for this far before each step, which averages the noise and still follows a curl.
constexpr double look_ahead = 11;
constexpr double ridge_stride = 3;
/// The glass beside a line is read this far to each side.
constexpr double ridge_flank = 2.8;
/// A shorter ridge is a speck or the edge of a spot.
constexpr double shortest_ridge = 18;
/// Following the best of many ways always finds some ridge in noise. A line must beat that by a wide margin.
constexpr double least_significance = 8;
/// A line ends where it falls below this many deviations, or below half of its own height.
constexpr float fading_deviations = 1.5F;

class RidgeFollower {
public:
    RidgeFollower(const RidgeMap& map, const RidgeSearch& search, cv::Point seed)
        : map_(map.levels), search_(search), sign_(map_.at<std::int8_t>(seed) > 0 ? 1 : -1), seed_(seed) {}

    std::optional<Ridge> follow() {
        constexpr int directions = 16;
        Pose best{seed_, 0};
        float height = 0;
        for (int direction = 0; direction < directions; ++direction) {
            const Pose pose{seed_, std::numbers::pi * direction / directions};
            // The seed may be at the end of a line, but one in its middle will come too.
            const float both = std::min(height_ahead(pose), height_ahead({seed_, pose.heading + std::numbers::pi}));
            if (both > height) {
                height = both;
                best = pose;
            }
        }
        if (height < std::max(fading_deviations * search_.noise, search_.faintest / 2)) {
            return std::nullopt;
        }
        heights_ = {height};
        Outline path = walk({seed_, best.heading + std::numbers::pi});
        std::ranges::reverse(path);
        path.push_back(seed_);
        std::ranges::copy(walk(best), std::back_inserter(path));

        const double length = static_cast<double>(path.size() - 1) * ridge_stride;
        const double usual = median(heights_);
        const bool real = length >= shortest_ridge && usual >= search_.faintest &&
                          usual / search_.noise * std::sqrt(length / noise_length) >= least_significance;
        return real ? std::optional(Ridge{std::move(path), sign_ > 0}) : std::nullopt;
    }

private:
    struct Pose {
        cv::Point2d place;
        double heading = 0;

        cv::Point2d along() const { return {std::cos(heading), std::sin(heading)}; }
    };

    float level(cv::Point2d place) const {
        const cv::Point corner(cvFloor(place.x), cvFloor(place.y));
        if (corner.x < 0 || corner.y < 0 || corner.x + 1 >= map_.cols || corner.y + 1 >= map_.rows) {
            return 0;
        }
        const cv::Point2d past = place - cv::Point2d(corner);
        const auto in_row = [&](int y) {
            const auto* const values = map_.ptr<std::int8_t>(y) + corner.x;
            return values[0] + (values[1] - values[0]) * past.x;
        };
        return sign_ / RidgeMap::per_unit *
               static_cast<float>(in_row(corner.y) * (1 - past.y) + in_row(corner.y + 1) * past.y);
    }

    /// Against the higher of its two flanks, so that the edge of a stain or an electrode is no ridge. The nearer and
    /// the further half must both have it, so that a speck is none either.
    float height_ahead(const Pose& pose) const {
        constexpr int samples_in_half = 5;
        // The weaker half counts for twice as much as the stronger.
        constexpr float weaker_weight = 2.0F / 3;
        const cv::Point2d step = pose.along() * (look_ahead * search_.spread / (2 * samples_in_half));
        const cv::Point2d aside = turned(pose.along()) * (ridge_flank * search_.spread);
        std::array<float, 2> middle{};
        std::array<float, 2> flanks{};
        for (int i = 0; i < 2 * samples_in_half; ++i) {
            const cv::Point2d place = pose.place + step * (i + 1);
            middle[i / samples_in_half] += level(place) / samples_in_half;
            flanks[0] += level(place + aside) / (2 * samples_in_half);
            flanks[1] += level(place - aside) / (2 * samples_in_half);
        }
        const auto [weaker, stronger] = std::minmax(middle[0], middle[1]);
        return weaker_weight * weaker + (1 - weaker_weight) * std::min(stronger, 2 * weaker + search_.noise) -
               std::max(flanks[0], flanks[1]);
    }

    Outline walk(Pose pose) {
        // In radians. Three of these at each stride follow a curl of half a millimetre's radius.
        constexpr double turn_step = 0.07;
        constexpr int most_turns = 3;
        constexpr double side_step = 0.3;
        // Grain can hide a faint line for a stride or two.
        constexpr std::size_t most_weak_strides = 2;
        Outline path;
        std::size_t weak = 0;
        const auto longest = static_cast<std::size_t>((map_.cols + map_.rows) / ridge_stride);
        while (weak <= most_weak_strides && path.size() < longest) {
            Pose best = pose;
            float height = -1;
            for (int turn = -most_turns; turn <= most_turns; ++turn) {
                for (int side = -1; side <= 1; ++side) {
                    const Pose tried{pose.place + turned(pose.along()) * (side * side_step * search_.spread),
                                     pose.heading + turn * turn_step};
                    if (const float ahead = height_ahead(tried); ahead > height) {
                        height = ahead;
                        best = tried;
                    }
                }
            }
            if (height >= std::max(fading_deviations * search_.noise, median(heights_) / 2)) {
                heights_.push_back(height);
                weak = 0;
                pose = best;
            } else {
                ++weak;
            }
            pose.place += pose.along() * (ridge_stride * search_.spread);
            path.push_back(pose.place);
            if (static_cast<double>(path.size()) > look_ahead &&
                cv::norm(pose.place - seed_) < ridge_stride * search_.spread) {
                break;
            }
        }
        // The last look that saw the line saw it for about two strides more.
        path.resize(path.size() - std::max<std::size_t>(weak, 2) + 2);
        return path;
    }

    const cv::Mat& map_;
    const RidgeSearch& search_;
    float sign_;
    cv::Point2d seed_;
    std::vector<float> heights_;
};

}  // namespace

std::vector<Ridge> follow_ridges(const RidgeMap& map, std::vector<cv::Point> seeds, const RidgeSearch& search) {
    std::ranges::stable_sort(seeds, std::greater(),
                             [&](cv::Point seed) { return std::abs(map.levels.at<std::int8_t>(seed)); });
    // Seeds that lie on a ridge already found are passed over. A coarse map is enough to tell.
    const int cell = cvCeil(ridge_flank * search.spread);
    cv::Mat followed = cv::Mat::zeros(map.levels.rows / cell + 2, map.levels.cols / cell + 2, CV_8U);
    std::vector<Ridge> ridges;
    for (const cv::Point seed : seeds) {
        if (followed.at<std::uint8_t>(cv::Point(cv::Point2d(seed) / cell)) != 0) {
            continue;
        }
        if (std::optional<Ridge> ridge = RidgeFollower(map, search, seed).follow()) {
            std::vector<cv::Point> cells;
            std::ranges::transform(ridge->path, std::back_inserter(cells), [cell](cv::Point2d p) { return p / cell; });
            cv::polylines(followed, cells, false, 255, 2);
            ridges.push_back(std::move(*ridge));
        }
    }
    return ridges;
}

}  // namespace lcdqa::inspection::vision
