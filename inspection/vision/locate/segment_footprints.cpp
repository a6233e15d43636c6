#include "inspection/vision/locate/segment_footprints.hpp"

#include <algorithm>
#include <numeric>

#include <opencv2/imgproc.hpp>

namespace lcdqa::inspection::vision {
namespace {

/// Adds to each pixel that an edge crosses the change in cover from the pixel on its left, so that a running sum along
/// each row gives the cover.
void add_cover_changes(cv::Mat& changes, cv::Point2d from, cv::Point2d to) {
    const double direction = to.y < from.y ? 1 : -1;
    if (from.y > to.y) {
        std::swap(from, to);
    }
    for (int y = cvFloor(from.y); y < to.y && from.y < to.y; ++y) {
        const double top = std::max<double>(y, from.y);
        const double bottom = std::min<double>(y + 1, to.y);
        const auto x_at = [&](double level) { return from.x + (to.x - from.x) * (level - from.y) / (to.y - from.y); };
        const double left = std::min(x_at(top), x_at(bottom));
        const double right = std::max(x_at(top), x_at(bottom));
        for (int x = cvFloor(left); x <= cvFloor(right); ++x) {
            const double enter = std::max<double>(x, left);
            const double leave = std::min<double>(x + 1, right);
            const double height = direction * (bottom - top) * (right > left ? (leave - enter) / (right - left) : 1);
            const double past = (enter + leave) / 2 - x;
            changes.at<float>(y, x) += static_cast<float>(height * (1 - past));
            changes.at<float>(y, x + 1) += static_cast<float>(height * past);
        }
    }
}

class SegmentFootprints final : public Footprints {
public:
    SegmentFootprints(std::vector<std::vector<Outline>> outlines, const BlurField& blur, cv::Rect image)
        : outlines_(std::move(outlines)), patches_(outlines_.size()), image_(image) {
        cv::parallel_for_({0, static_cast<int>(outlines_.size())}, [&](const cv::Range& elements) {
            for (int element = elements.start; element < elements.end; ++element) {
                if (!outlines_[element].empty()) {
                    Patch& patch = patches_[element];
                    const cv::Rect bounds = bounds_of(outlines_[element]);
                    const cv::Mat kernel = blur.at((bounds.tl() + bounds.br()) / 2).kernel();
                    patch.area = grown(bounds, kernel.rows / 2 + 1);
                    cv::Mat share;
                    cv::sepFilter2D(filled_share(outlines_[element], patch.area), share, CV_32F, kernel, kernel);
                    share.convertTo(patch.share, CV_8U, whole);
                }
            }
        });
    }

    cv::Mat paint(cv::Rect area, std::span<const cv::Vec2f> values) const override {
        cv::Mat painted = cv::Mat::zeros(area.size(), CV_32FC2);
        for (std::size_t element = 0; element < patches_.size(); ++element) {
            const Patch& patch = patches_[element];
            const cv::Rect both = patch.area & area;
            const cv::Vec2f value = values[element] / whole;
            for (int y = both.y; y < both.br().y; ++y) {
                const auto* const share = patch.share.ptr<std::uint8_t>(y - patch.area.y) + (both.x - patch.area.x);
                auto* const out = painted.ptr<cv::Vec2f>(y - area.y) + (both.x - area.x);
                for (int x = 0; x < both.width; ++x) {
                    out[x][0] += value[0] * static_cast<float>(share[x]);
                    out[x][1] += value[1] * static_cast<float>(share[x]);
                }
            }
        }
        return painted;
    }

    std::vector<Outline> outlines(int element) const override { return outlines_[element]; }

    std::vector<cv::Point> core(int element) const override { return pixels_over(element, core_share, 1); }

    std::vector<cv::Point> samples(int element) const override {
        constexpr double wanted = 150;
        constexpr double clear_of_edges = 0.995;
        // A thin segment has almost no pixel that is clear of its edges.
        constexpr std::size_t fewest_samples = 8;
        const Patch& patch = patches_[element];
        const double area = patch.share.empty() ? 0 : cv::sum(patch.share)[0] / whole;
        const std::vector<cv::Point> pixels =
            pixels_over(element, clear_of_edges, 1 + static_cast<int>(std::sqrt(area / wanted)));
        return pixels.size() < fewest_samples ? core(element) : pixels;
    }

private:
    static constexpr float whole = 255;

    struct Patch {
        cv::Rect area;
        cv::Mat share;  ///< CV_8U
    };

    std::vector<cv::Point> pixels_over(int element, double share, int stride) const {
        const Patch& patch = patches_[element];
        std::vector<cv::Point> pixels;
        if (patch.share.empty()) {
            return pixels;
        }
        double most = 0;
        cv::minMaxLoc(patch.share, nullptr, &most);
        for (int y = 0; y < patch.area.height; y += stride) {
            for (int x = y / stride % stride; x < patch.area.width; x += stride) {
                const cv::Point pixel = patch.area.tl() + cv::Point(x, y);
                if (patch.share.at<std::uint8_t>(y, x) >= share * most && image_.contains(pixel)) {
                    pixels.push_back(pixel);
                }
            }
        }
        return pixels;
    }

    std::vector<std::vector<Outline>> outlines_;
    std::vector<Patch> patches_;
    cv::Rect image_;
};

}  // namespace

void orient_outlines(std::vector<Outline>& outlines) {
    std::vector<std::vector<cv::Point2f>> polygons;
    polygons.reserve(outlines.size());
    for (const Outline& outline : outlines) {
        polygons.emplace_back(outline.begin(), outline.end());
    }
    for (std::size_t i = 0; i < outlines.size(); ++i) {
        bool hole = false;
        for (std::size_t other = 0; other < outlines.size(); ++other) {
            hole = hole != (other != i && cv::pointPolygonTest(polygons[other], polygons[i].front(), false) > 0);
        }
        if ((cv::contourArea(polygons[i], true) < 0) != hole) {
            std::ranges::reverse(outlines[i]);
        }
    }
}

cv::Mat filled_share(std::span<const Outline> outlines, cv::Rect area) {
    cv::Mat share = cv::Mat::zeros(area.size(), CV_32F);
    const cv::Point2d origin = cv::Point2d(area.tl()) - CoarseView::half;
    for (const Outline& outline : outlines) {
        for (std::size_t i = 0; i < outline.size(); ++i) {
            add_cover_changes(share, outline[i] - origin, outline[(i + 1) % outline.size()] - origin);
        }
    }
    for (int y = 0; y < share.rows; ++y) {
        std::partial_sum(share.ptr<float>(y), share.ptr<float>(y) + share.cols, share.ptr<float>(y));
    }
    return share;
}

std::unique_ptr<Footprints> segment_footprints(std::vector<std::vector<Outline>> outlines, const BlurField& blur,
                                               cv::Rect image) {
    return std::make_unique<SegmentFootprints>(std::move(outlines), blur, image);
}

}  // namespace lcdqa::inspection::vision
