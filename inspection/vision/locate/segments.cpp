#include "inspection/vision/locate/segments.hpp"

#include <algorithm>

#include <opencv2/core.hpp>

#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/locate/edge_profile.hpp"
#include "inspection/vision/locate/segment_footprints.hpp"
#include "inspection/vision/locate/segment_search.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// The map has twelve parameters, and needs some edges to spare.
constexpr std::size_t fewest_segment_edges = 20;
/// An edge with less than this share of a good element's swing belongs to a dead segment.
constexpr float least_segment_edge = 0.2F;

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
    constexpr double least_straightness = 0.95;  // The cosine of a turn of 18°.
    constexpr std::size_t places_per_outline = 40;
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
                if (before.dot(after) > least_straightness) {
                    places.push_back({static_cast<int>(element), walk[i], -turned(unit_vector(before + after))});
                    i += 2 + walk.size() / places_per_outline;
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
        if (edge && edge->height > least_segment_edge * look.full_swing) {
            seen.places.push_back(places[i]);
            seen.matches.push_back(match_of(places[i].mm, probe, edge->offset));
        }
    }
    return seen;
}

/// Each segment's own small shift. The golden unit lay elsewhere under the lens, which one map cannot undo exactly.
std::vector<cv::Point2d> segment_shifts(const SeenEdges& seen, const PanelMap& map, double growth, std::size_t count) {
    // In pixels. Edges that miss by more count for less, and each round is stricter than the last.
    constexpr std::array tolerances{1.0, 0.3, 0.2};
    // A long bar does not tell its shift along itself, so each segment is held weakly in its place.
    constexpr double hold = 0.2;
    std::vector<cv::Point2d> shifts(count);
    for (const double tolerance : tolerances) {
        std::vector<cv::Matx22d> normals(count, cv::Matx22d::eye() * hold);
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
    // Twice the reach of the blur's core takes in most of its skirt.
    const EdgeShape edge = measure_edge_shape(frames, probes, 2.0 * span, std::nullopt);
    Glass glass{.map = map,
                .blur = {edge.blurs, edge.skirt, frames.bounds().size()},
                .edge_scatter = spread_about(misses, 0.0)};
    std::vector<std::vector<Outline>> pixels(shapes.size());
    for (std::size_t element = 0; element < shapes.size(); ++element) {
        for (const Outline& outline : shapes[element]) {
            pixels[element].push_back(outline_in_image(outline, map, shifts[element], growth));
            for (const cv::Point2d corner : outline) {
                glass.elements_mm |= cv::Rect2d(corner, cv::Size2d(1e-6, 1e-6));
            }
        }
    }
    glass.footprints = segment_footprints(std::move(pixels), glass.blur, frames.bounds());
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

    const double pitch_mm = pitch_at_middle(*map, geometry.viewing_area).value;
    const int span = edge_span(look.blur);
    const std::vector<OutlinePlace> places = outline_places(taught);
    SeenEdges seen;
    // The first search is as wide as half a segment. Each fit lets the next one be narrower.
    constexpr std::array slacks_mm{0.5, 0.2, 0.06};
    constexpr std::size_t enough_for_rough_fit = 500;
    for (const double slack_mm : slacks_mm) {
        const bool last = slack_mm == slacks_mm.back();
        seen = look_for_edges(frames, look, *map, places, last ? 1 : places.size() / enough_for_rough_fit + 1,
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
