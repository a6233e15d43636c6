#include "inspection/vision/locate/viewing_area.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/locate/edge_profile.hpp"

namespace lcdqa::inspection::vision {
namespace {

constexpr int places_per_side = 24;
constexpr common::Millimetres bezel_play{1};

struct AreaSide {
    cv::Point2d from;
    cv::Point2d along;
    double length = 0;

    cv::Point2d outward() const { return -turned(along); }
};

std::array<AreaSide, 4> sides_of(modules::Size area) {
    const cv::Point2d far = in_millimetres(area);
    return {AreaSide{{0, 0}, {1, 0}, far.x}, AreaSide{{far.x, 0}, {0, 1}, far.y}, AreaSide{far, {-1, 0}, far.x},
            AreaSide{{0, far.y}, {0, -1}, far.y}};
}

/// How far the bezel reaches into the viewing area at the start and the end of a side.
cv::Vec2d bezel_overlap(const AreaSide& side, const std::vector<EdgeMatch>& matches, const PanelMap& map) {
    if (matches.size() < places_per_side / 2) {
        return {};
    }
    std::array<std::vector<double>, 2> alongs;
    std::array<std::vector<double>, 2> depths;
    for (std::size_t i = 0; i < matches.size(); ++i) {
        const cv::Point2d from = in_millimetres(map.to_panel(matches[i].pixel)) - side.from;
        alongs[2 * i / matches.size()].push_back(from.dot(side.along));
        depths[2 * i / matches.size()].push_back(-from.dot(side.outward()));
    }
    const double slope = (median(depths[1]) - median(depths[0])) / (median(alongs[1]) - median(alongs[0]));
    const double start = median(depths[0]) - slope * median(alongs[0]);
    return {std::max(0.0, start), std::max(0.0, start + slope * side.length)};
}

}  // namespace

std::array<std::vector<EdgeMatch>, 4> find_bezel(const LightImage& off, const PanelMap& map, modules::Size area,
                                                 common::Millimetres slack, double blur) {
    const ReadLight read = [&off](cv::Point2d place) { return off.between(place); };
    const int span = std::max(3, cvRound(3 * blur));
    const int reach = span + cvCeil(slack / map.pixel_pitch(panel_point(in_millimetres(area) / 2)));
    std::array<std::vector<EdgeMatch>, 4> matches;
    for (std::size_t index = 0; index < matches.size(); ++index) {
        const AreaSide side = sides_of(area)[index];
        for (int place = 1; place <= places_per_side; ++place) {
            const cv::Point2d mm = side.from + side.along * (side.length * place / (places_per_side + 1));
            const Probe probe = probe_at(map, mm, side.outward());
            // Many lanes, since the edge of negative glass is a step of a grey level or two.
            const std::vector<float> profile = profile_across(read, probe, reach, 15, 1.5);
            const std::optional<Crossing> edge = find_fall(profile, span);
            if (edge && edge->height > 0.25F * profile.front() && profile.back() < 0.8F * profile.front()) {
                matches[index].push_back(match_of(mm, probe, edge->offset));
            }
        }
    }
    return matches;
}

ViewingArea::ViewingArea(const FramePair& frames, const Glass& glass, modules::Size size) {
    const auto bezel = find_bezel(frames.off, glass.map, size, bezel_play, glass.blur.sigma);
    const std::array sides = sides_of(size);
    const double margin = (2.5 * glass.blur.sigma + 1) * glass.map.pixel_pitch(panel_point(sides[2].from / 2)).value;
    std::array<cv::Vec2d, 4> insets;
    for (std::size_t side = 0; side < sides.size(); ++side) {
        insets[side] = bezel_overlap(sides[side], bezel[side], glass.map) + cv::Vec2d::all(margin);
    }
    const auto corner = [&](std::size_t side) {
        return sides[side].from - sides[side].outward() * insets[side][0] +
               sides[side].along * insets[(side + 3) % 4][1];
    };
    for (std::size_t side = 0; side < sides.size(); ++side) {
        const cv::Point2d run = corner((side + 1) % 4) - corner(side);
        for (int place = 0; place < places_per_side; ++place) {
            outline_.push_back(pixel_of(glass.map, corner(side) + run * place / places_per_side));
        }
    }

    const cv::Rect whole = bounds_of({&outline_, 1}) & grown(frames.bounds(), frames.bounds().width);
    std::vector<cv::Range> rows(whole.height, {whole.br().x, whole.x});
    for (std::size_t i = 0; i < outline_.size(); ++i) {
        const auto [from, to] = std::minmax(outline_[i], outline_[(i + 1) % outline_.size()],
                                            [](cv::Point2d a, cv::Point2d b) { return a.y < b.y; });
        for (int y = std::max(whole.y, cvCeil(from.y)); y < std::min<double>(whole.br().y, to.y); ++y) {
            const int x = cvCeil(from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
            rows[y - whole.y] = {std::min(rows[y - whole.y].start, x), std::max(rows[y - whole.y].end, x)};
        }
    }
    bounds_ = whole & frames.bounds();
    double all = 0;
    double seen = 0;
    for (int y = whole.y; y < whole.br().y; ++y) {
        const cv::Range row = rows[y - whole.y];
        all += std::max(0, row.size());
        if (y >= bounds_.y && y < bounds_.br().y) {
            const int start = std::clamp(row.start, bounds_.x, bounds_.br().x);
            seen += rows_.emplace_back(start, std::clamp(row.end, start, bounds_.br().x)).size();
        }
    }
    unseen_ = all > 0 ? 1 - seen / all : 1;
}

}  // namespace lcdqa::inspection::vision
