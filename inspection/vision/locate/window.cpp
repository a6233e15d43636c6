#include "inspection/vision/locate/window.hpp"

#include <algorithm>
#include <numbers>

#include <opencv2/core.hpp>

#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

constexpr int places_per_side = 24;
/// A bezel sits up to half a millimetre off its drawing. On segment glass the golden unit's may have sat as far the
/// other way.
constexpr double bezel_play_mm = 1.5;
/// The bezel stands above the plane of focus. Its edge is looked for as a step about twice this wide.
constexpr double half_edge_mm = 0.06;
/// No corner reaches further along a side than this.
constexpr double largest_corner_mm = 3;
/// The edge of negative glass is a step of a grey level or two, so it is read in many lanes.
constexpr int bezel_lanes = 12;
constexpr double bezel_lane_step = 1.5;
constexpr ChannelWeights all_light{1.0F / 3, 1.0F / 3, 1.0F / 3};

/// The light across one side at one place, from the inside outwards.
struct SideProfile {
    double share = 0;
    double first_inset = 0;  ///< Of the first sample, in millimetres.
    double step = 0;
    std::vector<float> falls;  ///< How much the light drops over the width of an edge about each sample.

    double inset_of(double sample) const { return first_inset - sample * step; }
    double sample_of(double inset) const { return (first_inset - inset) / step; }
};

class SideFinder {
public:
    SideFinder(const LightImage& off, const PanelMap& map, const AreaSide& side, double room_mm, double pitch_mm,
               double blur)
        : map_(map), side_(side), pitch_mm_(pitch_mm), half_edge_(cvRound(std::hypot(half_edge_mm / pitch_mm, blur))) {
        found_.weights = off.weights();
        const ReadLight read = [&off](cv::Point2d place) { return off.between(place); };
        const double inside = std::clamp(room_mm, 0.0, bezel_play_mm);
        const int reach = cvCeil((inside + bezel_play_mm) / 2 / pitch_mm);
        const double ends = std::min(largest_corner_mm / 2, side.length / 4) / side.length;
        for (int place = 0; place < places_per_side; ++place) {
            const double share = ends + (1 - 2 * ends) * place / (places_per_side - 1);
            const cv::Point2d mm = point(share, (inside - bezel_play_mm) / 2);
            const double step = map.pixel_pitch(panel_point(mm)).value;
            const std::vector<float> light =
                profile_across(read, probe_at(map, mm, -side.inward()), reach, bezel_lanes, bezel_lane_step);
            SideProfile& profile = profiles_.emplace_back(share, (inside - bezel_play_mm) / 2 + reach * step, step);
            profile.falls.resize(light.size());
            for (int i = half_edge_; i + half_edge_ < std::ssize(light); ++i) {
                profile.falls[i] = light[i - half_edge_] - light[i + half_edge_];
            }
        }
    }

    /// The innermost straight edge, whichever way the light changes at it.
    std::optional<Window::Side> find() {
        // An edge must stand this many deviations out of the profile's noise.
        constexpr float least_deviations = 5;
        // The shade along the bezel is a change too, but has less than this share of the edge's steepness.
        constexpr float least_share_of_steepest = 0.45F;
        std::array<std::vector<cv::Point2d>, 2> crossings;
        for (const SideProfile& profile : profiles_) {
            const auto steep = [](float fall) { return std::abs(fall); };
            const float least =
                std::max(least_deviations * spread_about(profile.falls, 0.0F) + 1e-6F,
                         least_share_of_steepest * std::abs(std::ranges::max(profile.falls, {}, steep)));
            auto peak = std::ranges::find_if(profile.falls, [&](float fall) { return steep(fall) >= least; });
            if (peak != profile.falls.end()) {
                const float sign = *peak > 0 ? 1 : -1;
                const double sample = peak_near(profile, static_cast<int>(peak - profile.falls.begin()), sign);
                crossings[sign > 0 ? 0 : 1].emplace_back(profile.share, profile.inset_of(sample));
            }
        }
        const bool falling = crossings[0].size() >= crossings[1].size();
        found_.sign = falling ? 1.0F : -1.0F;
        if (!fit(crossings[falling ? 0 : 1])) {
            return std::nullopt;
        }
        found_.softness += edge_softness();
        return found_;
    }

private:
    cv::Point2d point(double share, double inset) const {
        return side_.from + side_.along * (share * side_.length) + side_.inward() * inset;
    }

    static cv::Vec3d terms_at(double share) { return {1, 2 * share - 1, (2 * share - 1) * (2 * share - 1)}; }

    /// The centre of the hump of steepness that starts at `start`.
    double peak_near(const SideProfile& profile, int start, float sign) const {
        const int size = static_cast<int>(profile.falls.size());
        int top = start;
        for (int i = start; i < std::min(size, top + half_edge_ + 1); ++i) {
            top = sign * profile.falls[i] > sign * profile.falls[top] ? i : top;
        }
        double mass = 0;
        double moment = 0;
        for (int i = std::max(0, top - 2 * half_edge_); i < std::min(size, top + 2 * half_edge_ + 1); ++i) {
            const double above_half = std::max(0.0F, sign * (profile.falls[i] - profile.falls[top] / 2));
            mass += above_half;
            moment += above_half * i;
        }
        return moment / mass;
    }

    /// Each crossing is a share along the side and an inset. Returns false when they do not lie on one edge.
    bool fit(const std::vector<cv::Point2d>& crossings) {
        // A crossing that is further than these from the fit, in turn, is a mark or a glint.
        constexpr std::array tolerances_mm{0.6, 0.3, 0.15, 0.15};
        // Keeps the side straight unless the crossings say otherwise.
        constexpr double stiffness = 0.05;
        const std::size_t half = crossings.size() / 2;
        if (crossings.size() < places_per_side / 2) {
            return false;
        }
        std::vector<double> slopes;
        for (std::size_t i = 0; i < half; ++i) {
            const cv::Point2d run = crossings[i + half] - crossings[i];
            slopes.push_back(run.y / (2 * run.x));
        }
        found_.inset = {0, median(slopes), 0};
        const auto miss = [this](cv::Point2d crossing) { return crossing.y - found_.inset.dot(terms_at(crossing.x)); };
        std::vector<double> misses(crossings.size());
        std::ranges::transform(crossings, misses.begin(), miss);
        found_.inset[0] = median(misses);
        for (const double tolerance : tolerances_mm) {
            cv::Matx33d normal = cv::Matx33d::diag({1e-6, 1e-6, stiffness});
            cv::Vec3d pull;
            for (const cv::Point2d crossing : crossings) {
                const cv::Vec3d weighted = terms_at(crossing.x) * biweight(miss(crossing), tolerance);
                normal += weighted * terms_at(crossing.x).t();
                pull += weighted * crossing.y;
            }
            found_.inset = normal.solve(pull, cv::DECOMP_CHOLESKY);
        }
        misses.clear();
        for (const cv::Point2d crossing : crossings) {
            if (std::abs(miss(crossing)) < tolerances_mm.back()) {
                misses.push_back(miss(crossing));
                const cv::Point2d nominal = point(crossing.x, 0);
                found_.edges.push_back({panel_point(nominal),
                                        pixel_point(pixel_of(map_, point(crossing.x, crossing.y))),
                                        pixel_point(probe_at(map_, nominal, -side_.inward()).normal)});
            }
        }
        // A ragged edge reaches in by about two deviations.
        found_.softness = 2 * spread_about(misses, 0.0);
        return misses.size() >= places_per_side / 2;
    }

    /// How far inside its middle the edge is still steep.
    double edge_softness() const {
        // The shade along the bezel stays under this share of the edge's steepness.
        constexpr float steep_share = 0.3F;
        constexpr double softest_mm = 0.5;
        const auto steepness = [this](int inside) {
            std::vector<float> falls;
            for (const SideProfile& profile : profiles_) {
                const int sample = cvRound(profile.sample_of(found_.inset.dot(terms_at(profile.share)))) - inside;
                const bool seen = sample >= 0 && sample < std::ssize(profile.falls);
                falls.push_back(seen ? found_.sign * profile.falls[sample] : 0.0F);
            }
            return median(falls);
        };
        const float least = steep_share * steepness(0);
        int inside = 1;
        while (steepness(inside) > least && inside * pitch_mm_ < softest_mm) {
            ++inside;
        }
        // Taking the fall over the width of an edge has made it look that much softer.
        const double seen = static_cast<float>(inside) -
                            (least - steepness(inside)) / std::max(steepness(inside - 1) - steepness(inside), 1e-9F);
        return std::sqrt(std::max(seen * seen - half_edge_ * half_edge_, 1.0)) * pitch_mm_;
    }

    const PanelMap& map_;
    AreaSide side_;
    double pitch_mm_;
    int half_edge_;
    std::vector<SideProfile> profiles_;
    Window::Side found_;
};

/// The depth inside a corner, from the depths inside its two sides.
double depth_in_corner(double first, double second, double size, bool chamfered) {
    const double straight = std::min(first, second);
    if (chamfered) {
        return std::min(straight, (first + second - size) / std::numbers::sqrt2);
    }
    return first < size && second < size ? size - std::hypot(size - first, size - second) : straight;
}

}  // namespace

std::array<AreaSide, 4> sides_of(modules::Size area) {
    const cv::Point2d far = in_millimetres(area);
    return {AreaSide{{0, 0}, {1, 0}, far.x}, AreaSide{{far.x, 0}, {0, 1}, far.y}, AreaSide{far, {-1, 0}, far.x},
            AreaSide{{0, far.y}, {0, -1}, far.y}};
}

Window::Window(const LightImage& off, const PanelMap& map, modules::Size area, cv::Rect2d elements_mm, double blur)
    : nominal_(sides_of(area)), pitch_mm_(pitch_at_middle(map, area).value) {
    // The search stops this short of the elements, whose ghosts are edges too.
    constexpr double clear_of_elements_mm = 0.15;
    // Blue glass has its edge in the blue channel, and a shiny bezel has one further in, in the others.
    std::vector lights{off};
    if (off.image().channels > 1) {
        lights.push_back(off.through(all_light));
    }
    for (std::size_t index = 0; index < sides_.size(); ++index) {
        const AreaSide& side = nominal_[index];
        const double room = std::min((elements_mm.tl() - side.from).dot(side.inward()),
                                     (elements_mm.br() - side.from).dot(side.inward()));
        for (const LightImage& light : lights) {
            const auto found = SideFinder(light, map, side, room - clear_of_elements_mm, pitch_mm_, blur).find();
            Side& best = sides_[index];
            if (found && (best.edges.empty() || found->inset[0] + found->softness > best.inset[0] + best.softness)) {
                best = *found;
            }
        }
    }
    for (std::size_t index = 0; index < corners_.size(); ++index) {
        corners_[index] = find_corner(off, map, index);
    }
}

double Window::inset_at(std::size_t side, double share) const {
    const double place = 2 * share - 1;
    return sides_[side].inset.dot({1, place, place * place});
}

cv::Point2d Window::place(std::size_t side, double share, double depth) const {
    const AreaSide& nominal = nominal_[side];
    return nominal.from + nominal.along * (share * nominal.length) + nominal.inward() * (inset_at(side, share) + depth);
}

cv::Vec4d Window::side_depths(cv::Point2d mm) const {
    cv::Vec4d depths;
    for (std::size_t side = 0; side < sides_.size(); ++side) {
        const cv::Point2d from = mm - nominal_[side].from;
        depths[static_cast<int>(side)] =
            from.dot(nominal_[side].inward()) - inset_at(side, from.dot(nominal_[side].along) / nominal_[side].length);
    }
    return depths;
}

double Window::depth(cv::Point2d mm) const {
    const cv::Vec4d depths = side_depths(mm);
    const bool top = depths[0] < depths[2];
    const bool left = depths[3] < depths[1];
    const Corner& corner = corners_[top ? (left ? 0 : 1) : (left ? 3 : 2)];
    return depth_in_corner(depths[top ? 0 : 2], depths[left ? 3 : 1], corner.size, corner.chamfered);
}

double Window::softness(cv::Point2d mm) const {
    const cv::Vec4d depths = side_depths(mm);
    return sides_[std::min_element(depths.val, depths.val + 4) - depths.val].softness;
}

Window::Corner Window::find_corner(const LightImage& off, const PanelMap& map, std::size_t side) const {
    // The bezel's own level is read this far outside the corner of the two straight sides.
    constexpr double outside_mm = 0.25;
    // The window must differ from the bezel by this share of the brighter, for the corner to show.
    constexpr float least_step = 0.25F;
    const std::size_t before = (side + 3) % 4;
    const Side& seen = sides_[sides_[side].edges.empty() ? before : side];
    if (seen.edges.empty()) {
        return {};
    }
    const LightImage light = off.through(seen.weights);
    const cv::Point2d tip = place(side, 0, 0) + nominal_[side].along * inset_at(before, 1);
    // A place is given by its depths inside the two sides.
    const auto level = [&](double first, double second) {
        const cv::Point2d pixel = pixel_of(map, tip + nominal_[side].inward() * first + nominal_[side].along * second);
        const cv::Point2d across = turned(
            unit_vector(pixel_of(map, tip + nominal_[side].inward() + nominal_[side].along) - pixel_of(map, tip)));
        return (light.between(pixel - across) + light.between(pixel) + light.between(pixel + across)) / 3;
    };
    const double step = pitch_mm_ / 2;
    std::vector<float> diagonal;
    for (int i = 0; i * step < largest_corner_mm / 2 + outside_mm; ++i) {
        diagonal.push_back(level(i * step - outside_mm, i * step - outside_mm));
    }
    const auto quarter = std::ssize(diagonal) / 4;
    const float outside = median(std::vector(diagonal.begin(), diagonal.begin() + quarter / 4 + 1));
    const float inside = median(std::vector(diagonal.end() - quarter - 1, diagonal.end()));
    if (std::abs(inside - outside) < least_step * std::max(inside, outside)) {
        return {};
    }
    // From the outside in, so that a dark mark in the corner is not taken for the bezel. The shade takes up to a third
    // of the light, so the middle of the edge is below half of the level further in.
    constexpr float edge_level = 0.4F;
    const auto is_window = [&](float value) { return (value - outside) / (inside - outside) > edge_level; };
    const double reach = std::max(
        0.0, static_cast<double>(std::ranges::find_if(diagonal, is_window) - diagonal.begin()) * step - outside_mm);
    const double radius = reach / (1 - 1 / std::numbers::sqrt2);
    // Through the same point, a chamfer leaves two slivers open that a round corner covers.
    const double chamfer = 2 * reach;
    const double sliver = -depth_in_corner(0, chamfer, radius, false);
    const bool chamfered =
        sliver > 2 * seen.softness && is_window(level(sliver / 2, chamfer)) && is_window(level(chamfer, sliver / 2));
    return {chamfered ? chamfer : radius, chamfered};
}

cv::Point2d Window::shift(const LightImage& base, const LightImage& frame) const {
    // A unit settles in its socket by a pixel or two. The search allows twice that.
    constexpr int most_shift = 4;
    constexpr std::size_t fewest_edges = 6;
    std::array<std::vector<double>, 2> moves;
    std::array<cv::Point2d, 2> normals;
    for (std::size_t index = 0; index < sides_.size(); ++index) {
        const Side& side = sides_[index];
        const int span = cvCeil(side.softness / pitch_mm_) + 2;
        const std::array lights{base.through(side.weights), frame.through(side.weights)};
        for (const EdgeMatch& edge : side.edges) {
            const Probe probe{{edge.pixel.x, edge.pixel.y}, {edge.normal.x, edge.normal.y}};
            const auto crossing = [&](const LightImage& light) {
                const ReadLight read = [&](cv::Point2d place) { return side.sign * light.between(place); };
                return find_fall(profile_across(read, probe, span + most_shift, bezel_lanes, bezel_lane_step), span);
            };
            const std::optional<Crossing> was = crossing(lights[0]);
            const std::optional<Crossing> now = crossing(lights[1]);
            if (was && now) {
                // Opposite sides have opposite normals.
                const double way = index < 2 ? 1 : -1;
                moves[index % 2].push_back(way * (now->offset - was->offset));
                normals[index % 2] = way * probe.normal;
            }
        }
    }
    cv::Point2d shift;
    for (std::size_t axis = 0; axis < 2; ++axis) {
        shift += moves[axis].size() < fewest_edges ? cv::Point2d() : normals[axis] * median(moves[axis]);
    }
    return shift;
}

}  // namespace lcdqa::inspection::vision
