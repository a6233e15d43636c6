#include "inspection/vision/elements/swings.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <opencv2/core.hpp>

#include "common/message/say.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::elements {
namespace {

/// A smaller change, as a share of the bright level, means that nothing is shown. It equals a contrast ratio of about
/// 1.15, which is far below that of any usable display.
constexpr float min_modulation = 0.13F;
/// An element with this share of the best swings is used as a reference for its neighbours. The value is low, so that
/// elements over a dim part of the backlight still count.
constexpr float working_share = 0.3F;
/// A few weak elements cannot move the median of this many. More neighbours would follow the backlight less closely.
constexpr std::ptrdiff_t wanted_neighbours = 12;
/// This quantile stands for the best elements. It ignores a few wild readings, and still finds the working part of a
/// display that is mostly dead.
constexpr double best_elements_quantile = 0.98;

std::size_t settled_frame(const ElementReadings& readings, bool on) {
    const auto frame = std::ranges::find_if(readings.frames, [on](const FrameLevels& candidate) {
        const auto* bitmap = std::get_if<modules::Bitmap>(&candidate.shows);
        return candidate.check == modules::Check::elements && bitmap && (on ? bitmap->all_on() : bitmap->all_off());
    });
    if (frame == readings.frames.end()) {
        throw common::InputError(on ? say<"the capture has no all-on frame", "采集的图像中没有全显画面">()
                                    : say<"the capture has no all-off frame", "采集的图像中没有全灭画面">());
    }
    return frame - readings.frames.begin();
}

void require_whole_frames(const ElementReadings& readings, const modules::Geometry& geometry) {
    for (const FrameLevels& frame : readings.frames) {
        const auto* bitmap = std::get_if<modules::Bitmap>(&frame.shows);
        if (bitmap && (bitmap->rows() != geometry.rows || bitmap->columns() != geometry.columns)) {
            throw common::InputError(
                say<"the pattern of frame {} is not of the module's size", "图像 {} 的画面尺寸与该型号不符">(
                    frame.name));
        }
        if (std::ssize(frame.light) != geometry.rows * geometry.columns) {
            throw std::invalid_argument("frame " + frame.name + " lacks a level for every element");
        }
    }
}

/// Finds the usual off level and swing around each element, from the working elements near it.
class Neighbourhoods {
public:
    Neighbourhoods(const std::vector<float>& off, const std::vector<float>& swing, const Indices& working, Swings& out)
        : off_(off), swing_(swing), working_(working), out_(out) {}

    /// Small blocks of dots share one window, which widens until it reaches past any dead area.
    void on_dot_glass(const modules::Geometry& geometry) {
        // The backlight hardly changes across this many dots, so one median serves them all and saves time.
        constexpr int block = 3;
        // The first window is 11 dots wide, so a small group of weak dots is a minority in it.
        constexpr int first_reach = 4;
        std::vector<bool> works(off_.size());
        for (const std::size_t element : working_) {
            works[element] = true;
        }
        const auto window = [&geometry](int top, int left, int reach) {
            Indices inside;
            for (int row = std::max(0, top - reach); row < std::min(geometry.rows, top + block + reach); ++row) {
                const int right = std::min(geometry.columns, left + block + reach);
                for (int column = std::max(0, left - reach); column < right; ++column) {
                    inside.push_back(row * geometry.columns + column);
                }
            }
            return inside;
        };
        for (int top = 0; top < geometry.rows; top += block) {
            for (int left = 0; left < geometry.columns; left += block) {
                Indices neighbours;
                for (int reach = first_reach;
                     std::ssize(neighbours) < std::min(wanted_neighbours, std::ssize(working_)); reach *= 2) {
                    neighbours = window(top, left, reach);
                    std::erase_if(neighbours, [&works](std::size_t element) { return !works[element]; });
                }
                assign(window(top, left, 0), neighbours);
            }
        }
    }

    void on_segment_glass(const std::vector<modules::Point>& centres) {
        for (std::size_t element = 0; element < off_.size(); ++element) {
            Indices neighbours = working_;
            if (centres.size() == off_.size() && std::ssize(neighbours) > wanted_neighbours) {
                std::ranges::nth_element(neighbours, neighbours.begin() + wanted_neighbours, {},
                                         [&](std::size_t other) {
                                             return std::hypot((centres[other].x - centres[element].x).value,
                                                               (centres[other].y - centres[element].y).value);
                                         });
                neighbours.resize(wanted_neighbours);
            }
            assign({element}, neighbours);
            if (centres.size() == off_.size()) {
                follow_slope(element, neighbours, centres);
            }
        }
    }

private:
    void assign(const Indices& elements, const Indices& neighbours) {
        const float off = median_of(off_, neighbours);
        const float swing = median_of(swing_, neighbours);
        for (const std::size_t element : elements) {
            out_.usual_off[element] = off;
            out_.usual_swing[element] = swing;
        }
    }

    /// The backlight changes between segments, and a segment at the edge has all its neighbours on one side. So the
    /// usual swing is read from a plane fitted to the neighbours' swings. The fit ignores weak neighbours.
    void follow_slope(std::size_t element, const Indices& neighbours, const std::vector<modules::Point>& centres) {
        // This pulls each slope towards zero as strongly as one neighbour about 3 mm away. It keeps the plane level
        // when all the neighbours lie in one row.
        constexpr double stiffness_mm2 = 10;
        // The median has a hundredth of a neighbour's weight. It decides only when every neighbour is rejected.
        constexpr double median_weight = 0.01;
        // Each round ignores neighbours that are further than this share from the plane. The limit starts wide, because
        // the first plane has no slope yet.
        constexpr std::array outlier_limits{0.4, 0.3, 0.2, 0.2};
        // At the edge of the glass the plane is extrapolated. These bounds limit the harm of a wrong slope, but a
        // steeper backlight is then not followed fully.
        constexpr double min_correction = 0.7;
        constexpr double max_correction = 1.3;
        const double median = out_.usual_swing[element];
        cv::Vec3d plane(1, 0, 0);
        for (const double limit : outlier_limits) {
            cv::Matx33d normal = cv::Matx33d::diag({median_weight, stiffness_mm2, stiffness_mm2});
            cv::Vec3d pull(median_weight, 0, 0);
            for (const std::size_t other : neighbours) {
                const cv::Vec3d place(1, (centres[other].x - centres[element].x).value,
                                      (centres[other].y - centres[element].y).value);
                const double level = swing_[other] / median;
                const double weight = other == element ? 0 : vision::biweight(level - plane.dot(place), limit);
                normal += place * place.t() * weight;
                pull += place * (level * weight);
            }
            plane = normal.solve(pull, cv::DECOMP_CHOLESKY);
        }
        out_.usual_swing[element] *= static_cast<float>(std::clamp(plane[0], min_correction, max_correction));
    }

    float median_of(const std::vector<float>& values, const Indices& among) {
        scratch_.clear();
        for (const std::size_t element : among) {
            scratch_.push_back(values[element]);
        }
        return rounded_quantile(scratch_, 0.5);
    }

    const std::vector<float>& off_;
    const std::vector<float>& swing_;
    const Indices& working_;
    Swings& out_;
    std::vector<float> scratch_;
};

/// Inside a large weak area an element's neighbours are weak too. On positive glass the off level gives the backlight
/// there, and so the swing that the rest of the panel would have had.
void correct_weak_areas(Swings& swings, const Indices& working) {
    // The upper quartile lies in a good area, as long as more than a quarter of the working elements are good.
    constexpr double good_area_quantile = 0.75;
    // A smaller loss is taken as normal variation across the glass. A higher value would find fainter weak areas, but
    // would also make good elements look weak.
    constexpr float weak_area_share = 0.85F;
    std::vector<float> depths;
    for (const std::size_t element : working) {
        depths.push_back(swings.usual_swing[element] / swings.usual_off[element]);
    }
    const float good_depth = rounded_quantile(depths, good_area_quantile);
    for (std::size_t element = 0; element < swings.usual_swing.size(); ++element) {
        const float expected = good_depth * swings.usual_off[element];
        if (swings.usual_swing[element] < weak_area_share * expected) {
            swings.usual_swing[element] = expected;
        }
    }
}

Showing what_shows(std::vector<float> swings, float bright) {
    if (rounded_quantile(swings, best_elements_quantile) > min_modulation * bright) {
        return Showing::normal;
    }
    return rounded_quantile(swings, 0.5) < -min_modulation * bright ? Showing::reversed : Showing::nothing;
}

}  // namespace

modules::Element element_at(std::size_t index, const modules::Geometry& geometry) {
    return {static_cast<int>(index) / geometry.columns, static_cast<int>(index) % geometry.columns};
}

std::vector<modules::Element> elements_at(Indices indices, const modules::Geometry& geometry) {
    std::ranges::sort(indices);
    std::vector<modules::Element> elements;
    elements.reserve(indices.size());
    for (const std::size_t index : indices) {
        elements.push_back(element_at(index, geometry));
    }
    return elements;
}

float rounded_quantile(std::vector<float>& values, double share) {
    if (values.empty()) {
        return 0;
    }
    const auto point = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, point);
    return *point;
}

Swings measure_swings(const ElementReadings& readings, const modules::Module& module) {
    const modules::Geometry& geometry = module.geometry;
    require_whole_frames(readings, geometry);
    Swings swings{.off_frame = settled_frame(readings, false), .on_frame = settled_frame(readings, true)};
    const std::vector<float>& off = readings.frames[swings.off_frame].light;
    const std::vector<float>& on = readings.frames[swings.on_frame].light;
    const bool positive = module.optical.polarity == modules::Polarity::positive;
    const float sign = positive ? -1 : 1;

    std::vector<float> swing(off.size());
    std::vector<float> present_swings;
    std::vector<float> bright;
    for (std::size_t element = 0; element < off.size(); ++element) {
        swings.present.push_back(readings.present.rows() == 0 || readings.present.at(element_at(element, geometry)));
        if (!swings.present.back()) {
            continue;
        }
        swing[element] = sign * (on[element] - off[element]);
        if (!std::isfinite(swing[element])) {
            throw common::StationFault(common::FaultKind::internal,
                                       say<"an element's level could not be measured", "无法测量某个点或笔段的亮度">(),
                                       say<"test the unit again; if it recurs, save a capture and report it",
                                           "请重新测试该产品；如再次出现，请保存采集的图像并上报">());
        }
        present_swings.push_back(swing[element]);
        bright.push_back(std::max(on[element], off[element]));
    }
    swings.showing = what_shows(present_swings, std::max(rounded_quantile(bright, best_elements_quantile), 0.0F));
    if (swings.showing != Showing::normal) {
        return swings;
    }

    const float best = rounded_quantile(present_swings, best_elements_quantile);
    Indices working;
    for (std::size_t element = 0; element < off.size(); ++element) {
        if (swing[element] > working_share * best) {
            working.push_back(element);
        }
    }
    swings.usual_off.resize(off.size());
    swings.usual_swing.resize(off.size());
    Neighbourhoods neighbourhoods(off, swing, working, swings);
    if (geometry.layout == modules::Layout::segment) {
        neighbourhoods.on_segment_glass(readings.centres);
    } else {
        neighbourhoods.on_dot_glass(geometry);
    }
    if (positive) {
        correct_weak_areas(swings, working);
    }

    for (std::size_t element = 0; element < off.size(); ++element) {
        swings.share.push_back(swing[element] / swings.usual_swing[element]);
        swings.usual_swing[element] *= sign;
    }
    std::vector<float> scatter;
    for (const std::size_t element : working) {
        scatter.push_back(std::abs(swings.share[element] - 1));
    }
    // For normal noise, three median deviations are two standard deviations, which cover about 95 % of readings.
    constexpr float median_deviations_in_two_sigmas = 3;
    // The scatter does not show errors that neighbours share, so some uncertainty always remains.
    constexpr float min_uncertainty = 0.02F;
    // More scatter than this is blamed on the unit. Otherwise an uneven unit would widen its own tolerance.
    constexpr float max_uncertainty = 0.06F;
    swings.uncertainty =
        std::clamp(median_deviations_in_two_sigmas * rounded_quantile(scatter, 0.5), min_uncertainty, max_uncertainty);
    return swings;
}

}  // namespace lcdqa::inspection::elements
