// Lays the golden unit's segment outlines on the edges of this unit's.

#include <algorithm>

#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/locate/edge_profile.hpp"
#include "inspection/vision/locate/segment_footprints.hpp"
#include "inspection/vision/locate/segment_search.hpp"

namespace lcdqa::inspection::vision {
namespace {

constexpr std::size_t fewest_segment_edges = 20;

/// A place on a taught outline.
struct OutlinePlace {
    int element = 0;
    cv::Point2d mm;
    cv::Point2d outward;
};

struct SeenEdges {
    std::vector<OutlinePlace> places;
    std::vector<EdgeMatch> matches;
};

/// Evenly along the outlines, leaving out corners and tight curves.
std::vector<OutlinePlace> outline_places(const std::vector<std::vector<Outline>>& shapes) {
    constexpr double step_mm = 0.1;
    constexpr std::size_t straight_steps = 2;
    std::vector<OutlinePlace> places;
    for (std::size_t element = 0; element < shapes.size(); ++element) {
        for (const Outline& outline : shapes[element]) {
            Outline walk;
            double ahead = 0;
            for (std::size_t i = 0; i < outline.size(); ++i) {
                const cv::Point2d side = outline[(i + 1) % outline.size()] - outline[i];
                for (; ahead < cv::norm(side); ahead += step_mm) {
                    walk.push_back(outline[i] + unit_vector(side) * ahead);
                }
                ahead -= cv::norm(side);
            }
            for (std::size_t i = straight_steps; i + straight_steps < walk.size(); ++i) {
                const cv::Point2d before = unit_vector(walk[i] - walk[i - straight_steps]);
                const cv::Point2d after = unit_vector(walk[i + straight_steps] - walk[i]);
                if (before.dot(after) > 0.95) {
                    places.push_back({static_cast<int>(element), walk[i], -turned(unit_vector(before + after))});
                    i += 2 + walk.size() / 40;
                }
            }
        }
    }
    return places;
}

SeenEdges look_for_edges(const FramePair& frames, const CoarseView& look, const PanelMap& map,
                         std::span<const OutlinePlace> places, std::size_t stride, int slack, int span) {
    const ReadLight read = [&frames](cv::Point2d place) { return frames.swing_between(place); };
    SeenEdges seen;
    for (std::size_t i = 0; i < places.size(); i += stride) {
        const Probe probe = probe_at(map, places[i].mm, places[i].outward);
        const std::optional<Crossing> edge = find_fall(profile_across(read, probe, slack + span, 2, 2), span);
        if (edge && edge->height > 0.2F * look.full_swing) {
            seen.places.push_back(places[i]);
            seen.matches.push_back(match_of(places[i].mm, probe, edge->offset));
        }
    }
    return seen;
}

/// Each segment's own small shift. The golden unit lay elsewhere under the lens, which one map cannot undo exactly.
std::vector<cv::Point2d> segment_shifts(const SeenEdges& seen, const PanelMap& map, double growth, std::size_t count) {
    std::vector<cv::Point2d> shifts(count);
    for (const double tolerance : {1.0, 0.3, 0.2}) {
        std::vector<cv::Matx22d> normals(count, cv::Matx22d::eye() * 0.2);
        std::vector<cv::Vec2d> pulls(count);
        for (std::size_t i = 0; i < seen.matches.size(); ++i) {
            const int element = seen.places[i].element;
            const cv::Vec2d normal(seen.matches[i].normal.x, seen.matches[i].normal.y);
            const double miss = map.miss(seen.matches[i]) - growth;
            const double left = (miss - shifts[element].dot(normal)) / tolerance;
            normals[element] += normal * normal.t() * (1 / (1 + left * left));
            pulls[element] += normal * (miss / (1 + left * left));
        }
        for (std::size_t element = 0; element < count; ++element) {
            shifts[element] = normals[element].solve(pulls[element], cv::DECOMP_CHOLESKY);
        }
    }
    return shifts;
}

/// The outline in pixels, with its long sides cut up so that the lens can bend them.
Outline outline_in_image(const Outline& outline, const PanelMap& map, cv::Point2d shift, double growth) {
    constexpr double longest_side_mm = 2;
    Outline pixels;
    for (std::size_t i = 0; i < outline.size(); ++i) {
        const cv::Point2d side = outline[(i + 1) % outline.size()] - outline[i];
        const int pieces = cvCeil(cv::norm(side) / longest_side_mm);
        for (int piece = 0; piece < pieces; ++piece) {
            pixels.push_back(pixel_of(map, outline[i] + side * piece / pieces) + shift);
        }
    }
    Outline widened = pixels;
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        const cv::Point2d before = unit_vector(pixels[i] - pixels[(i + pixels.size() - 1) % pixels.size()]);
        const cv::Point2d after = unit_vector(pixels[(i + 1) % pixels.size()] - pixels[i]);
        widened[i] -= turned(before + after) * (growth / std::max(0.5, 1 + before.dot(after)));
    }
    return widened;
}

Glass fitted_segment_glass(const FramePair& frames, const std::vector<std::vector<Outline>>& shapes,
                           const PanelMap& map, const SeenEdges& seen, int span) {
    std::vector<double> misses;
    misses.reserve(seen.matches.size());
    for (const EdgeMatch& match : seen.matches) {
        misses.push_back(map.miss(match));
    }
    // Etching leaves every edge of one unit a little further out or in than the golden unit's.
    const double growth = median(misses);
    const std::vector<cv::Point2d> shifts = segment_shifts(seen, map, growth, shapes.size());
    std::vector<Probe> probes;
    for (std::size_t i = 0; i < misses.size(); ++i) {
        const Probe probe = probe_at(map, seen.places[i].mm, seen.places[i].outward);
        const cv::Point2d shift = shifts[seen.places[i].element];
        probes.push_back({probe.pixel + shift + probe.normal * growth, probe.normal});
        misses[i] -= growth + shift.dot(probe.normal);
    }
    Glass glass{.map = map,
                .blur = measure_edge_shape(frames, probes, 1.5 * span, std::nullopt).blur,
                .edge_scatter = spread_about(misses, 0.0)};
    std::vector<std::vector<Outline>> pixels(shapes.size());
    for (std::size_t element = 0; element < shapes.size(); ++element) {
        for (const Outline& outline : shapes[element]) {
            pixels[element].push_back(outline_in_image(outline, map, shifts[element], growth));
        }
    }
    glass.footprints = segment_footprints(std::move(pixels), glass.blur.sigma, frames.bounds());
    return glass;
}

}  // namespace

std::optional<Glass> locate_segments(const FramePair& frames, const CoarseView& look, const modules::Geometry& geometry,
                                     std::span<const SegmentShape> shapes, std::optional<common::Millimetres> pitch) {
    std::vector<std::vector<Outline>> taught(static_cast<std::size_t>(geometry.rows) * geometry.columns);
    std::vector<Outline> all;
    for (const SegmentShape& shape : shapes) {
        std::vector<Outline>& outlines = taught[shape.element.row * geometry.columns + shape.element.column];
        for (const std::vector<modules::Point>& corners : shape.outlines) {
            Outline& outline = outlines.emplace_back();
            std::ranges::transform(corners, std::back_inserter(outline), [](auto p) { return in_millimetres(p); });
        }
        orient_outlines(outlines);
        all.insert(all.end(), outlines.begin(), outlines.end());
    }
    std::optional<PanelMap> map = search_segments(look, all, frames.bounds().size(), geometry.viewing_area, pitch);
    if (!map) {
        return std::nullopt;
    }

    const double pitch_mm = map->pixel_pitch(panel_point(in_millimetres(geometry.viewing_area) / 2)).value;
    const int span = std::max(3, cvRound(3 * look.blur));
    const std::vector<OutlinePlace> places = outline_places(taught);
    SeenEdges seen;
    for (const double slack_mm : {0.5, 0.2, 0.06}) {
        const bool last = slack_mm < 0.1;
        seen = look_for_edges(frames, look, *map, places, last ? 1 : places.size() / 500 + 1,
                              cvCeil(slack_mm / pitch_mm), span);
        if (seen.matches.size() < fewest_segment_edges) {
            return std::nullopt;
        }
        map = map->fitted_to_edges(seen.matches, last ? PanelMap::Freedom::lens : PanelMap::Freedom::barrel);
    }
    // Outlines that would need a far larger image belong to a fit that has run away.
    const auto in_reach = [&, room = grown(frames.bounds(), frames.bounds().width)](const Outline& outline) {
        return std::ranges::all_of(outline, [&](cv::Point2d mm) { return pixel_of(*map, mm).inside(room); });
    };
    if (!std::ranges::all_of(all, in_reach)) {
        return std::nullopt;
    }
    return fitted_segment_glass(frames, taught, *map, seen, span);
}

}  // namespace lcdqa::inspection::vision
