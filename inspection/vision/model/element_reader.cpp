#include "inspection/vision/model/element_reader.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <type_traits>
#include <utility>

#include <opencv2/core/utility.hpp>

#include "inspection/vision/core/light.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection {
namespace {

constexpr int samples_across_dot = 6;

std::vector<cv::Point> dot_sample_pixels(const modules::Rect& dot, const PanelMap& map, double inner) {
    const auto pixel = [&](double across, double down) {
        const PixelPoint place =
            map.to_pixel({dot.origin.x + dot.size.width * across, dot.origin.y + dot.size.height * down});
        return cv::Point2d(place.x, place.y);
    };
    const cv::Point2d centre = pixel(0.5, 0.5);
    const cv::Point2d right = (pixel(1, 0.5) - pixel(0, 0.5)) * inner;
    const cv::Point2d down = (pixel(0.5, 1) - pixel(0.5, 0)) * inner;
    std::vector<cv::Point> pixels;
    pixels.reserve(std::size_t{samples_across_dot} * samples_across_dot);
    for (int row = 0; row < samples_across_dot; ++row) {
        for (int column = 0; column < samples_across_dot; ++column) {
            pixels.emplace_back(centre + right * ((column + 0.5) / samples_across_dot - 0.5) +
                                down * ((row + 0.5) / samples_across_dot - 0.5));
        }
    }
    return pixels;
}

}  // namespace

struct ElementReader::Source {
    const cv::Mat& image;
    std::span<const float> light;
    vision::ChannelWeights weights = vision::luminance_weights;
    cv::Point shift;

    float gather(const std::vector<cv::Point>& pixels, std::vector<float>& samples) const {
        switch (image.depth()) {
            case CV_8U: return gather_typed<std::uint8_t>(pixels, samples);
            case CV_16U: return gather_typed<std::uint16_t>(pixels, samples);
            default: return gather_typed<float>(pixels, samples);
        }
    }

    /// Fills `samples`, and returns the light of one grey level at about their level.
    template <typename Value>
    float gather_typed(const std::vector<cv::Point>& pixels, std::vector<float>& samples) const {
        const auto light_of = [&](Value value) {
            if constexpr (std::is_integral_v<Value>) {
                return light.empty() ? static_cast<float>(value) : light[value];
            } else {
                return value;
            }
        };
        const cv::Rect whole(0, 0, image.cols, image.rows);
        const int channels = image.channels();
        double stored = 0;
        samples.clear();
        for (const cv::Point place : pixels) {
            const cv::Point pixel = place + shift;
            if (!whole.contains(pixel)) {
                continue;
            }
            const Value* value = image.ptr<Value>(pixel.y) + pixel.x * channels;
            stored += value[channels == 1 ? 0 : 1];
            samples.push_back(channels == 1 ? light_of(value[0])
                                            : weights[0] * light_of(value[0]) + weights[1] * light_of(value[1]) +
                                                  weights[2] * light_of(value[2]));
        }
        if (!std::is_integral_v<Value> || samples.empty()) {
            return 0;
        }
        const auto level = static_cast<std::size_t>(stored / static_cast<double>(samples.size()));
        const std::size_t above = std::min(level + 1, light.size() - 1);
        return light.empty() ? 1 : light[above] - light[above - 1];
    }
};

ElementReader::ElementReader(const modules::Geometry& geometry, const PanelMap& map, double inner)
    : rows_(geometry.rows), columns_(geometry.columns) {
    pixels_.reserve(static_cast<std::size_t>(rows_) * columns_);
    for (int row = 0; row < rows_; ++row) {
        for (int column = 0; column < columns_; ++column) {
            pixels_.push_back(dot_sample_pixels(geometry.dot_rect({row, column}), map, inner));
        }
    }
}

ElementReader::ElementReader(int rows, int columns, std::vector<std::vector<cv::Point>> pixels)
    : rows_(rows), columns_(columns), pixels_(std::move(pixels)) {
    pixels_.resize(static_cast<std::size_t>(rows_) * columns_);
}

cv::Mat ElementReader::read(const cv::Mat& image, std::span<const float> light) const {
    return read(Source{image, light});
}

cv::Mat ElementReader::read(const vision::LightImage& frame, cv::Point shift) const {
    return read(Source{frame.stored(), frame.table(), frame.weights(), shift});
}

cv::Mat ElementReader::read(const Source& source) const {
    // Samples on the next grey level are kept, so that the mean resolves a fraction of one.
    constexpr float slack_levels = 1.5F;
    cv::Mat levels(rows_, columns_, CV_32F);
    cv::parallel_for_({0, rows_}, [&](const cv::Range& range) {
        std::vector<float> samples;
        for (int i = range.start * columns_; i < range.end * columns_; ++i) {
            const float grey_level = source.gather(pixels_[i], samples);
            levels.ptr<float>()[i] = vision::inlier_mean(samples, slack_levels * grey_level);
        }
    });
    return levels;
}

std::vector<float> ElementReader::samples(modules::Element element, const cv::Mat& image,
                                          std::span<const float> light) const {
    std::vector<float> samples;
    Source{image, light}.gather(pixels_[element.row * columns_ + element.column], samples);
    return samples;
}

void ElementReader::move(modules::Element element, std::vector<cv::Point> pixels) {
    pixels_[element.row * columns_ + element.column] = std::move(pixels);
}

}  // namespace lcdqa::inspection
