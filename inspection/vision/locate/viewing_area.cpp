#include "inspection/vision/locate/viewing_area.hpp"

#include <algorithm>

namespace lcdqa::inspection::vision {
namespace {

/// The area's outline starts from the drawing's, and each of its points moves inwards until it is clear of the bezel.
Outline inspected_outline(const Glass& glass, const Window& window, modules::Size size) {
    // Corners are followed closely for this far. The straight sides need few points.
    constexpr double corner_mm = 4;
    constexpr double corner_step_mm = 0.1;
    constexpr double side_step_mm = 2;
    // An edge has faded to 1 % at 2.5 blurs. The bezel's measured softness has some of those in it already.
    constexpr double faded_blurs = 2.5;
    constexpr double blurs_past_softness = 1;
    constexpr int halvings = 12;
    const double pitch = pitch_at_middle(glass.map, size).value;
    const cv::Point2d far = in_millimetres(size);
    const double core = std::min({corner_mm, far.x / 2, far.y / 2});
    const auto is_clear = [&](cv::Point2d mm) {
        const double blur = glass.blur.at(pixel_of(glass.map, mm)).sigma * pitch;
        return window.depth(mm) >
               pitch + std::max(faded_blurs * blur, window.softness(mm) + blurs_past_softness * blur);
    };
    Outline outline;
    for (const AreaSide& side : sides_of(size)) {
        for (double way = 0; way < side.length;) {
            cv::Point2d outer = side.from + side.along * way;
            cv::Point2d inner(std::clamp(outer.x, core, far.x - core), std::clamp(outer.y, core, far.y - core));
            for (int halving = 0; halving < halvings; ++halving) {
                const cv::Point2d middle = (inner + outer) / 2;
                (is_clear(middle) ? inner : outer) = middle;
            }
            outline.push_back(pixel_of(glass.map, inner));
            way += way < corner_mm || way + side_step_mm > side.length - corner_mm ? corner_step_mm : side_step_mm;
        }
    }
    return outline;
}

}  // namespace

ViewingArea::ViewingArea(const Glass& glass, const Window& window, modules::Size size, cv::Rect image)
    : outline_(inspected_outline(glass, window, size)) {
    const cv::Rect whole = bounds_of({&outline_, 1}) & grown(image, image.width);
    std::vector<cv::Range> rows(whole.height, {whole.br().x, whole.x});
    for (std::size_t i = 0; i < outline_.size(); ++i) {
        const auto [from, to] = std::minmax(outline_[i], outline_[(i + 1) % outline_.size()],
                                            [](cv::Point2d a, cv::Point2d b) { return a.y < b.y; });
        for (int y = std::max(whole.y, cvCeil(from.y)); y < std::min<double>(whole.br().y, to.y); ++y) {
            const int x = cvCeil(from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y));
            rows[y - whole.y] = {std::min(rows[y - whole.y].start, x), std::max(rows[y - whole.y].end, x)};
        }
    }
    bounds_ = whole & image;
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
