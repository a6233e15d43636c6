#include "inspection/vision/photograph/photograph.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

#include "common/error.hpp"
#include "common/image/image_mat.hpp"
#include "inspection/vision/core/robust.hpp"
#include "inspection/vision/model/element_reader.hpp"
#include "inspection/vision/photograph/decision.hpp"
#include "inspection/vision/photograph/lattice_fit.hpp"

namespace lcdqa::inspection {
namespace {

using photograph::Lattice;
using photograph::Track;

/// With fewer pixels, most pixels mix two neighbouring dots, which then cannot be told apart.
constexpr double min_pixels_per_dot = 1.5;

double photo_distance(PixelPoint a, PixelPoint b) {
    return std::hypot(a.x - b.x, a.y - b.y);
}

/// Along the width and along the height.
cv::Size2d photo_pixels_per_dot(const Corners& corners, const Lattice& lattice) {
    const cv::Size2d dots = lattice.clicked_area().size() / double{photograph::view_pixels_per_dot};
    return {(photo_distance(corners[0], corners[1]) + photo_distance(corners[3], corners[2])) / 2 / dots.width,
            (photo_distance(corners[0], corners[3]) + photo_distance(corners[1], corners[2])) / 2 / dots.height};
}

void require_usable_corners(const Corners& corners, const Lattice& lattice, const common::Image& image) {
    const cv::Size2d pitch = photo_pixels_per_dot(corners, lattice);
    // A tightly cropped photograph may cut off a corner. One dot is allowed, but not more than this share of the width.
    constexpr double max_outside_share = 0.02;
    const double slack = 1 + std::min(pitch.width, max_outside_share * image.width);
    for (std::size_t index = 0; index < corners.size(); ++index) {
        const PixelPoint at = corners[index];
        if (!(at.x > -slack && at.y > -slack && at.x < image.width + slack && at.y < image.height + slack)) {
            throw common::InputError(fmt::format("corner {} ({:g}, {:g}) is outside the photograph of {} x {} pixels",
                                                 index + 1, at.x, at.y, image.width, image.height));
        }
    }
    for (std::size_t index = 0; index < corners.size(); ++index) {
        const PixelPoint from = corners[index];
        const PixelPoint at = corners[(index + 1) % 4];
        const PixelPoint to = corners[(index + 2) % 4];
        if ((at.x - from.x) * (to.y - at.y) <= (at.y - from.y) * (to.x - at.x)) {
            throw common::InputError(
                "the corners are out of order: give top left, top right, bottom right, bottom left");
        }
    }
    // Dots are nearly square. A slanted view stretches them, but this much suggests a wrong size or a wrong first
    // corner.
    constexpr double max_dot_aspect = 3;
    const auto [narrow, wide] = std::minmax(pitch.width, pitch.height);
    if (wide > max_dot_aspect * narrow) {
        throw common::InputError(fmt::format(
            "the corners make each dot {:.1f} x {:.1f} pixels: check the display's size, and start at its top left",
            pitch.width, pitch.height));
    }
    if (narrow < min_pixels_per_dot) {
        throw common::InputError(fmt::format(
            "a dot is {:.1f} pixels across, and {} are needed: take a closer photograph", narrow, min_pixels_per_dot));
    }
}

/// The display squared up from the clicked corners.
struct SquaredView {
    cv::Mat log_brightness;
    cv::Matx33d to_photo;

    PixelPoint in_photo(cv::Point2d point) const {
        const cv::Vec3d place = to_photo * cv::Vec3d(point.x, point.y, 1);
        return {place[0] / place[2], place[1] / place[2]};
    }
};

SquaredView squared_view(const common::Image& image, const Corners& corners, const Lattice& lattice) {
    const cv::Rect2f area = lattice.clicked_area();
    const std::array<cv::Point2f, 4> from{area.tl(), {area.br().x, area.y}, area.br(), {area.x, area.br().y}};
    std::array<cv::Point2f, 4> to;
    std::ranges::transform(corners, to.begin(), [](PixelPoint corner) { return cv::Point2d(corner.x, corner.y); });
    SquaredView view{.to_photo = cv::getPerspectiveTransform(from.data(), to.data())};

    // JPEG keeps luma at full resolution, and colour at half or less.
    cv::Mat luma = common::as_mat(image);
    if (image.channels == 3) {
        cv::cvtColor(common::as_mat(image), luma, cv::COLOR_BGR2GRAY);
    }
    const cv::Size2d pitch = photo_pixels_per_dot(corners, lattice);
    // Interpolation skips pixels when it reduces an image by much more than this, so the image is halved first.
    constexpr double max_reduction = 1.5;
    cv::Matx33d to_luma = view.to_photo;
    for (double size = std::min(pitch.width, pitch.height); size > max_reduction * photograph::view_pixels_per_dot;
         size /= 2) {
        cv::Mat half;
        cv::pyrDown(luma, half);
        luma = half;
        to_luma = cv::Matx33d::diag({0.5, 0.5, 1}) * to_luma;
    }
    cv::Mat squared;
    cv::warpPerspective(luma, squared, to_luma, lattice.view_size(), cv::INTER_CUBIC | cv::WARP_INVERSE_MAP,
                        cv::BORDER_REPLICATE);
    squared.convertTo(squared, CV_32F, image.bits == 16 ? 1.0 / 257 : 1);

    // Near black, a logarithm magnifies noise. A pedestal of a few grey levels and a share of the bright level limits
    // that. A larger one would cancel uneven light less well.
    constexpr float pedestal_grey_levels = 8;
    constexpr float pedestal_share = 0.1F;
    // This quantile gives the bright level without small glints.
    constexpr double bright_quantile = 0.98;
    // Shade and an uneven backlight multiply the light. After a logarithm they only add to it.
    const cv::Mat inside = squared(cv::Rect(area));
    const float pedestal =
        pedestal_grey_levels +
        pedestal_share * vision::quantile<float>({inside.begin<float>(), inside.end<float>()}, bright_quantile);
    cv::log(squared + pedestal, view.log_brightness);
    return view;
}

/// Reads the middle of each site, where its neighbours and small errors of position have the least effect.
ElementReader site_reader(const Lattice& lattice) {
    // This many samples each way take in about every pixel of the sampled square.
    constexpr int samples = 4;
    // The middle 60 % of a site stays inside the dot when the lattice is slightly out. Less would average less noise.
    constexpr double inner = 0.6 * photograph::view_pixels_per_dot;
    const std::vector<Track> rows = lattice.rows();
    const std::vector<Track> columns = lattice.columns();
    const cv::Size view = lattice.view_size();
    std::vector<std::vector<cv::Point>> pixels;
    for (const Track& row : rows) {
        for (const Track& column : columns) {
            const cv::Point2d centre = lattice.place(column.share, row.share);
            std::vector<cv::Point>& site = pixels.emplace_back();
            for (int down = 0; down < samples; ++down) {
                for (int across = 0; across < samples; ++across) {
                    const cv::Point pixel =
                        centre + inner * cv::Point2d(((across + 0.5) / samples - 0.5) * column.width,
                                                     ((down + 0.5) / samples - 0.5) * row.width);
                    site.emplace_back(std::clamp(pixel.x, 0, view.width - 1), std::clamp(pixel.y, 0, view.height - 1));
                }
            }
        }
    }
    return {static_cast<int>(rows.size()), static_cast<int>(columns.size()), std::move(pixels)};
}

struct ReadingTrial {
    PhotoReading reading;
    double misfit = 0;
};

ReadingTrial read_as(modules::Polarity polarity, photograph::Shapes shapes, const SquaredView& view,
                     const DotLayout& layout) {
    const int sign = polarity == modules::Polarity::negative ? 1 : -1;
    const cv::Mat signal = sign * view.log_brightness;
    const Lattice lattice = photograph::fitted_lattice(layout, signal, shapes);
    const std::vector<Track> rows = lattice.rows();
    const std::vector<Track> columns = lattice.columns();
    const photograph::SiteDecision decision =
        photograph::decide_sites({rows, columns, site_reader(lattice).read(signal)}, sign);

    const auto in_photo = [&](double u, double v) { return view.in_photo(lattice.place(u, v)); };
    PhotoReading reading{.dots = {layout.rows(), layout.columns()},
                         .polarity = polarity,
                         .corners = {in_photo(-1, -1), in_photo(1, -1), in_photo(1, 1), in_photo(-1, 1)}};
    for (cv::Point site; site.y < std::ssize(rows); ++site.y) {
        for (site.x = 0; site.x < std::ssize(columns); ++site.x) {
            const modules::Element dot{rows[site.y].dot, columns[site.x].dot};
            if (dot.row < 0 || dot.column < 0) {
                continue;
            }
            reading.dots.set(dot, decision.driven(site) != 0);
            reading.centres.push_back(in_photo(columns[site.x].share, rows[site.y].share));
            if (decision.unsure(site) != 0) {
                reading.unsure.push_back(dot);
            }
        }
    }
    const cv::Size2d pitch = photo_pixels_per_dot(reading.corners, lattice);
    reading.pixels_per_dot = std::min(pitch.width, pitch.height);
    return {std::move(reading), decision.misfit};
}

}  // namespace

PhotoReading read_photograph(const common::Image& photo, const DotLayout& layout, const Corners& corners,
                             std::optional<modules::Polarity> polarity) {
    const Lattice clicked(layout);
    require_usable_corners(corners, clicked, photo);
    const SquaredView view = squared_view(photo, corners, clicked);
    std::vector<ReadingTrial> trials;
    for (const modules::Polarity tried : {modules::Polarity::positive, modules::Polarity::negative}) {
        for (const photograph::Shapes shapes : {photograph::Shapes::solids, photograph::Shapes::strokes}) {
            if (polarity.value_or(tried) == tried) {
                trials.push_back(read_as(tried, shapes, view, layout));
            }
        }
    }
    return std::ranges::min_element(trials, {}, &ReadingTrial::misfit)->reading;
}

}  // namespace lcdqa::inspection
