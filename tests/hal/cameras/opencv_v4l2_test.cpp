#include <boost/test/unit_test.hpp>

#include "common/image/image_file.hpp"
#include "common/image/image_mat.hpp"
#include "hal/cameras/open_camera.hpp"
#include "tests/hal/cameras/stand_in_driver.hpp"

namespace lcdqa::hal {

struct OpenCvOnAStandIn {
    static std::string bytes_of(const cv::Mat& pixels) {
        return {pixels.ptr<char>(), pixels.total() * pixels.elemSize()};
    }

    void send_always(const std::string& bytes) {
        driver.content = [bytes](common::Duration) { return bytes; };
    }
    double difference_from(const cv::Mat& expected) {
        const Frame frame = open_camera(settings, clock)->grab(clock.now(), Detail::full);
        return cv::norm(common::as_mat(frame.image), expected, cv::NORM_INF);
    }

    testing::StandInDriver driver;
    common::SteadyClock clock;
    CameraSettings settings{
        .device = driver.device(), .exposure = std::chrono::milliseconds(5), .timeout = std::chrono::seconds(30)};
};

BOOST_FIXTURE_TEST_SUITE(v4l2_through_opencv, OpenCvOnAStandIn)

using namespace std::chrono_literals;
using testing::contains;
using testing::error_of;

BOOST_AUTO_TEST_CASE(the_settings_reach_the_driver_in_its_own_units) {
    settings.gain = 7;
    BOOST_TEST(contains(open_camera(settings, clock)->info().description, "(64 x 48, YUYV)"));
    BOOST_TEST(driver.controls[V4L2_CID_EXPOSURE_AUTO] == V4L2_EXPOSURE_MANUAL);
    BOOST_TEST(driver.controls[V4L2_CID_EXPOSURE_ABSOLUTE] == 50);
    BOOST_TEST(driver.controls[V4L2_CID_GAIN] == 7);
    BOOST_TEST(driver.controls[V4L2_CID_AUTO_WHITE_BALANCE] == 0);
}

BOOST_AUTO_TEST_CASE(each_format_arrives_unchanged) {
    cv::Mat deep(48, 64, CV_16U);
    cv::RNG(1).fill(deep, cv::RNG::UNIFORM, 0, 65536);
    driver.format = V4L2_PIX_FMT_Y16;
    settings.format = PixelFormat::mono16;
    send_always(bytes_of(deep));
    BOOST_TEST(difference_from(deep) == 0);

    cv::Mat grey;
    deep.convertTo(grey, CV_8U, 1.0 / 256);
    driver.format = V4L2_PIX_FMT_GREY;
    settings.format = PixelFormat::mono8;
    send_always(bytes_of(grey));
    BOOST_TEST(difference_from(grey) == 0);

    driver.format = V4L2_PIX_FMT_YUYV;
    send_always(bytes_of(cv::Mat(48, 64, CV_8UC2, cv::Scalar(235, 128))));
    BOOST_TEST(difference_from(cv::Mat(48, 64, CV_8U, cv::Scalar(255))) == 0);

    const std::string jpeg = common::encode_jpeg(common::to_image(grey), 90);
    const common::Image decoded = common::decode_image(jpeg, "frame");
    driver.format = V4L2_PIX_FMT_MJPEG;
    send_always(jpeg);
    BOOST_TEST(difference_from(common::as_mat(decoded)) == 0);
}

BOOST_AUTO_TEST_CASE(a_width_that_opencv_would_shear_is_refused) {
    driver.format = V4L2_PIX_FMT_GREY;
    driver.width = 66;
    BOOST_TEST(contains(error_of([&] { open_camera(settings, clock); }), "multiple of 4"));
}

BOOST_AUTO_TEST_CASE(frames_that_waited_in_the_queue_are_dropped) {
    common::Duration changed{};
    driver.format = V4L2_PIX_FMT_GREY;
    driver.content = [&](common::Duration exposed_from) {
        return std::string(64 * 48, exposed_from < changed ? 0 : 99);
    };
    const std::unique_ptr<Camera> camera = open_camera(settings, clock);
    for (int round = 0; round < 5; ++round) {
        changed = clock.now() + round * 15ms;
        clock.sleep_until(changed);
        const Frame frame = camera->grab(changed, Detail::full);
        BOOST_TEST(*frame.image.pixels == 99);
        BOOST_CHECK(frame.exposed_from >= changed);
    }
}

BOOST_AUTO_TEST_CASE(an_unplugged_camera_is_a_fault_and_gets_its_settings_back) {
    send_always(std::string(64 * 48 * 2, 'a'));
    const std::unique_ptr<Camera> camera = open_camera(settings, clock);
    camera->grab(clock.now(), Detail::full);
    driver.unplugged = true;
    BOOST_CHECK_THROW(camera->grab(clock.now(), Detail::full), common::StationFault);
    driver.unplugged = false;
    driver.controls[V4L2_CID_EXPOSURE_ABSOLUTE] = 156;
    BOOST_TEST(camera->grab(clock.now(), Detail::full).image.width == 64);
    BOOST_TEST(driver.controls[V4L2_CID_EXPOSURE_ABSOLUTE] == 50);
}

BOOST_AUTO_TEST_CASE(a_driver_that_never_returns_does_not_hold_the_station) {
    driver.hung = true;
    settings.timeout = 100ms;
    BOOST_TEST(contains(error_of([&] { open_camera(settings, clock)->grab(clock.now(), Detail::full); }),
                        "no whole new frame within 0.1 s"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::hal
