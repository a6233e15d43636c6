#include "tests/inspection/vision/scene.hpp"

#include <cmath>
#include <numbers>
#include <utility>

#include <opencv2/imgproc.hpp>

#include "common/image/image_mat.hpp"
#include "modules/file/module_file.hpp"
#include "modules/test_plan.hpp"

namespace lcdqa::testing {
namespace {

using common::Millimetres;
using Corners = std::vector<cv::Point2d>;

modules::Module cut_down(const std::string& name, int rows, int columns, cv::Point2d view) {
    modules::Module module = modules::load_module(name);
    modules::Geometry& glass = module.geometry;
    glass.viewing_area = {Millimetres(view.x), Millimetres(view.y)};
    glass.rows = glass.commons = rows;
    glass.columns = glass.segment_lines = columns;
    if (glass.layout == modules::Layout::graphic) {
        glass.cell_rows = rows;
        glass.cell_columns = columns;
    }
    if (glass.layout != modules::Layout::segment) {
        glass.active_area.origin = {};
        const modules::Point last = glass.dot_rect({rows - 1, columns - 1}).origin;
        const modules::Size size{last.x + glass.dot.width, last.y + glass.dot.height};
        glass.active_area = {{(Millimetres(view.x) - size.width) / 2, (Millimetres(view.y) - size.height) / 2}, size};
    }
    return module;
}

Corners box_corners(cv::Point2d centre, cv::Point2d half, double slant = 0) {
    return {centre + cv::Point2d(slant - half.x, -half.y), centre + cv::Point2d(slant + half.x, -half.y),
            centre + cv::Point2d(half.x - slant, half.y), centre + cv::Point2d(-half.x - slant, half.y)};
}

/// Segments are slanted bars, pairs of bars, and frames; the last bit drives nothing.
std::vector<Corners> element_polygons(const Scene& scene, modules::Element element) {
    const modules::Geometry& glass = scene.module.geometry;
    const cv::Point2d etch(scene.etch_mm, scene.etch_mm);
    const cv::Point2d centre = scene.inside(element);
    if (glass.layout != modules::Layout::segment) {
        return {box_corners(centre, cv::Point2d(glass.dot.width.value, glass.dot.height.value) / 2 - etch)};
    }
    if (element.column >= glass.segment_lines || element == modules::Element{glass.rows - 1, glass.segment_lines - 1}) {
        return {};
    }
    switch ((element.row + 2 * element.column) % 3) {
        case 0: return {box_corners(centre, cv::Point2d(0.5, 1.2) - etch, 0.2)};
        case 1:
            return {box_corners(centre, cv::Point2d(0.4, 1) - etch),
                    box_corners(centre + cv::Point2d(1, 0.3), cv::Point2d(0.3, 0.6) - etch)};
        default:
            return {box_corners(centre + cv::Point2d(0.7, 0), cv::Point2d(1.1, 1.1) - etch),
                    box_corners(centre + cv::Point2d(0.7, 0), cv::Point2d(0.3, 0.5) + etch)};
    }
}

/// The cover of each pixel by polygons with given levels, drawn finer than the pixels.
class FineCanvas {
public:
    explicit FineCanvas(const Scene& scene)
        : scene_(scene), fine_(scene.image_size() * fineness, CV_8U, cv::Scalar(0)) {}

    void fill(const std::vector<Corners>& polygons, double level) {
        constexpr int fraction_bits = 6;
        std::vector<std::vector<cv::Point>> fine;
        for (const Corners& corners : polygons) {
            std::vector<cv::Point>& points = fine.emplace_back();
            for (const cv::Point2d corner : corners) {
                const cv::Point2d half(0.5, 0.5);
                points.emplace_back(((scene_.to_pixel(corner) + half) * fineness - half) * (1 << fraction_bits));
            }
        }
        if (!fine.empty() && level > 0) {
            cv::fillPoly(fine_, fine, 255 * level, cv::LINE_8, fraction_bits);
        }
    }

    cv::Mat cover() const {
        cv::Mat cover;
        cv::resize(fine_, cover, scene_.image_size(), 0, 0, cv::INTER_AREA);
        cover.convertTo(cover, CV_32F, 1.0 / 255);
        return cover;
    }

private:
    static constexpr int fineness = 4;
    const Scene& scene_;
    cv::Mat fine_;
};

/// Sprinkles a blemish's area on the pixels as small equal grains, so that its total is exact however thin it is.
std::pair<cv::Rect, cv::Mat> blemish_cover(const Scene& scene, const Blemish& blemish) {
    const double grain = scene.pitch_mm / 7;
    const int along = cvCeil(blemish.length / grain);
    const int across = cvCeil(blemish.width / grain);
    const auto weight =
        static_cast<float>(blemish.length / along * blemish.width / across / std::pow(scene.pitch_mm, 2));
    const int reach = cvCeil(0.55 * (blemish.length + blemish.width) / scene.pitch_mm) + 2;
    const cv::Point middle(scene.to_pixel(blemish.centre));
    const cv::Rect area =
        cv::Rect(middle.x - reach, middle.y - reach, 2 * reach, 2 * reach) & cv::Rect({}, scene.image_size());
    cv::Mat cover = cv::Mat::zeros(area.size(), CV_32F);
    const cv::Matx22d turn(std::cos(blemish.angle), -std::sin(blemish.angle), std::sin(blemish.angle),
                           std::cos(blemish.angle));
    const double curvature = blemish.bend == 0 ? 1e-6 : blemish.bend / blemish.length;
    for (int i = 0; i < along; ++i) {
        for (int j = 0; j < across; ++j) {
            const double u = (i + 0.5) / along - 0.5;
            const double v = (j + 0.5) / across - 0.5;
            const double heading = curvature * u * blemish.length;
            const double radius = 1 / curvature - v * blemish.width;
            const cv::Point2d local(radius * std::sin(heading), 1 / curvature - radius * std::cos(heading));
            const cv::Point pixel(scene.to_pixel(blemish.centre + turn * local));
            if ((blemish.line || u * u + v * v <= 0.25) && area.contains(pixel)) {
                cover.at<float>(pixel - area.tl()) += weight;
            }
        }
    }
    return {area, cover * blemish.strength};
}

bool is_driven(const Scene& scene, const modules::Content& shown, modules::Element element) {
    if (const auto* bitmap = std::get_if<modules::Bitmap>(&shown)) {
        return bitmap->at(element);
    }
    const std::uint8_t code = std::get<modules::RomText>(shown).lines[element.row / 8][element.column / 5];
    return font_dot(code, element.row % 8, element.column % 5) != (code == scene.bad_glyph && element.row % 8 == 3);
}

cv::Mat transmission(const Scene& scene, const modules::Content& shown) {
    const bool negative = scene.module.optical.polarity == modules::Polarity::negative;
    const double rest = negative ? (1 - scene.ghosting) / scene.contrast : 1;
    const double off = negative ? 1 / scene.contrast : 1 - scene.ghosting;
    const double on = negative ? 1 : off / scene.contrast;
    FineCanvas all(scene);
    FineCanvas driven(scene);
    for (int row = 0; row < scene.module.geometry.rows; ++row) {
        for (int column = 0; column < scene.module.geometry.columns; ++column) {
            const auto fault = scene.faulty.find({row, column});
            const cv::Vec2d drives = fault == scene.faulty.end() ? cv::Vec2d(0, 1) : fault->second;
            const std::vector<Corners> polygons = element_polygons(scene, {row, column});
            all.fill(polygons, 1);
            driven.fill(polygons, drives[is_driven(scene, shown, {row, column}) ? 1 : 0]);
        }
    }
    cv::Mat light = rest + (off - rest) * all.cover() + (on - off) * driven.cover();
    for (const Blemish& blemish : scene.blemishes) {
        const auto [area, cover] = blemish_cover(scene, blemish);
        const double target = blemish.pinhole ? rest : blemish.reversed ? (negative ? 0 : 1.3) : (negative ? 1 : 0);
        light(area) += cover.mul(target - light(area));
    }
    return light;
}

/// The bezel's opening, `inset` smaller all round.
Corners opening_of(const Scene& scene, double inset) {
    const Bezel& bezel = scene.bezel;
    const cv::Point2d half(scene.module.geometry.viewing_area.width.value / 2,
                           scene.module.geometry.viewing_area.height.value / 2);
    const double corner = std::max(bezel.corner - inset, 0.0);
    const int steps = bezel.chamfered ? 1 : 12;
    const Corners centres = box_corners(half + bezel.offset, half - cv::Point2d(1, 1) * (corner + inset));
    Corners turns;
    for (int which = 0; which < 4; ++which) {
        for (int step = 0; step <= steps; ++step) {
            const double angle = std::numbers::pi * (1 + (which + 1.0 * step / steps) / 2);
            turns.push_back(centres[which] + cv::Point2d(std::cos(angle), std::sin(angle)) * corner);
        }
    }
    // The lens bends long sides, so they are drawn in pieces.
    Corners rim;
    for (std::size_t i = 0; i < turns.size(); ++i) {
        const cv::Point2d side = turns[(i + 1) % turns.size()] - turns[i];
        const int pieces = cv::norm(side) > 3 ? 16 : 1;
        for (int piece = 0; piece < pieces; ++piece) {
            rim.push_back(turns[i] + side * piece / pieces);
        }
    }
    return rim;
}

cv::Mat open_share(const Scene& scene, double inset, double softness) {
    FineCanvas opening(scene);
    opening.fill({opening_of(scene, inset)}, 1);
    cv::Mat open = opening.cover();
    if (softness > 0) {
        cv::GaussianBlur(open, open, {0, 0}, softness / 3 / scene.pitch_mm);
    }
    return open;
}

/// The lamp's own features, which move with the unit.
cv::Mat lamp_of(const Scene& scene) {
    cv::Mat lamp(scene.image_size(), CV_32F, cv::Scalar(1));
    if (scene.grain > 0) {
        cv::Mat grain(lamp.size(), CV_32F);
        cv::RNG(77 + static_cast<std::uint64_t>(scene.seed)).fill(grain, cv::RNG::NORMAL, 0, 1);
        const cv::Point2d moved = scene.to_pixel({0, 0}) - cv::Point2d(100, 100);
        cv::warpAffine(grain.clone(), grain, cv::Matx23d(1, 0, moved.x, 0, 1, moved.y), grain.size(), cv::INTER_NEAREST,
                       cv::BORDER_WRAP);
        cv::GaussianBlur(grain, grain, {0, 0}, 1.4);
        lamp += grain * (scene.grain * 2 * std::sqrt(std::numbers::pi) * 1.4);
    }
    for (const Glow& glow : scene.glows) {
        const cv::Point2d centre = scene.to_pixel(glow.centre);
        const double radius = glow.diameter / 2 / scene.pitch_mm;
        lamp.forEach<float>([&](float& light, const int* at) {
            const double reach = std::hypot(at[1] - centre.x, at[0] - centre.y) / radius;
            light *= reach > 4 ? 1 : static_cast<float>(1 + glow.change * std::pow(0.5, reach * reach));
        });
    }
    if (scene.bezel.shade > 0) {
        lamp = lamp.mul(1 - scene.bezel.shade * (1 - open_share(scene, 0.4, 0.9)));
    }
    return lamp;
}

cv::Mat backlight_of(const Scene& scene) {
    const auto dim = static_cast<float>(1 - scene.backlight_fall);
    cv::Mat shading;
    cv::resize(cv::Mat(cv::Matx<float, 2, 4>(1, 1, dim, dim, 0.98F, 0.98F, 0.98F * dim, 0.98F * dim)), shading,
               scene.image_size(), 0, 0, cv::INTER_CUBIC);
    return shading.mul(lamp_of(scene));
}

}  // namespace

modules::Module small_graphic() {
    static const modules::Module module = cut_down("JHB12864C", 16, 24, {16, 12});
    return module;
}

modules::Module small_character() {
    static const modules::Module module = cut_down("GB082B", 16, 20, {18, 15});
    return module;
}

modules::Module small_segment() {
    static const modules::Module module = cut_down("JHB7021A", 4, 6, {24, 16});
    return module;
}

Scene with_real_parts(Scene scene) {
    const modules::Size view = scene.module.geometry.viewing_area;
    scene.bezel = {.offset = {0.25, -0.2}, .corner = 0.9, .softness = 0.15, .shade = 0.25};
    scene.glows = {{{0, 0.3 * view.height.value}, 3.5, 0.3}, {{0, 0.75 * view.height.value}, 3.5, 0.25}};
    scene.grain = 0.02;
    scene.exposure = 0.6;
    return scene;
}

bool font_dot(std::uint8_t code, int row, int column) {
    return ((code * (2 * row + 3) + 7 * row) >> column & 1) != 0;
}

cv::Size Scene::image_size() const {
    const modules::Size view = module.geometry.viewing_area;
    return {cvRound((view.width.value + 2 * margin_mm) / pitch_mm),
            cvRound((view.height.value + 2 * margin_mm) / pitch_mm)};
}

cv::Point2d Scene::to_pixel(cv::Point2d mm) const {
    const double width = module.geometry.viewing_area.width.value;
    const double x = mm.x - width / 2;
    const double y = mm.y - module.geometry.viewing_area.height.value / 2;
    const double turn = turn_degrees * std::numbers::pi / 180;
    const double u = x * std::cos(turn) - y * std::sin(turn) + shift_mm.x;
    const double v = x * std::sin(turn) + y * std::cos(turn) + shift_mm.y;
    const double scale =
        (1 - barrel * 4 * (u * u + v * v) / (width * width)) / (1 + keystone * (2 * u - v) / width) / pitch_mm;
    const cv::Size size = image_size();
    return {(size.width - 1) / 2.0 + u * scale, (size.height - 1) / 2.0 + v * scale};
}

cv::Point2d Scene::inside(modules::Element element) const {
    const modules::Geometry& glass = module.geometry;
    if (glass.layout == modules::Layout::segment) {
        const int place = element.row * glass.segment_lines + element.column;
        const int per_row = static_cast<int>((glass.viewing_area.width.value - 2) / 3.5);
        const int row = place / per_row;
        return {2.5 + 3.5 * (place % per_row) + 0.2 * (row % 2), 2.7 + 3.5 * row};
    }
    const modules::Rect dot = glass.dot_rect(element);
    return {(dot.origin.x + dot.size.width / 2).value, (dot.origin.y + dot.size.height / 2).value};
}

common::Image Scene::photograph(const modules::Content& shown, std::size_t number) const {
    if (number > 0 && settles_mm != cv::Point2d()) {
        Scene settled = *this;
        settled.shift_mm += std::exchange(settled.settles_mm, {});
        return settled.photograph(shown, number);
    }
    const cv::Mat open = open_share(*this, 0, bezel.softness);
    cv::Mat light =
        transmission(*this, shown).mul(backlight_of(*this)).mul(open + 0.002) * exposure + (1 - open) * bezel.paint;
    cv::GaussianBlur(light, light, {0, 0}, blur);
    if (tint != cv::Vec3d::all(1)) {
        cv::merge(std::vector<cv::Mat>{light * tint[0] + open * blue_leak, light * tint[1], light * tint[2]}, light);
    }
    cv::Mat speckle(light.size(), light.type());
    cv::RNG(1000 * static_cast<std::uint64_t>(seed) + number)
        .fill(speckle, cv::RNG::NORMAL, cv::Scalar::all(0), cv::Scalar::all(noise));
    cv::Mat deviation;
    cv::sqrt(cv::max(light, 0) + cv::Scalar::all(0.01), deviation);
    light = cv::max(light + speckle.mul(deviation), 0);
    cv::pow(light, 1 / gamma, light);
    if (sharpening > 0) {
        cv::Mat soft;
        cv::GaussianBlur(light, soft, {0, 0}, 1.2);
        light += sharpening * (light - soft);
    }
    cv::Mat stored;
    light.convertTo(stored, bits == 8 ? CV_8U : CV_16U, bits == 8 ? 255 : 65535);
    return common::to_image(stored);
}

inspection::Capture Scene::capture(const std::vector<modules::Pattern>& patterns) const {
    inspection::Capture taken{.module = module.name, .serial = serial, .simulated = true, .optics = {.gamma = gamma}};
    if (module.geometry.layout == modules::Layout::segment) {
        taken.optics.pixel_pitch = Millimetres(pitch_mm);
    }
    for (const modules::Pattern& pattern : patterns) {
        const modules::Content shown = modules::appearance(pattern, module.geometry);
        taken.frames.push_back({pattern.name, photograph(shown, taken.frames.size()), shown, pattern.check});
    }
    return taken;
}

inspection::Capture Scene::pair() const {
    std::vector<modules::Pattern> patterns = modules::test_patterns(module, modules::Plan::quick);
    patterns.resize(2);
    return capture(patterns);
}

}  // namespace lcdqa::testing
