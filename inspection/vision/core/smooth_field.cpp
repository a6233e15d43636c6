#include "inspection/vision/core/smooth_field.hpp"

#include <algorithm>
#include <vector>

#include <opencv2/imgproc.hpp>

#include "inspection/vision/core/frame_pair.hpp"
#include "inspection/vision/core/robust.hpp"

namespace lcdqa::inspection::vision {
namespace {

/// A sample is wild when it is further from the trend than this many deviations, plus a share of the level. The share
/// keeps the ripples of a lamp in, when the samples have almost no noise.
constexpr double wild_deviations = 5;
constexpr double wild_share_of_level = 0.06;

int node_step(double detail) {
    constexpr int finest = 4;
    constexpr int coarsest = 64;
    return std::clamp(cvRound(detail), finest, coarsest);
}

class Polynomial {
public:
    Polynomial(cv::Rect area, int degree) : area_(area), degree_(degree), terms_((degree + 1) * (degree + 2) / 2) {}

    /// Iterated from the median, each time leaving out what is far from the last fit. Returns how far that is.
    double fit(std::span<const FieldSample> samples) {
        constexpr std::size_t enough_samples = 1200;
        constexpr int rounds = 5;
        // Keeps the surface flat where there are no samples.
        constexpr double stiffness = 1e-4;
        const std::size_t stride = samples.size() / enough_samples + 1;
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
        for (int round = 0; round < rounds && !rows.empty(); ++round) {
            std::ranges::transform(values, rows, errors.begin(),
                                   [this](double value, const Terms& row) { return value - row.dot(factors_); });
            limit = wild_deviations * spread_about(errors, 0.0) + wild_share_of_level * level + 1e-6;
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
            for (int term = 0; term < most_terms; ++term) {
                normal(term, term) += stiffness * static_cast<double>(rows.size());
                pull[term] -= term > 0 ? stiffness * static_cast<double>(rows.size()) * factors_[term] : 0;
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
    : origin_(area.tl()), step_(node_step(detail)) {
    Polynomial trend(area, degree);
    const double limit = trend.fit(samples);
    const cv::Size size(area.width / step_ + 2, area.height / step_ + 2);
    nodes_.create(size, CV_32F);
    nodes_.forEach<float>([&](float& node, const int* place) {
        node = static_cast<float>(trend.at(origin_ + cv::Point2d(place[1], place[0]) * step_));
    });
    // The second round restores what the first flattened, and is stricter about what it takes.
    follow(samples, detail, limit);
    follow(samples, detail, limit / 2);
}

SmoothField SmoothField::refined(std::span<const FieldSample> samples, double detail, double tolerance) const {
    const int step = std::min(step_, node_step(detail));
    SmoothField finer(cv::Mat((nodes_.rows - 1) * step_ / step + 1, (nodes_.cols - 1) * step_ / step + 1, CV_32F),
                      origin_, step);
    finer.nodes_.forEach<float>(
        [&](float& node, const int* place) { node = at(origin_ + cv::Point2d(place[1], place[0]) * step); });
    finer.follow(samples, detail, tolerance);
    return finer;
}

void SmoothField::follow(std::span<const FieldSample> samples, double detail, double tolerance) {
    // Where the samples are thinner than this share of their mean density, the field stays nearly as it is.
    constexpr double sparse_share = 0.03;
    cv::Mat sums = cv::Mat::zeros(nodes_.size(), CV_32FC2);
    for (const FieldSample& sample : samples) {
        const cv::Point node((sample.pixel - origin_) / step_);
        const float error = sample.value - at(sample.pixel);
        if (node.inside({{}, nodes_.size()})) {
            sums.at<cv::Vec2f>(node) += cv::Vec2f(error, 1) * biweight(error, tolerance);
        }
    }
    cv::GaussianBlur(sums, sums, {0, 0}, detail / step_, 0, cv::BORDER_CONSTANT);
    const auto sparse = static_cast<float>(sparse_share * cv::mean(sums)[1] + 1e-9);
    nodes_.forEach<float>([&](float& node, const int* place) {
        const auto& sum = sums.at<cv::Vec2f>(place);
        node += sum[0] / (sum[1] + sparse);
    });
}

float SmoothField::at(cv::Point2d pixel) const {
    const cv::Point2d place = (pixel - origin_) / step_;
    return value_between(nodes_,
                         {std::clamp(place.x, 0.0, nodes_.cols - 1.0), std::clamp(place.y, 0.0, nodes_.rows - 1.0)});
}

void SmoothField::row(cv::Point start, std::span<float> out) const {
    const int count = static_cast<int>(out.size());
    float level = at(start);
    for (int first = 0; first < count;) {
        // Each run ends on a node, where the slope changes.
        const double place = start.x + first - origin_.x;
        const int whole_run = std::max(1, cvRound((std::floor((place + 1) / step_) + 1) * step_ - place));
        const float next = at(start + cv::Point(first + whole_run, 0));
        const float slope = (next - level) / static_cast<float>(whole_run);
        const int run = std::min(whole_run, count - first);
        for (int x = 0; x < run; ++x) {
            out[first + x] = level + slope * static_cast<float>(x);
        }
        level = next;
        first += whole_run;
    }
}

}  // namespace lcdqa::inspection::vision
