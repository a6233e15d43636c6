#include "inspection/vision/locate/dot_footprints.hpp"

#include <algorithm>

namespace lcdqa::inspection::vision {
namespace {

/// A blurred grid is the product of two blurred rows of bars, so two tables hold all of it.
class AxisTable {
public:
    /// The shares of two neighbouring dots in one place, under the sharpest blur, and what the softest adds.
    struct Entry {
        int first = 0;
        cv::Vec2f sharp;
        cv::Vec2f softer;
    };

    AxisTable(const DotAxis& axis, const BlurField& blur, double pitch_mm)
        : start_(axis.origin - reach * blur.softest().sigma * pitch_mm),
          per_mm_(entries_per_sigma / (blur.sharpest().sigma * pitch_mm)) {
        // A dot's share by the distance from its centre, at the same fineness as the table.
        std::vector<cv::Vec2f> shares(static_cast<std::size_t>((axis.centre(0) - start_) * per_mm_) + 1);
        for (std::size_t i = 0; i + 1 < shares.size(); ++i) {
            const double pixels = (static_cast<double>(i) + 0.5) / per_mm_ / pitch_mm;
            shares[i] = cv::Vec2d(blur.sharpest().bar(pixels, axis.size / pitch_mm),
                                  blur.softest().bar(pixels, axis.size / pitch_mm));
        }
        entries_.resize(static_cast<std::size_t>((axis.extent() + 2 * (axis.origin - start_)) * per_mm_) + 2);
        int first = 0;
        std::array centres{axis.centre(0), axis.centre(1)};
        for (std::size_t i = 1; i + 1 < entries_.size(); ++i) {
            const double place = start_ + (static_cast<double>(i) + 0.5) / per_mm_;
            if (place > centres[1] && first + 2 < axis.count) {
                centres = {centres[1], axis.centre(++first + 1)};
            }
            entries_[i].first = first;
            for (int dot = 0; dot < 2; ++dot) {
                const auto away = static_cast<std::size_t>(std::abs(place - centres[dot]) * per_mm_);
                const cv::Vec2f share = shares[std::min(away, shares.size() - 1)];
                entries_[i].sharp[dot] = share[0];
                entries_[i].softer[dot] = share[1] - share[0];
            }
        }
    }

    float position(double place) const { return static_cast<float>((place - start_) * per_mm_); }
    const Entry& operator[](float position) const {
        return entries_[std::clamp(static_cast<int>(position), 0, static_cast<int>(entries_.size()) - 1)];
    }

private:
    static constexpr double reach = 7;  // In blurs. The skirt has faded by then.
    static constexpr double entries_per_sigma = 24;

    double start_;
    double per_mm_;
    std::vector<Entry> entries_;
};

class DotFootprints final : public Footprints {
public:
    DotFootprints(const DotAxes& axes, const PanelMap& map, const BlurField& blur, double pitch_mm, cv::Rect image)
        : axes_(axes),
          map_(map),
          blur_(blur),
          pitch_mm_(pitch_mm),
          image_(image),
          across_(axes[0], blur, pitch_mm),
          down_(axes[1], blur, pitch_mm) {}

    cv::Mat paint(cv::Rect area, std::span<const cv::Vec2f> values) const override {
        // Over so few pixels the map is straight to a hundredth of one.
        constexpr int run = 48;
        const int columns = axes_[0].count;
        cv::Mat painted(area.size(), CV_32FC2);
        for (int y = 0; y < area.height; ++y) {
            auto* const out = painted.ptr<cv::Vec2f>(y);
            cv::Point2f from = table_position({area.x, area.y + y});
            for (int left = 0; left < area.width; left += run) {
                const cv::Point2f to = table_position({area.x + left + run, area.y + y});
                const cv::Point2f step = (to - from) / run;
                const int count = std::min(run, area.width - left);
                const float soft = softness({area.x + left + count / 2, area.y + y});
                for (int x = 0; x < count; ++x) {
                    const AxisTable::Entry& column = across_[from.x + step.x * static_cast<float>(x)];
                    const AxisTable::Entry& row = down_[from.y + step.y * static_cast<float>(x)];
                    const float in_left = column.sharp[0] + soft * column.softer[0];
                    const float in_right = column.sharp[1] + soft * column.softer[1];
                    const float in_top = row.sharp[0] + soft * row.softer[0];
                    const float in_bottom = row.sharp[1] + soft * row.softer[1];
                    const cv::Vec2f* const dot = &values[row.first * columns + column.first];
                    for (int i = 0; i < 2; ++i) {
                        out[left + x][i] = (dot[0][i] * in_left + dot[1][i] * in_right) * in_top +
                                           (dot[columns][i] * in_left + dot[columns + 1][i] * in_right) * in_bottom;
                    }
                }
                from = to;
            }
        }
        return painted;
    }

    std::vector<Outline> outlines(int element) const override {
        const cv::Point2d middle = centre(element);
        const double x = axes_[0].size / 2;
        const double y = axes_[1].size / 2;
        Outline corners{{-x, -y}, {x, -y}, {x, y}, {-x, y}};
        for (cv::Point2d& corner : corners) {
            corner = pixel_of(map_, middle + corner);
        }
        return {corners};
    }

    std::vector<cv::Point> core(int element) const override {
        const cv::Point2d middle = centre(element);
        const Blur blur{.sigma = blur_.at(pixel_of(map_, middle)).sigma * pitch_mm_};
        const auto share = [&](cv::Point2d mm) {
            return blur.bar(mm.x - middle.x, axes_[0].size) * blur.bar(mm.y - middle.y, axes_[1].size);
        };
        const double least = core_share * share(middle);
        const cv::Rect area = bounds_of(outlines(element)) & image_;
        std::vector<cv::Point> pixels;
        for (int y = area.y; y < area.br().y; ++y) {
            for (int x = area.x; x < area.br().x; ++x) {
                if (share(place_of(map_, cv::Point(x, y))) >= least) {
                    pixels.emplace_back(x, y);
                }
            }
        }
        return pixels;
    }

    std::vector<cv::Point> samples(int element) const override {
        constexpr int reach = 2;
        // The samples stay this many blurs inside the edge, but spread over a part of the dot whatever the blur.
        constexpr double clear_blurs = 3.2;
        constexpr double least_spread = 0.1;
        constexpr double most_spread = 0.33;
        const cv::Point2d middle = pixel_of(map_, centre(element));
        const auto step = [clear = clear_blurs * blur_.at(middle).sigma * pitch_mm_](const DotAxis& axis) {
            return std::clamp(axis.size / 2 - clear, least_spread * axis.size, most_spread * axis.size) / reach;
        };
        const cv::Point2d right = pixel_of(map_, centre(element) + cv::Point2d(step(axes_[0]), 0)) - middle;
        const cv::Point2d below = pixel_of(map_, centre(element) + cv::Point2d(0, step(axes_[1]))) - middle;
        std::vector<cv::Point> pixels;
        pixels.reserve(std::size_t{2 * reach + 1} * (2 * reach + 1));
        for (int row = -reach; row <= reach; ++row) {
            for (int column = -reach; column <= reach; ++column) {
                if (const cv::Point pixel(middle + right * column + below * row); image_.contains(pixel)) {
                    pixels.push_back(pixel);
                }
            }
        }
        return pixels;
    }

private:
    cv::Point2d centre(int element) const {
        return {axes_[0].centre(element % axes_[0].count), axes_[1].centre(element / axes_[0].count)};
    }

    /// From 0 at the sharpest place to 1 at the softest. The depth of a narrow gap goes as one over the blur.
    float softness(cv::Point pixel) const {
        const double sharp = 1 / blur_.sharpest().sigma;
        return static_cast<float>((sharp - 1 / blur_.at(pixel).sigma) / (sharp - 1 / blur_.softest().sigma + 1e-9));
    }

    cv::Point2f table_position(cv::Point pixel) const {
        const cv::Point2d mm = place_of(map_, pixel);
        return {across_.position(mm.x), down_.position(mm.y)};
    }

    DotAxes axes_;
    PanelMap map_;
    BlurField blur_;
    double pitch_mm_;
    cv::Rect image_;
    AxisTable across_;
    AxisTable down_;
};

}  // namespace

double DotAxis::centre(int index) const {
    const int repeats = cvFloor(static_cast<double>(index) / period());
    return origin + repeats * period_length() + (index - repeats * period()) * pitch + size / 2;
}

int DotAxis::nearest(double place) const {
    const double middle = (centre(0) + centre(period() - 1)) / 2;
    const int first = cvRound((place - middle) / period_length()) * period();
    return first + std::clamp(cvRound((place - centre(first)) / pitch), 0, period() - 1);
}

DotAxes dot_axes(const modules::Geometry& geometry) {
    return {DotAxis{geometry.columns, geometry.cell_columns, geometry.active_area.origin.x.value,
                    geometry.dot_pitch.width.value, geometry.cell_pitch.width.value, geometry.dot.width.value},
            DotAxis{geometry.rows, geometry.cell_rows, geometry.active_area.origin.y.value,
                    geometry.dot_pitch.height.value, geometry.cell_pitch.height.value, geometry.dot.height.value}};
}

std::unique_ptr<Footprints> dot_footprints(const DotAxes& axes, const PanelMap& map, const BlurField& blur,
                                           cv::Rect image) {
    const cv::Point2d middle(axes[0].centre(axes[0].count / 2), axes[1].centre(axes[1].count / 2));
    return std::make_unique<DotFootprints>(axes, map, blur, map.pixel_pitch(panel_point(middle)).value, image);
}

}  // namespace lcdqa::inspection::vision
