#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/clock.hpp"
#include "common/image/image.hpp"
#include "modules/pattern.hpp"

namespace lcdqa::inspection {

/// How pixel values and sizes relate to light and millimetres.
struct Optics {
    double gamma = 1;
    std::optional<common::Millimetres> pixel_pitch;
};

struct CapturedFrame {
    std::string name;
    common::Image image;
    modules::Content shows;  ///< What a good unit would show.
    modules::Check check = modules::Check::elements;
};

enum class SeriesKind {
    rise,    ///< From all-off to all-on.
    fall,    ///< From all-on to all-off.
    steady,  ///< Nothing is meant to change.
    blink,   ///< Something is meant to blink.
};
std::span<const common::Named<SeriesKind>> names(SeriesKind);

struct TimedImage {
    common::Duration time{};  ///< Of the exposure's middle, from the change of pattern. Negative before it.
    common::Image image;      ///< The whole view, usually at reduced size.
};

/// A rise or fall begins with a settled image from before the change.
struct Series {
    SeriesKind kind = SeriesKind::steady;
    common::Duration exposure{};
    std::vector<TimedImage> images;
};

/// All that the camera saw of one unit.
struct Capture {
    std::string module;
    std::string serial;
    bool simulated = false;
    Optics optics;
    std::vector<CapturedFrame> frames;
    std::vector<Series> series;
};

}  // namespace lcdqa::inspection
