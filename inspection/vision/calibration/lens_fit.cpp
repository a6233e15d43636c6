#include "inspection/vision/calibration/lens_fit.hpp"

#include <algorithm>
#include <cmath>

#include <opencv2/core.hpp>

#include "common/message/say.hpp"
#include "inspection/vision/calibration/dot_grid.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::calibration {
namespace {

/// A grid of 6 x 6 gives eight coordinates for each of the model's nine terms, so that bad dots can be recognised.
constexpr std::size_t min_target_dots = 36;

/// A dot's place in the image, in half diagonals from the centre, and in the grid.
struct DotMatch {
    cv::Vec2d image;
    cv::Vec2d grid;
};

/// From the image to the grid: radial distortion, then a plane's perspective.
struct LensModel {
    using Terms = cv::Vec<double, 9>;
    Terms terms;

    cv::Matx22d linear() const { return {terms[0], terms[1], terms[3], terms[4]}; }
    cv::Vec2d shift() const { return {terms[2], terms[5]}; }
    cv::Vec2d keystone() const { return {terms[6], terms[7]}; }
    double distortion() const { return terms[8]; }

    cv::Vec2d to_grid(const cv::Vec2d& image) const {
        const cv::Vec2d ideal = image * (1 + distortion() * image.dot(image));
        return (linear() * ideal + shift()) / (1 + keystone().dot(ideal));
    }
    cv::Matx22d slope_at_centre() const { return linear() - shift() * keystone().t(); }
    double miss(const DotMatch& dot) const { return cv::norm(to_grid(dot.image) - dot.grid); }
};

/// A Gauss-Newton fit. It starts from zero, where only the affine terms have an effect, so the first round finds them.
LensModel fit_lens_model(const std::vector<DotMatch>& dots) {
    // The slopes are found with this change in each term. It is small against the terms, and large against rounding.
    constexpr double delta = 1e-6;
    // The model is almost linear, so it converges in a few rounds.
    constexpr int rounds = 8;
    // This keeps the equations solvable in the first round, when some terms have no effect yet.
    constexpr double damping = 1e-9;
    LensModel model;
    for (int round = 0; round < rounds; ++round) {
        cv::Matx<double, 9, 9> normal = cv::Matx<double, 9, 9>::eye() * damping;
        LensModel::Terms right_side;
        for (const DotMatch& dot : dots) {
            const cv::Vec2d fitted = model.to_grid(dot.image);
            cv::Matx<double, 9, 2> slopes;
            for (int term = 0; term < 9; ++term) {
                LensModel changed = model;
                changed.terms[term] += delta;
                const cv::Vec2d slope = (changed.to_grid(dot.image) - fitted) / delta;
                slopes(term, 0) = slope[0];
                slopes(term, 1) = slope[1];
            }
            normal += slopes * slopes.t();
            right_side += slopes * (dot.grid - fitted);
        }
        model.terms += normal.solve(right_side, cv::DECOMP_CHOLESKY);
    }
    return model;
}

/// Distortion is measured at the edges, so the dots must come near all four.
void require_full_view(const std::vector<GridDot>& grid, int width, int height) {
    if (grid.size() < min_target_dots) {
        refuse(say<"no grid of {} or more dots was found", "未找到至少含 {} 个圆点的点阵">(min_target_dots),
               say<"lay the target under the camera, light it evenly without glare, and focus",
                   "请将校准板放在相机下，均匀照明、避免反光，并对好焦">());
    }
    // With a wider empty border, as a share of the view, too much of the distortion would be extrapolated.
    constexpr double max_empty_border = 0.2;
    const auto [left, right] = std::ranges::minmax(grid, {}, [](const GridDot& dot) { return dot.centre.x; });
    const auto [top, bottom] = std::ranges::minmax(grid, {}, [](const GridDot& dot) { return dot.centre.y; });
    if (std::max({left.centre.x / width, 1 - right.centre.x / width, top.centre.y / height,
                  1 - bottom.centre.y / height}) > max_empty_border) {
        refuse(say<"the dots do not reach the edges of the view", "圆点没有覆盖到视场边缘">(),
               say<"move the target until it fills the view", "请移动校准板，使其充满视场">());
    }
}

std::vector<std::string> lens_warnings(const LensModel& model, double residual_in_pitches) {
    // One scale is stored for the whole view. Above this change, it is more than 1.5 % wrong at the corners.
    constexpr double max_scale_change = 0.03;
    // Camera pixels are square, so a stretch comes from the printer or from tilt. Half of it goes into the scale.
    constexpr double max_stretch = 0.01;
    // This is in dot pitches. A looser fit is still usable, but suggests a bent or badly printed target.
    constexpr double max_good_residual = 0.012;
    std::vector<std::string> warnings;
    // Along the tilt, the scale varies with the square of the perspective divisor, and the view is two half diagonals
    // long. Together these give the factor of 4.
    if (const double change = 4 * cv::norm(model.keystone()); change > max_scale_change) {
        warnings.push_back(say<"the scale changes by {:.0f} % across the view: set the camera square to the glass",
                               "视场内的比例相差 {} %：请将相机调到与显示屏垂直">(100 * change));
    }
    cv::Vec2d scales;
    cv::SVD::compute(model.slope_at_centre(), scales);
    if (const double stretch = scales[0] / scales[1] - 1; stretch > max_stretch) {
        warnings.push_back(
            say<"the dots are {:.1f} % further apart one way than the other: check both rules on the print",
                "圆点在一个方向上的间距比另一方向大 {} %：请核对打印件上的两把标尺">(100 * stretch));
    }
    if (residual_in_pitches > max_good_residual) {
        warnings.emplace_back(say<"the dots fit the lens model loosely: flatten the target, or use a better print",
                                  "圆点与镜头模型的吻合较差：请压平校准板，或换用质量更好的打印件">());
    }
    return warnings;
}

}  // namespace

MeasuredLens measure_lens(const FrameAverage& frames, common::Millimetres dot_pitch) {
    const std::vector<GridDot> grid = find_dot_grid(frames);
    require_full_view(grid, frames.width(), frames.height());
    const cv::Vec2d centre((frames.width() - 1) / 2.0, (frames.height() - 1) / 2.0);
    const double half_diagonal = std::hypot(frames.width(), frames.height()) / 2;
    std::vector<DotMatch> dots;
    dots.reserve(grid.size());
    for (const GridDot& dot : grid) {
        dots.push_back(
            {(cv::Vec2d(dot.centre.x, dot.centre.y) - centre) / half_diagonal, cv::Vec2d(dot.column, dot.row)});
    }

    // The worst dots bend the first fit and hide others, so bad dots are removed twice.
    constexpr int outlier_rounds = 2;
    // Normal noise almost never moves a dot by this many times the median distance.
    constexpr double outlier_medians = 4;
    // This distance, in dot pitches, is always allowed, so that an almost perfect target loses no dots.
    constexpr double outlier_floor = 0.002;
    LensModel model = fit_lens_model(dots);
    for (int round = 0; round < outlier_rounds; ++round) {
        std::vector<double> misses(dots.size());
        std::ranges::transform(dots, misses.begin(), [&](const DotMatch& dot) { return model.miss(dot); });
        const double limit = outlier_medians * vision::median(misses) + outlier_floor;
        std::erase_if(dots, [&](const DotMatch& dot) { return model.miss(dot) > limit; });
        model = fit_lens_model(dots);
    }
    double squares = 0;
    for (const DotMatch& dot : dots) {
        squares += std::pow(model.miss(dot), 2);
    }
    const double residual = std::sqrt(squares / static_cast<double>(dots.size()));
    const double pixels_per_pitch = half_diagonal / std::sqrt(std::abs(cv::determinant(model.slope_at_centre())));
    // With a larger error, in dot pitches, the model does not describe the target and cannot be trusted.
    constexpr double max_residual = 0.03;
    // One radial term cannot describe a lens that moves the corners by this share, such as a fisheye.
    constexpr double max_distortion = 0.5;
    // When more dots had to be removed, the small residual of the rest proves nothing.
    constexpr std::size_t min_kept_percent = 80;
    if (!(residual < max_residual && std::abs(model.distortion()) < max_distortion) ||
        dots.size() < grid.size() * min_kept_percent / 100) {
        refuse(say<"the dots lie {:.1f} pixels off any flat grid", "圆点偏离平面点阵 {} 像素">(residual *
                                                                                               pixels_per_pitch),
               say<"flatten the target, keep it still, and use a lens that is not a fisheye",
                   "请压平校准板并保持不动，且不要使用鱼眼镜头">());
    }
    return {
        {dot_pitch / pixels_per_pitch, model.distortion(), residual * pixels_per_pitch, static_cast<int>(dots.size())},
        lens_warnings(model, residual)};
}

}  // namespace lcdqa::inspection::calibration
