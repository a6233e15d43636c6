#pragma once

#include <map>
#include <vector>

#include <opencv2/core.hpp>

#include "inspection/vision/capture/capture.hpp"
#include "modules/module.hpp"

/// Pictures of units with known faults. It shares no code with the inspector, nor with the virtual bench's camera.
namespace lcdqa::testing {

/// The real modules' dots on less glass, so that a scene takes milliseconds.
modules::Module small_graphic();    ///< 24 x 16 dots in 16 x 12 mm.
modules::Module small_character();  ///< 4 x 2 characters in 18 x 15 mm.
modules::Module small_segment();    ///< Negative; 4 x 6 segments in 24 x 16 mm.

/// In millimetres: an ellipse, or with `line` an arc of even width that turns through `bend` radians.
struct Blemish {
    cv::Point2d centre;
    double length = 0;
    double width = 0;
    double angle = 0;
    bool line = false;
    double bend = 0;
    double strength = 1;
    bool pinhole = false;   ///< In the electrode, so only seen when driven.
    bool reversed = false;  ///< Bright on positive glass, dark on negative.
};

/// In millimetres.
struct Bezel {
    cv::Point2d offset;
    double corner = 0;  ///< The radius, or the side of the chamfer.
    bool chamfered = false;
    double softness = 0;  ///< The width of its edge.
    double shade = 0;     ///< The share of the light that it takes beside its edge.
    double paint = 0;     ///< The light that it gives back from the room.
};

/// A soft patch that multiplies the light by 1 + `change` at its centre, and by half as much at its diameter.
struct Glow {
    cv::Point2d centre;
    double diameter = 0;
    double change = 0;
};

struct Scene {
    modules::Module module;
    std::vector<Blemish> blemishes;
    /// The drive that an element has when it is meant to be off, and on.
    std::map<modules::Element, cv::Vec2d> faulty;
    double contrast = 9;
    double ghosting = 0.06;
    double backlight_fall = 0.15;  ///< From left to right.
    cv::Vec3d tint{1, 1, 1};       ///< Blue, green, red. Anything but white gives colour frames.
    double etch_mm = 0;            ///< Every edge of every element lies this much further in.
    std::uint8_t bad_glyph = 0;
    Bezel bezel;
    std::vector<Glow> glows;
    double grain = 0;        ///< Of the diffuser, as a share of the light.
    double blue_leak = 0;    ///< Light that reaches the blue channel whatever the drive, as on blue negative glass.
    double sharpening = 0;   ///< Of the camera: how much of the fine detail it adds again.
    cv::Point2d settles_mm;  ///< How far the unit moves after the first frame.
    std::string serial = "G1";

    double pitch_mm = 0.025;
    double margin_mm = 1.6;
    double turn_degrees = 1;
    cv::Point2d shift_mm{0.3, -0.2};
    double keystone = 0.004;
    double barrel = 0.003;
    double blur = 0.8;
    double exposure = 0.75;
    double noise = 0.01;  ///< At full scale.
    double gamma = 1;
    int bits = 8;
    int seed = 1;

    cv::Size image_size() const;
    cv::Point2d to_pixel(cv::Point2d mm) const;
    /// A place well inside an element.
    cv::Point2d inside(modules::Element element) const;

    /// Each `number` has its own noise.
    common::Image photograph(const modules::Content& shown, std::size_t number) const;
    inspection::Capture capture(const std::vector<modules::Pattern>& patterns) const;
    /// All-off and all-on alone.
    inspection::Capture pair() const;
};

/// With a bezel and a lamp as factories make them.
Scene with_real_parts(Scene scene);

/// The made-up font of these scenes: whether a dot of a character is driven.
bool font_dot(std::uint8_t code, int row, int column);

}  // namespace lcdqa::testing
