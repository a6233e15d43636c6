#include "inspection/vision/calibration/calibration.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <vector>

#include "common/image/image_mat.hpp"
#include "common/message/say.hpp"
#include "inspection/vision/core/light.hpp"

namespace lcdqa::inspection {
namespace {

/// Applies one calibration to the rows of frames whose samples are of type `Value`.
template <typename Value>
class FlatFielder {
public:
    FlatFielder(const Calibration& calibration, const cv::Mat& frame, double gamma)
        : frame_(frame),
          dark_(calibration.dark.empty() ? cv::Mat(1, frame.cols, CV_16U, cv::Scalar(0))
                                         : common::as_mat(calibration.dark)),
          flat_(calibration.flat.empty() ? cv::Mat(1, frame.cols, CV_16U, cv::Scalar(Calibration::flat_unity))
                                         : common::as_mat(calibration.flat)),
          gamma_(gamma),
          table_(vision::light_table(8 * sizeof(Value), gamma)) {}

    cv::Mat corrected() const {
        cv::Mat result(frame_.size(), frame_.type());
        cv::parallel_for_(cv::Range(0, frame_.rows), [&](const cv::Range& rows) {
            cv::Mat light(1, frame_.cols * frame_.channels(), CV_32F);
            for (int y = rows.start; y < rows.end; ++y) {
                correct_row(y, light, result.ptr<Value>(y));
            }
        });
        for (int y = 0; y < frame_.rows; ++y) {
            fix_row(y, result);
        }
        return result;
    }

private:
    static constexpr Value full_scale = std::numeric_limits<Value>::max();
    /// A pixel that reads a quarter of full scale in the dark would saturate under normal light.
    static constexpr int hot_level = Calibration::dark_full_scale / 4;
    /// A pixel with less than an eighth of the typical response would need so much gain that it shows mostly noise.
    static constexpr int dead_level = Calibration::flat_unity / 8;

    /// An absent dark or flat is stored as one neutral row, which is used for every row.
    static const std::uint16_t* row_of(const cv::Mat& part, int y) {
        return part.ptr<std::uint16_t>(std::min(y, part.rows - 1));
    }
    static bool unusable(std::uint16_t dark, std::uint16_t flat) { return dark > hot_level || flat < dead_level; }

    void correct_row(int y, cv::Mat& light_row, Value* out) const {
        const Value* in = frame_.ptr<Value>(y);
        const std::uint16_t* dark = row_of(dark_, y);
        const std::uint16_t* flat = row_of(flat_, y);
        auto* light = light_row.ptr<float>();
        const int channels = frame_.channels();
        for (int x = 0, i = 0; x < frame_.cols; ++x) {
            const float offset = static_cast<float>(dark[x]) * (1.0F / Calibration::dark_full_scale);
            const float gain = Calibration::flat_unity / static_cast<float>(std::max<int>(flat[x], dead_level));
            for (int channel = 0; channel < channels; ++channel, ++i) {
                light[i] = in[i] == full_scale ? 1 : std::clamp((table_[in[i]] - offset) * gain, 0.0F, 1.0F);
            }
        }
        if (gamma_ != 1) {
            cv::pow(light_row, 1 / gamma_, light_row);
        }
        light_row.convertTo(cv::Mat(light_row.size(), frame_.depth(), out), frame_.depth(), full_scale);
    }

    void fix_row(int y, cv::Mat& result) const {
        const std::uint16_t* dark = row_of(dark_, y);
        const std::uint16_t* flat = row_of(flat_, y);
        for (int x = 0; x < frame_.cols; ++x) {
            if (unusable(dark[x], flat[x])) {
                take_from_neighbours({x, y}, result);
            }
        }
    }

    void take_from_neighbours(cv::Point pixel, cv::Mat& result) const {
        const int channels = frame_.channels();
        std::array<int, 3> sums{};
        int count = 0;
        const cv::Rect around = cv::Rect(pixel.x - 1, pixel.y - 1, 3, 3) & cv::Rect({}, frame_.size());
        for (int y = around.y; y < around.br().y; ++y) {
            for (int x = around.x; x < around.br().x; ++x) {
                if (unusable(row_of(dark_, y)[x], row_of(flat_, y)[x])) {
                    continue;
                }
                ++count;
                for (int channel = 0; channel < channels; ++channel) {
                    sums[channel] += result.ptr<Value>(y, x)[channel];
                }
            }
        }
        for (int channel = 0; channel < channels && count > 0; ++channel) {
            result.ptr<Value>(pixel.y, pixel.x)[channel] = static_cast<Value>((sums[channel] + count / 2) / count);
        }
    }

    cv::Mat frame_;
    cv::Mat dark_;
    cv::Mat flat_;
    double gamma_;
    std::vector<float> table_;
};

}  // namespace

void Calibration::require_fits(const common::Image& frame) const {
    if (frame.width != width || frame.height != height) {
        throw common::StationFault(
            common::FaultKind::calibration,
            say<"calibration {} is for frames of {} x {} pixels, not {} x {}",
                "校准 {} 适用于 {} x {} 像素的图像，而不是 {} x {}">(name, width, height, frame.width, frame.height),
            say<"put the camera's size back, or run \"lcdqa calibrate\" with --new",
                "请恢复相机的图像尺寸，或运行“lcdqa calibrate”并加上 --new">());
    }
}

common::Image Calibration::corrected(const common::Image& frame, double gamma) const {
    require_fits(frame);
    if (dark.empty() && flat.empty()) {
        return frame;
    }
    const cv::Mat pixels = common::as_mat(frame);
    return common::to_image(frame.bits == 8 ? FlatFielder<std::uint8_t>(*this, pixels, gamma).corrected()
                                            : FlatFielder<std::uint16_t>(*this, pixels, gamma).corrected());
}

PixelPoint Calibration::undistorted(PixelPoint pixel) const {
    if (!lens) {
        return pixel;
    }
    const cv::Point2d centre((width - 1) / 2.0, (height - 1) / 2.0);
    const cv::Point2d offset = cv::Point2d(pixel.x, pixel.y) - centre;
    const double half_diagonal = std::hypot(width, height) / 2;
    const double stretch = 1 + lens->distortion * offset.dot(offset) / (half_diagonal * half_diagonal);
    return {centre.x + offset.x * stretch, centre.y + offset.y * stretch};
}

int Calibration::age_in_days(common::Timestamp now) const {
    return static_cast<int>(
        std::chrono::floor<std::chrono::days>(std::chrono::milliseconds(now.unix_ms - taken.unix_ms)).count());
}

}  // namespace lcdqa::inspection
