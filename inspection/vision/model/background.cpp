// The background is the product of three parts: the lamp's wide shape, the shade along the bezel, and a local median of
// what those two leave. All are worked out on a map of small square cells.

#include "inspection/vision/model/background.hpp"

#include <algorithm>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// Fine enough for the bezel's shade and the smallest mura, and coarse enough to average out the grain.
constexpr double cell_mm = 0.2;
/// The local median spans 1.8 mm. It passes over a stain of up to 0.8 mm, and follows LEDs that are 3 mm apart.
constexpr int median_cells = 9;
/// The wide shape follows nothing finer than this, so that mura of a few millimetres stands out against it.
constexpr double wide_detail_mm = 3.5;
constexpr int wide_degree = 4;
/// The bezel's shade has faded this far inside.
constexpr double shade_reach_mm = 2;
constexpr double shade_step_mm = 0.1;
/// A patch whose edge is steeper than this, in depths for each cell, is a blot. The smallest mura has about 0.4.
constexpr float steepest_mura = 0.45F;
/// A smaller patch is left to the search for spots, which can size it.
constexpr double least_mura_mm = 0.8;
/// A dark patch centred this near to the bezel is its shade. A bright one that reaches so near is light that escapes
/// the guide.
constexpr double rim_mm = 0.6;

/// The median of each cell's neighbours along one direction. Whole maps are sorted against one another, which is quick.
cv::Mat median_along(const cv::Mat& values, cv::Point way) {
    constexpr int reach = median_cells / 2;
    cv::Mat padded;
    cv::copyMakeBorder(values, padded, reach, reach, reach, reach, cv::BORDER_REPLICATE);
    std::array<cv::Mat, median_cells> layers;
    for (int i = 0; i < median_cells; ++i) {
        padded({cv::Point(reach, reach) + way * (i - reach), values.size()}).copyTo(layers[i]);
    }
    cv::Mat lower;
    for (int top = median_cells - 1; top >= reach; --top) {
        for (int i = 0; i < top; ++i) {
            cv::min(layers[i], layers[i + 1], lower);
            cv::max(layers[i], layers[i + 1], layers[i + 1]);
            std::swap(layers[i], lower);
        }
    }
    return layers[reach];
}

/// Gives each cell that is not valid the mean of the valid ones near it, or 1 where there is none.
void fill_gaps(cv::Mat& levels, const cv::Mat& from, const cv::Mat& valid) {
    constexpr double reach_cells = 1.5;
    constexpr double faded = 1e-4;
    cv::Mat weight;
    valid.convertTo(weight, CV_32F, 1.0 / 255);
    cv::Mat sum = from.mul(weight);
    cv::GaussianBlur(sum, sum, {0, 0}, reach_cells);
    cv::GaussianBlur(weight, weight, {0, 0}, reach_cells);
    cv::Mat((sum + faded) / (weight + faded)).copyTo(levels, ~valid);
}

class BackgroundFinder {
public:
    BackgroundFinder(const BackgroundSource& source, const Glass& glass, const Window& window, const ViewingArea& area)
        : source_(source),
          map_(glass.map),
          window_(window),
          area_(area),
          pitch_(map_.pixel_pitch(map_.to_panel(pixel_point((area.bounds().tl() + area.bounds().br()) / 2))).value),
          step_(std::max(2, cvRound(cell_mm / pitch_))),
          corner_(area.bounds().tl() - cv::Point(step_, step_)),
          size_(area.bounds().width / step_ + 3, area.bounds().height / step_ + 3) {}

    Background find() {
        read_cells();
        const cv::Mat usual = usual_light();
        cv::Mat levels = light_ / usual;
        fill_gaps(levels, levels, valid_);
        cv::Mat despeckled;
        cv::medianBlur(levels, despeckled, 3);

        Background background;
        cv::Mat blots = cv::Mat::zeros(size_, CV_8U);
        cv::Mat mura = cv::Mat::zeros(size_, CV_8U);
        for (const MapPatch& patch : find_patches(despeckled, valid_)) {
            const cv::Scalar mean = cv::mean(patch.body);
            const SoftPatch soft = soft_patch(patch, centre_of({mean[0], mean[1]}), step_ * step_);
            const bool blot = patch.steepness > steepest_mura || soft.diameter * pitch_ < least_mura_mm;
            const bool followed = !blot && patch.depth * source_.mura_sign > 0;
            const auto at_rim = [this](cv::Point2d pixel) { return window_.depth(place_of(map_, pixel)) < rim_mm; };
            const bool glow = patch.depth > 0 &&
                              std::ranges::any_of(patch.cells, [&](cv::Point cell) { return at_rim(centre_of(cell)); });
            if (followed && !glow && !at_rim(soft.centre)) {
                background.mura.push_back(soft);
            }
            for (const cv::Point cell : blot || followed ? patch.cells : std::vector<cv::Point>()) {
                (blot ? blots : mura).at<std::uint8_t>(cell) = 255;
            }
        }
        cv::dilate(blots, blots, {});
        cv::dilate(mura, mura, {});
        fill_gaps(levels, despeckled, valid_ & ~blots);
        cv::Mat local = median_along(median_along(levels, {1, 0}), {0, 1});
        despeckled.copyTo(local, mura);
        cv::GaussianBlur(local, local, {3, 3}, 0);
        background.light = SmoothField(local.mul(usual) - source_.pedestal, centre_of({0, 0}), step_);
        return background;
    }

private:
    cv::Point2d centre_of(cv::Point2d cell) const {
        return cv::Point2d(corner_) + (cell + CoarseView::half) * step_ - CoarseView::half;
    }

    bool is_readable(cv::Point corner, int side) const {
        const int far = side - 1;
        return area_.contains(corner) && area_.contains(corner + cv::Point(far, 0)) &&
               area_.contains(corner + cv::Point(0, far)) && area_.contains(corner + cv::Point(far, far)) &&
               covered_.at<std::uint8_t>((corner - corner_) / step_) == 0;
    }

    void read_cells() {
        covered_ = cv::Mat::zeros(size_, CV_8U);
        for (const Outline& outline : source_.left_out) {
            std::vector<cv::Point> cells;
            for (const cv::Point2d pixel : outline) {
                cells.emplace_back((pixel - centre_of({0, 0})) / step_);
            }
            cv::fillPoly(covered_, std::vector{cells}, 255);
        }
        cv::dilate(covered_, covered_, {});
        light_ = cv::Mat::zeros(size_, CV_32F);
        valid_ = cv::Mat::zeros(size_, CV_8U);
        cv::parallel_for_({0, size_.height}, [&](const cv::Range& rows) {
            for (int y = rows.start; y < rows.end; ++y) {
                for (int x = 0; x < size_.width; ++x) {
                    const cv::Point corner = corner_ + cv::Point(x, y) * step_;
                    if (is_readable(corner, step_)) {
                        light_.at<float>(y, x) = source_.block(corner, step_) + source_.pedestal;
                        valid_.at<std::uint8_t>(y, x) = 255;
                    }
                }
            }
        });
    }

    SmoothField wide_shape() const {
        constexpr int sample_step = 3;
        std::vector<FieldSample> samples;
        for (int y = 0; y < size_.height; y += sample_step) {
            for (int x = 0; x < size_.width; x += sample_step) {
                if (valid_.at<std::uint8_t>(y, x) != 0) {
                    const cv::Point2d pixel = centre_of(cv::Point(x, y));
                    if (window_.depth(place_of(map_, pixel)) > shade_reach_mm / 2) {
                        samples.push_back({pixel, light_.at<float>(y, x)});
                    }
                }
            }
        }
        return {samples, area_.bounds(), wide_degree, wide_detail_mm / pitch_};
    }

    /// The share of the light that is left at each step of depth inside one side.
    std::vector<float> shade_along(std::size_t side, const SmoothField& wide) const {
        constexpr int places = 48;
        constexpr int block = 3;
        // LEDs glow along as much as half of a side, so the dimmer places tell the shade.
        constexpr double unlit_quantile = 0.3;
        const int steps = cvRound(shade_reach_mm / shade_step_mm) + 1;
        std::vector<float> shade(steps);
        std::vector<float> shares;
        for (int step = steps - 1; step >= 0; --step) {
            shares.clear();
            for (int place = 1; place <= places; ++place) {
                const cv::Point pixel(
                    pixel_of(map_, window_.place(side, place / (places + 1.0), step * shade_step_mm)));
                if (const cv::Point corner = pixel - cv::Point(1, 1); is_readable(corner, block)) {
                    shares.push_back((source_.block(corner, block) + source_.pedestal) / wide.at(pixel));
                }
            }
            // Under the bezel's own edge, and outside the viewing area, the shade goes on as it was going.
            const float onwards = step + 3 < steps ? shade[step + 1] + (shade[step + 1] - shade[step + 3]) / 2 : 1;
            shade[step] = shares.size() > places / 2 ? quantile_in_place(shares, unlit_quantile) : onwards;
        }
        // A scratch that runs along the bezel dents one step, and is not shade.
        cv::medianBlur(std::vector(shade), shade, 3);
        const float unshaded = median(std::vector(shade.end() - steps / 4, shade.end()));
        // A faulty row of dots along the bezel is far darker than any shade.
        constexpr float deepest_shade = 0.4F;
        std::ranges::for_each(shade, [&](float& share) { share = std::max(share / unshaded, deepest_shade); });
        return shade;
    }

    /// The wide shape with the shade on it.
    cv::Mat usual_light() const {
        const SmoothField wide = wide_shape();
        const std::array shades{shade_along(0, wide), shade_along(1, wide), shade_along(2, wide), shade_along(3, wide)};
        const auto shade_at = [&shades](int side, double depth) {
            const std::vector<float>& shade = shades[side];
            const double place = std::clamp(depth / shade_step_mm, 0.0, static_cast<double>(shade.size()) - 1.001);
            const auto step = static_cast<std::size_t>(place);
            return shade[step] + (shade[step + 1] - shade[step]) * (place - static_cast<double>(step));
        };
        cv::Mat usual(size_, CV_32F);
        usual.forEach<float>([&](float& light, const int* cell) {
            const cv::Point2d pixel = centre_of(cv::Point(cell[1], cell[0]));
            const cv::Point2d mm = place_of(map_, pixel);
            const double depth = window_.depth(mm);
            const cv::Vec4d depths = window_.side_depths(mm);
            const int level_side = depths[0] < depths[2] ? 0 : 2;
            const int upright_side = depths[1] < depths[3] ? 1 : 3;
            // Around a corner, the shade of one side turns gradually into that of the other.
            const double from_level = depths[level_side] * depths[level_side] + 1e-6;
            const double from_upright = depths[upright_side] * depths[upright_side] + 1e-6;
            const double shade =
                (shade_at(level_side, depth) * from_upright + shade_at(upright_side, depth) * from_level) /
                (from_level + from_upright);
            light = std::max(wide.at(pixel) * static_cast<float>(shade), 1e-6F);
        });
        return usual;
    }

    const BackgroundSource& source_;
    const PanelMap& map_;
    const Window& window_;
    const ViewingArea& area_;
    double pitch_;
    int step_;
    cv::Point corner_;
    cv::Size size_;
    cv::Mat covered_;
    cv::Mat light_;
    cv::Mat valid_;
};

}  // namespace

Background find_background(const BackgroundSource& source, const Glass& glass, const Window& window,
                           const ViewingArea& area) {
    return BackgroundFinder(source, glass, window, area).find();
}

}  // namespace lcdqa::inspection::vision
