#include "inspection/vision/inspector.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <map>

#include <fmt/core.h>
#include <opencv2/core/utility.hpp>

#include "inspection/vision/evidence/evidence.hpp"
#include "inspection/vision/marks/marks.hpp"
#include "inspection/vision/photometry/photometry.hpp"
#include "inspection/vision/timing/series.hpp"

namespace lcdqa::inspection {
namespace {

/// Frames are kept for the evidence up to this many bytes; a fault seen in a later one is shown in all-on.
constexpr std::size_t most_kept_bytes = std::size_t{256} << 20U;
constexpr std::size_t most_pattern_pictures = 4;

template <typename T>
void move_onto(std::vector<T>& to, std::vector<T> from) {
    std::ranges::move(from, std::back_inserter(to));
}

Outcome worst_outcome(std::span<const Defect> defects) {
    for (const Outcome outcome : {Outcome::fail, Outcome::review}) {
        if (std::ranges::find(defects, outcome, &Defect::outcome) != defects.end()) {
            return outcome;
        }
    }
    return Outcome::pass;
}

PixelOutline pixel_outline(const vision::Outline& outline) {
    PixelOutline pixels;
    std::ranges::transform(outline, std::back_inserter(pixels), vision::pixel_point);
    return pixels;
}

}  // namespace

struct Inspector::State {
    const modules::Module& module;
    const Criteria& criteria;
    Optics optics;
    InspectionOptions options;

    std::vector<CapturedFrame> frames;  ///< In the order of arrival. Images are dropped once they are not needed.
    std::optional<std::size_t> off_frame;
    std::optional<std::size_t> on_frame;
    common::Image first_size;
    std::size_t kept_bytes = 0;
    std::map<std::size_t, std::size_t> frame_by_fingerprint;
    std::vector<Series> series;

    std::optional<Fault> fault;
    std::optional<Defect> fatal;
    std::unique_ptr<vision::UnitView> view;
    ElementEvidence evidence;
    vision::FoundMarks marks;

    bool settled() const { return fault || fatal; }

    void check_freshness(std::size_t index) {
        const auto [entry, fresh] = frame_by_fingerprint.try_emplace(vision::fingerprint(frames[index].image), index);
        if (!fresh && !settled() && frames[entry->second].shows != frames[index].shows) {
            fault = vision::frozen_camera();
        }
    }

    void look_at_pair() {
        const Reference* const golden = options.reference;
        if (module.geometry.layout == modules::Layout::segment && (golden == nullptr || golden->segments.empty())) {
            fault = {common::FaultKind::no_reference, module.name + " has segment glass, and its shapes are not known",
                     "teach them from a golden unit with \"lcdqa teach\""};
            return;
        }
        const vision::FramePair pair{
            {frames[*off_frame].image, optics.gamma}, {frames[*on_frame].image, optics.gamma}, module.optical.polarity};
        vision::Sighting sighting = vision::sight_unit(
            pair, module, optics, golden != nullptr ? std::span(golden->segments) : std::span<const SegmentShape>());
        if (const auto* wrong_images = std::get_if<Fault>(&sighting)) {
            fault = *wrong_images;
        } else if (const auto* wrong_unit = std::get_if<Defect>(&sighting)) {
            fatal = *wrong_unit;
        } else {
            view = std::get<std::unique_ptr<vision::UnitView>>(std::move(sighting));
            evidence = vision::element_evidence(*view, module.geometry);
            marks = vision::find_marks(view->frames, view->glass, view->area, *view->model, criteria);
        }
    }

    void read_waiting_frames() {
        for (std::size_t index = evidence.frames.size(); index < frames.size(); ++index) {
            CapturedFrame& frame = frames[index];
            const bool of_pair = index == off_frame || index == on_frame;
            FrameLevels& levels = evidence.frames.emplace_back(FrameLevels{frame.name, frame.shows, frame.check, {}});
            if (view) {
                check_freshness(index);
                levels.light = !of_pair            ? view->model->element_levels({frame.image, optics.gamma})
                               : index == on_frame ? view->on_levels
                                                   : view->off_levels;
            }
            kept_bytes += frame.image.row_bytes() * frame.image.height;
            if (!of_pair && (!options.evidence || kept_bytes > most_kept_bytes)) {
                frame.image = {};
            }
        }
    }

    Step panel_step() const {
        if (!view) {
            return {.name = "panel", .outcome = fatal->outcome, .note = fatal->detail};
        }
        return {.name = "panel",
                .outcome = Outcome::pass,
                .note = fmt::format("{:.4f} mm a pixel, blur {:.2f} pixels, edges fit to {:.2f} pixels",
                                    view->pixel_pitch.value, view->glass.blur.sigma, view->glass.edge_scatter)};
    }

    /// Returns the frame that shows each of the first defects best.
    std::vector<common::Image> judge_picture(Findings& findings, vision::Photometry& light) {
        if (const Reference* const golden = options.reference) {
            evidence.glyphs = [golden](int page, std::uint8_t code) {
                const Glyph* const glyph = golden->glyph(page, code);
                return glyph != nullptr ? std::optional(glyph->rows) : std::nullopt;
            };
        }
        ElementFindings elements = find_element_faults(evidence, module, criteria.swing);
        move_onto(findings.defects, std::move(elements.defects));
        move_onto(findings.steps, std::move(elements.steps));
        if (elements.picture_usable) {
            light.contrast = vision::measure_contrast(*view, elements.faulty);
            light.uniformity = vision::measure_uniformity(*view, module.geometry.viewing_area);
            std::vector<Defect> defects = judge_marks(marks.marks, criteria, module.size_class);
            move_onto(defects, check_resolution(marks.resolution, criteria));
            findings.steps.push_back(
                {.name = "marks",
                 .outcome = worst_outcome(defects),
                 .note = fmt::format("sure to see spots from {:.3f} mm and lines from {:.3f} mm",
                                     marks.resolution.smallest_spot.value, marks.resolution.thinnest_line.value)});
            move_onto(findings.defects, std::move(defects));
        }
        std::vector<common::Image> seen_in;
        seen_in.reserve(elements.seen_in.size());
        for (const std::size_t frame : elements.seen_in) {
            seen_in.push_back(frames[frame].image);
        }
        return seen_in;
    }

    void add_pictures(Findings& findings, std::vector<common::Image> seen_in) const {
        EvidenceScene scene{.all_off = frames[*off_frame].image,
                            .all_on = frames[*on_frame].image,
                            .gamma = optics.gamma,
                            .pixel_pitch = optics.pixel_pitch.value_or(common::Millimetres()),
                            .polarity = module.optical.polarity,
                            .seen_in = std::move(seen_in)};
        if (view) {
            scene.pixel_pitch = view->pixel_pitch;
            scene.viewing_area = pixel_outline(view->area.outline());
            scene.outlines = [this](modules::Element element) {
                std::vector<PixelOutline> parts;
                const int index = element.row * module.geometry.columns + element.column;
                std::ranges::transform(view->glass.footprints->outlines(index), std::back_inserter(parts),
                                       pixel_outline);
                return parts;
            };
        }
        add_crops(findings.defects, scene);
        std::vector<std::function<Picture()>> drawings{[&] { return overview_picture(findings.defects, scene); }};
        for (const CapturedFrame& frame : frames) {
            const bool telling = frame.check == modules::Check::elements || frame.check == modules::Check::rom;
            if (view && telling && !frame.image.empty() && drawings.size() <= most_pattern_pictures) {
                drawings.emplace_back([&] { return pattern_picture(frame.name, frame.image, scene); });
            }
        }
        // These come after the last frame, where no settling hides them.
        findings.pictures.resize(drawings.size());
        cv::parallel_for_({0, static_cast<int>(drawings.size())}, [&](const cv::Range& some) {
            for (int index = some.start; index < some.end; ++index) {
                findings.pictures[index] = drawings[index]();
            }
        });
    }
};

Inspector::Inspector(const modules::Module& module, const Criteria& criteria, const Optics& optics,
                     const InspectionOptions& options)
    : state_(std::make_unique<State>(State{module, criteria, optics, options})) {}

Inspector::~Inspector() = default;

void Inspector::add(const CapturedFrame& frame) {
    State& state = *state_;
    if (state.frames.empty()) {
        state.first_size = {frame.image.width, frame.image.height};
    }
    vision::require_fit(frame, state.first_size, state.module);
    const bool had_pair = state.off_frame && state.on_frame;
    if (!state.off_frame && vision::shows_all(frame, false)) {
        state.off_frame = state.frames.size();
    } else if (!state.on_frame && vision::shows_all(frame, true)) {
        state.on_frame = state.frames.size();
    }
    state.frames.push_back(frame);
    if (state.off_frame && state.on_frame) {
        if (!had_pair) {
            state.look_at_pair();
        }
        state.read_waiting_frames();
    }
}

void Inspector::add(const Series& series) {
    state_->series.push_back(series);
}

bool Inspector::settled() const {
    return state_->settled();
}

Findings Inspector::finish() {
    State& state = *state_;
    if (!state.off_frame || !state.on_frame) {
        throw common::InputError(fmt::format("the capture has no all-{} frame", state.off_frame ? "on" : "off"));
    }
    Findings findings{.fault = state.fault};
    vision::Photometry light;
    std::vector<common::Image> seen_in;
    if (state.fault) {
        findings.steps.push_back({.name = "panel", .outcome = Outcome::error, .note = state.fault->cause});
    } else if (state.fatal) {
        findings.steps.push_back(state.panel_step());
        findings.defects.push_back(*state.fatal);
    } else {
        findings.steps.push_back(state.panel_step());
        seen_in = state.judge_picture(findings, light);
        light.colour = vision::measure_colour(*state.view, state.series, state.optics.gamma);
    }
    for (const char* const name : {"elements", "marks"}) {
        if (std::ranges::find(findings.steps, name, &Step::name) == findings.steps.end()) {
            findings.steps.push_back({.name = name, .note = "there is no picture to judge it by"});
        }
    }
    findings.measurements = vision::judge_photometry(light, state.module, state.options.reference);
    SeriesFindings timed =
        judge_series(state.settled() ? std::span<const Series>() : state.series, state.module, state.optics);
    move_onto(findings.measurements, std::move(timed.measurements));
    move_onto(findings.defects, std::move(timed.defects));
    move_onto(findings.steps, std::move(timed.steps));
    if (state.options.evidence) {
        state.add_pictures(findings, std::move(seen_in));
    }
    return findings;
}

Findings inspect(const Capture& capture, const modules::Module& module, const Criteria& criteria,
                 const InspectionOptions& options) {
    Inspector inspector(module, criteria, capture.optics, options);
    for (const CapturedFrame& frame : capture.frames) {
        inspector.add(frame);
    }
    for (const Series& series : capture.series) {
        inspector.add(series);
    }
    return inspector.finish();
}

void add_findings(UnitResult& result, Findings findings) {
    const auto append = [](auto& to, auto& from) {
        to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
    };
    // The pictures number the camera's defects from 1, so those come first.
    append(findings.defects, result.defects);
    result.defects = std::move(findings.defects);
    append(result.measurements, findings.measurements);
    append(result.steps, findings.steps);
    append(result.pictures, findings.pictures);
    if (!result.fault) {
        result.fault = std::move(findings.fault);
    }
}

}  // namespace lcdqa::inspection
