#include "inspection/vision/elements/frame_match.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "common/message/say.hpp"

namespace lcdqa::inspection::elements {
namespace {

using WantedStates = std::vector<std::int8_t>;

/// With fewer elements than this, their own defects could be mistaken for the behaviour of the whole panel.
constexpr std::ptrdiff_t min_sample_elements = 12;
/// A picture that has changed by less than a tenth was not drawn at all. That must not be excused as lag.
constexpr float max_lag = 0.9F;

WantedStates wanted_states(const FrameLevels& frame, const modules::Geometry& geometry, const GlyphLookup& glyphs) {
    WantedStates wanted(frame.light.size(), FrameMatch::unknown);
    if (const auto* bitmap = std::get_if<modules::Bitmap>(&frame.shows)) {
        for (std::size_t element = 0; element < wanted.size(); ++element) {
            wanted[element] = bitmap->at(element_at(element, geometry)) ? 1 : 0;
        }
        return wanted;
    }
    const auto& text = std::get<modules::RomText>(frame.shows);
    const auto fits = [&geometry](const auto& line) { return std::ssize(line) == geometry.characters_per_line(); };
    if (geometry.layout != modules::Layout::character || std::ssize(text.lines) != geometry.lines() ||
        !std::ranges::all_of(text.lines, fits)) {
        throw common::InputError(
            say<"the characters of frame {} do not fit the module", "图像 {} 的字符数与该型号不符">(frame.name));
    }
    for (int line = 0; glyphs && line < geometry.lines(); ++line) {
        for (int position = 0; position < geometry.characters_per_line(); ++position) {
            if (const std::optional<GlyphRows> glyph = glyphs(text.page, text.lines[line][position])) {
                const Indices dots = cell_elements({line, position}, geometry);
                for (std::size_t dot = 0; dot < dots.size(); ++dot) {
                    wanted[dots[dot]] = glyph_has(*glyph, dot) ? 1 : 0;
                }
            }
        }
    }
    return wanted;
}

void swap_halves(WantedStates& wanted, int columns) {
    for (auto row = wanted.begin(); row != wanted.end(); row += columns) {
        std::rotate(row, row + columns / 2, row + columns);
    }
}

class FrameMatcher {
public:
    FrameMatcher(const ElementReadings& readings, const modules::Module& module, const Swings& swings,
                 const std::vector<bool>& switching)
        : off_(readings.frames[swings.off_frame].light),
          on_(readings.frames[swings.on_frame].light),
          switching_(switching),
          bright_state_(module.optical.polarity == modules::Polarity::positive ? 0 : 1) {}

    /// The level is on the element's own scale, so that a mark on it or a weak drive makes no difference.
    float level(std::size_t element, float light) const {
        return (light - off_[element]) / (on_[element] - off_[element]);
    }

    /// Frames must come in the order in which they were taken.
    FrameMatch match(const std::vector<float>& light, WantedStates wanted) {
        const float gain = backlight_gain(light, wanted);
        std::vector<float> levels(light.size());
        for (std::size_t element = 0; element < light.size(); ++element) {
            if (switching_[element]) {
                levels[element] = level(element, light[element] / gain);
            } else {
                wanted[element] = FrameMatch::unknown;
            }
        }
        FrameMatch match;
        match.shown = levels;
        if (!before_.empty()) {
            match.lag = std::max(learn_lag(levels, wanted, 0), learn_lag(levels, wanted, 1));
            for (std::size_t element = 0; element < light.size(); ++element) {
                if (wanted[element] != FrameMatch::unknown) {
                    match.shown[element] -= lag_[wanted[element]] * (before_[element] - wanted[element]);
                }
            }
        }
        match.wanted = std::move(wanted);
        before_ = std::move(levels);
        return match;
    }

private:
    /// A flickering backlight is a separate defect. It is measured here, so that it does not look like wrong elements.
    float backlight_gain(const std::vector<float>& light, const WantedStates& wanted) const {
        // Only elements that were already this near to the bright state are used, so that lag is not taken for flicker.
        constexpr float settled_within = 0.1F;
        // A larger change more probably comes from a wrong picture than from the backlight, so it is not corrected.
        constexpr float min_gain = 0.7F;
        constexpr float max_gain = 1.4F;
        const std::vector<float>& bright = bright_state_ == 0 ? off_ : on_;
        std::vector<float> gains;
        for (std::size_t element = 0; element < before_.size(); ++element) {
            if (switching_[element] && wanted[element] == bright_state_ &&
                std::abs(before_[element] - bright_state_) < settled_within) {
                gains.push_back(light[element] / bright[element]);
            }
        }
        const float gain = rounded_quantile(gains, 0.5);
        return std::ssize(gains) >= min_sample_elements && gain > min_gain && gain < max_gain ? gain : 1;
    }

    /// Measures the lag of the elements that are changing to `state`.
    float learn_lag(const std::vector<float>& levels, const WantedStates& wanted, std::int8_t state) {
        // The lag is divided by the distance that the element had to go. A short distance would magnify the noise.
        constexpr float min_travel = 0.4F;
        // A defect can only delay an element, so a quantile below the median gives the lag of the good ones.
        constexpr double quick_elements_quantile = 0.3;
        // The lag is negative when the all-on or all-off frame had not fully settled, so that later frames go past it.
        // The bound limits how much of that is corrected.
        constexpr float min_lag = -0.4F;
        std::vector<float> held;
        for (std::size_t element = 0; element < levels.size(); ++element) {
            if (const float travel = before_[element] - state;
                wanted[element] == state && std::abs(travel) > min_travel) {
                held.push_back((levels[element] - state) / travel);
            }
        }
        if (const float lag = rounded_quantile(held, quick_elements_quantile);
            std::ssize(held) >= min_sample_elements) {
            lag_[state] = lag < max_lag ? std::max(lag, min_lag) : 0;
        }
        return held.empty() ? 0 : std::max(lag_[state], 0.0F);
    }

    const std::vector<float>& off_;
    const std::vector<float>& on_;
    const std::vector<bool>& switching_;
    std::int8_t bright_state_;
    std::vector<float> before_;
    std::array<float, 2> lag_{};  ///< Towards off, and towards on.
};

/// True when nearly all the elements that a swap of the halves would change do look swapped.
bool shows_swapped(const std::vector<float>& light, const WantedStates& wanted, const FrameMatcher& matcher,
                   const std::vector<bool>& switching, int columns) {
    // A tenth of each group may disagree, so that other defects do not hide the swap.
    constexpr double low_quantile = 0.1;
    constexpr double high_quantile = 0.9;
    // The groups must differ by this share of the swing. Noise cannot give that, but a slow crystal still can.
    constexpr float min_separation = 0.3F;
    WantedStates swapped = wanted;
    swap_halves(swapped, columns);
    std::array<std::vector<float>, 2> levels;
    for (std::size_t element = 0; element < wanted.size(); ++element) {
        if (switching[element] && swapped[element] != wanted[element]) {
            levels[swapped[element]].push_back(matcher.level(element, light[element]));
        }
    }
    return !levels[0].empty() && !levels[1].empty() &&
           rounded_quantile(levels[1], low_quantile) > rounded_quantile(levels[0], high_quantile) + min_separation;
}

}  // namespace

float FrameMatch::error(std::size_t element) const {
    if (wanted[element] == unknown) {
        return 0;
    }
    return wanted[element] == 1 ? 1 - shown[element] : shown[element];
}

Indices cell_elements(modules::Cell cell, const modules::Geometry& geometry) {
    Indices elements;
    for (int row = 0; row < modules::character_rows; ++row) {
        for (int column = 0; column < modules::character_columns; ++column) {
            elements.push_back((cell.line * modules::character_rows + row) * geometry.columns +
                               cell.position * modules::character_columns + column);
        }
    }
    return elements;
}

bool glyph_has(const GlyphRows& glyph, std::size_t dot) {
    constexpr std::size_t columns = modules::character_columns;
    return (glyph[dot / columns] & (1U << (columns - 1 - dot % columns))) != 0;
}

MatchedFrames match_frames(const ElementReadings& readings, const modules::Module& module, const Swings& swings,
                           const std::vector<bool>& switching) {
    const modules::Geometry& geometry = module.geometry;
    FrameMatcher matcher(readings, module, swings, switching);
    MatchedFrames matched;
    std::vector<WantedStates> wanted;
    for (const FrameLevels& frame : readings.frames) {
        wanted.push_back(wanted_states(frame, geometry, readings.glyphs));
        if (geometry.layout == modules::Layout::graphic && !matched.swapped_in &&
            shows_swapped(frame.light, wanted.back(), matcher, switching, geometry.columns)) {
            matched.swapped_in = wanted.size() - 1;
        }
    }
    for (std::size_t frame = 0; frame < wanted.size(); ++frame) {
        if (matched.swapped_in) {
            swap_halves(wanted[frame], geometry.columns);
        }
        if (frame == swings.off_frame || frame == swings.on_frame) {
            // These two set the scale, so there is no lag or gain to learn from them.
            std::ranges::fill(wanted[frame], FrameMatch::unknown);
        }
        matched.frames.push_back(matcher.match(readings.frames[frame].light, std::move(wanted[frame])));
    }
    return matched;
}

}  // namespace lcdqa::inspection::elements
