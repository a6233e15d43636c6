#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "inspection/criteria/judge.hpp"
#include "inspection/vision/golden/segment_shapes.hpp"
#include "inspection/vision/marks/marks.hpp"
#include "inspection/vision/photometry/photometry.hpp"

namespace lcdqa::inspection {
namespace {

[[noreturn]] void refuse_golden(std::string_view why) {
    throw common::InputError(fmt::format("this unit cannot be the golden one: {}", why));
}

std::unique_ptr<vision::UnitView> golden_view(vision::Sighting sighting) {
    if (const auto* fault = std::get_if<Fault>(&sighting)) {
        throw common::StationFault(fault->kind, fault->cause, fault->remedy);
    }
    if (const auto* defect = std::get_if<Defect>(&sighting)) {
        refuse_golden(defect->detail);
    }
    return std::get<std::unique_ptr<vision::UnitView>>(std::move(sighting));
}

vision::FramePair golden_pair(const Capture& capture, const modules::Module& module) {
    for (const CapturedFrame& frame : capture.frames) {
        vision::require_fit(frame, capture.frames.front().image, module);
    }
    const auto filled = [&capture](bool on) {
        const auto frame =
            std::ranges::find_if(capture.frames, [on](const auto& f) { return vision::shows_all(f, on); });
        if (frame == capture.frames.end()) {
            throw common::InputError(fmt::format("the capture has no all-{} frame", on ? "on" : "off"));
        }
        return vision::LightImage(frame->image, capture.optics.gamma);
    };
    return {filled(false), filled(true), module.optical.polarity};
}

std::vector<Glyph> learn_glyphs(const Capture& capture, const ElementFindings& elements,
                                const modules::Geometry& geometry) {
    std::map<std::pair<int, std::uint8_t>, GlyphRows> seen;
    for (std::size_t frame = 0; frame < capture.frames.size(); ++frame) {
        const auto* text = std::get_if<modules::RomText>(&capture.frames[frame].shows);
        if (text == nullptr || capture.frames[frame].check != modules::Check::rom) {
            continue;
        }
        for (int line = 0; line < geometry.lines(); ++line) {
            for (int position = 0; position < geometry.characters_per_line(); ++position) {
                const std::uint8_t code = text->lines[line][position];
                const GlyphRows rows = glyph_at(elements.drive[frame], geometry, {line, position});
                if (seen.try_emplace({text->page, code}, rows).first->second != rows) {
                    refuse_golden(fmt::format("character 0x{:02X} of font page {} looks different in two places", code,
                                              text->page));
                }
            }
        }
    }
    std::vector<Glyph> glyphs;
    glyphs.reserve(seen.size());
    for (const auto& [key, rows] : seen) {
        glyphs.push_back({key.first, key.second, rows});
    }
    return glyphs;
}

void require_no_failure(std::span<const Defect> defects) {
    if (const auto failed = std::ranges::find(defects, Outcome::fail, &Defect::outcome); failed != defects.end()) {
        refuse_golden(failed->detail);
    }
}

}  // namespace

Reference teach(const modules::Module& module, const Capture& capture) {
    const vision::FramePair pair = golden_pair(capture, module);
    Reference reference{.module = module.name, .name = capture.serial, .simulated = capture.simulated};
    if (module.geometry.layout == modules::Layout::segment) {
        const vision::CoarseView look = vision::take_coarse_view(pair, capture.optics.gamma);
        if (std::optional<vision::Sighting> stopped = vision::check_frames(pair, look, module, capture.optics)) {
            golden_view(std::move(*stopped));
        }
        reference.segments = vision::learn_segments(pair, look, capture, module);
    }

    // The golden unit is held to the standard too, as far as that needs no other unit.
    const auto view = golden_view(vision::sight_unit(pair, module, capture.optics, reference.segments));
    const Criteria criteria = load_criteria(module.criteria);
    ElementEvidence evidence = vision::element_evidence(*view, module.geometry);
    std::map<std::size_t, const CapturedFrame*> by_fingerprint;
    for (const CapturedFrame& frame : capture.frames) {
        if (by_fingerprint.try_emplace(vision::fingerprint(frame.image), &frame).first->second->shows != frame.shows) {
            golden_view(vision::frozen_camera());
        }
        evidence.frames.push_back(
            {frame.name, frame.shows, frame.check, view->model->element_levels({frame.image, capture.optics.gamma})});
    }
    const ElementFindings elements = find_element_faults(evidence, module, criteria.swing);
    require_no_failure(elements.defects);
    require_no_failure(judge_marks(vision::find_marks(pair, view->glass, view->area, *view->model, criteria).marks,
                                   criteria, module.size_class));
    const vision::Photometry light{vision::measure_contrast(*view, elements.faulty),
                                   vision::measure_uniformity(*view, module.geometry.viewing_area),
                                   vision::measure_colour(*view, capture.series, capture.optics.gamma)};
    UnitResult result{.measurements = vision::judge_photometry(light, module, nullptr)};
    conclude(result);
    require_no_failure(result.defects);
    if (!light.contrast) {
        refuse_golden("none of its elements works");
    }

    reference.contrast = light.contrast->ratio;
    reference.colour = light.colour;
    reference.glyphs = learn_glyphs(capture, elements, module.geometry);
    return reference;
}

}  // namespace lcdqa::inspection
