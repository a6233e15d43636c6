#pragma once

#include <span>
#include <vector>

#include <opencv2/core/mat.hpp>

#include "inspection/vision/core/frame_pair.hpp"
#include "modules/geometry.hpp"

namespace lcdqa::inspection {

/// Reads how much light comes through each element, from samples well inside it.
class ElementReader {
public:
    /// Every dot of dot glass. `inner` is the share of a dot's width and height that is sampled.
    ElementReader(const modules::Geometry& geometry, const PanelMap& map, double inner = 0.6);
    /// Any shapes: the pixels to sample for each of rows x columns elements, row by row. An element may have none.
    ElementReader(int rows, int columns, std::vector<std::vector<cv::Point>> pixels);

    /// A rows x columns CV_32F matrix: the mean of each element's samples, less any that a speck or a pinhole sets
    /// apart. NaN for an element with no sample in the image.
    /// `image` is CV_8U, CV_16U or CV_32F; of three channels the luminance is read. `light`, when given, turns each
    /// integer value into light.
    cv::Mat read(const cv::Mat& image, std::span<const float> light = {}) const;
    /// The same of a captured frame, in which the unit has moved by `shift`.
    cv::Mat read(const vision::LightImage& frame, cv::Point shift) const;

    /// The samples themselves, in no order.
    std::vector<float> samples(modules::Element element, const cv::Mat& image, std::span<const float> light = {}) const;

    /// Samples one element at other pixels from now on.
    void move(modules::Element element, std::vector<cv::Point> pixels);

private:
    struct Source;
    cv::Mat read(const Source& source) const;

    int rows_;
    int columns_;
    std::vector<std::vector<cv::Point>> pixels_;
};

}  // namespace lcdqa::inspection
