#include "inspection/vision/core/smooth_field.hpp"

#include <algorithm>
#include <vector>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/frame_pair.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

class Polynomial {
public:
    Polynomial(cv::Rect area, int degree) : area_(area), degree_(degree), terms_((degree + 1) * (degree + 2) / 2) {}

    /// Iterated from the median, each time leaving out what is far from the last fit. Returns how far that is.
    double fit(std::span<const FieldSample> samples) {
        const std::size_t stride = samples.size() / 1200 + 1;
        std::vector<Terms> rows;
        std::vector<double> values;
        for (std::size_t i = 0; i < samples.size(); i += stride) {
            rows.push_back(terms_at(samples[i].pixel));
            values.push_back(samples[i].value);
        }
        factors_[0] = values.empty() ? 0 : median(values);
        const double level = std::abs(factors_[0]);
        double limit = 0;
        std::vector<double> errors(rows.size());
        for (int round = 0; round < 5 && !rows.empty(); ++round) {
            std::ranges::transform(values, rows, errors.begin(),
                                   [this](double value, const Terms& row) { return value - row.dot(factors_); });
            limit = 5 * spread_about(errors, 0.0) + 0.06 * level + 1e-6;
            cv::Matx<double, most_terms, most_terms> normal;
            Terms pull;
            for (std::size_t i = 0; i < rows.size(); ++i) {
                const Terms weighted = rows[i] * biweight(errors[i], limit);
                pull += weighted * errors[i];
                for (int term = 0; term < terms_; ++term) {
                    for (int other = 0; other < terms_; ++other) {
                        normal(term, other) += weighted[term] * rows[i][other];
                    }
                }
            }
            // Keeps the surface flat where there are no samples.
            for (int term = 0; term < most_terms; ++term) {
                normal(term, term) += 1e-4 * static_cast<double>(rows.size());
                pull[term] -= term > 0 ? 1e-4 * static_cast<double>(rows.size()) * factors_[term] : 0;
            }
            factors_ += Terms(normal.solve(pull, cv::DECOMP_CHOLESKY));
        }
        return limit;
    }

    double at(cv::Point2d pixel) const { return terms_at(pixel).dot(factors_); }

private:
    static constexpr int most_terms = 15;
    using Terms = cv::Vec<double, most_terms>;

    Terms terms_at(cv::Point2d pixel) const {
        const double x = 2 * (pixel.x - area_.x) / area_.width - 1;
        const double y = 2 * (pixel.y - area_.y) / area_.height - 1;
        Terms terms;
        double y_power = 1;
        for (int down = 0, term = 0; down <= degree_; ++down, y_power *= y) {
            double power = y_power;
            for (int across = 0; across + down <= degree_; ++across, power *= x) {
                terms[term++] = power;
            }
        }
        return terms;
    }

    cv::Rect area_;
    int degree_;
    int terms_;
    Terms factors_;
};

}  // namespace

SmoothField::SmoothField(std::span<const FieldSample> samples, cv::Rect area, int degree, double detail)
    : origin_(area.tl()), step_(std::clamp(cvRound(detail), 4, 64)) {
    Polynomial trend(area, degree);
    const double limit = trend.fit(samples);
    const cv::Size size(area.width / step_ + 2, area.height / step_ + 2);
    nodes_.create(size, CV_32F);
    nodes_.forEach<float>([&](float& node, const int* place) {
        node = static_cast<float>(trend.at(origin_ + cv::Point2d(place[1], place[0]) * step_));
    });
    // The second round mends what the first flattened, and is stricter about what it takes.
    for (const double strictness : {1.0, 0.5}) {
        cv::Mat sums = cv::Mat::zeros(size, CV_32FC2);
        for (const FieldSample& sample : samples) {
            const cv::Point node((sample.pixel - origin_) / step_);
            const float error = sample.value - at(sample.pixel);
            if (node.inside({{}, size})) {
                sums.at<cv::Vec2f>(node) += cv::Vec2f(error, 1) * biweight(error, limit * strictness);
            }
        }
        cv::GaussianBlur(sums, sums, {0, 0}, detail / step_, 0, cv::BORDER_CONSTANT);
        const auto sparse = static_cast<float>(0.03 * cv::mean(sums)[1] + 1e-9);
        nodes_.forEach<float>([&](float& node, const int* place) {
            const auto& sum = sums.at<cv::Vec2f>(place);
            node += sum[0] / (sum[1] + sparse);
        });
    }
}

float SmoothField::at(cv::Point2d pixel) const {
    const cv::Point2d place = (pixel - origin_) / step_;
    return value_between(nodes_,
                         {std::clamp(place.x, 0.0, nodes_.cols - 1.0), std::clamp(place.y, 0.0, nodes_.rows - 1.0)});
}

void SmoothField::row(cv::Point start, std::span<float> out) const {
    const int count = static_cast<int>(out.size());
    float level = at(start);
    for (int first = 0; first < count; first += step_) {
        const float next = at(start + cv::Point(first + step_, 0));
        const float slope = (next - level) / static_cast<float>(step_);
        const int run = std::min(step_, count - first);
        for (int x = 0; x < run; ++x) {
            out[first + x] = level + slope * static_cast<float>(x);
        }
        level = next;
    }
}

}  // namespace lcdqa::inspection::vision
