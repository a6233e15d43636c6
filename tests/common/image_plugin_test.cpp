#include <boost/test/unit_test.hpp>

#include "common/image/image_file.hpp"
#include "common/image/image_mat.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::common {
BOOST_AUTO_TEST_SUITE(image_plugin)

// Apart from the other image tests, which link OpenCV's codecs and so load them before the limit is set.
BOOST_AUTO_TEST_CASE(the_pixel_limit_holds_for_formats_that_opencv_reads) {
    BOOST_TEST(testing::error_of([] { decode_image("P5 12000 10001 255 abc", "big.pgm"); }) ==
               "big.pgm: the image is past the limit of 120 megapixels");
}

BOOST_AUTO_TEST_CASE(the_maximum_of_a_pgm_file_is_white) {
    using namespace std::string_literals;
    const auto samples = [](const std::string& file) {
        const cv::Mat pixels = as_mat(decode_image(file, "a.pgm")).clone();
        return std::vector<int>(cv::Mat_<int>(pixels));
    };
    BOOST_TEST(samples("P5\n# 12 bits\n3 1\n4095\n\0\0\x05\x55\x0F\xFF"s) == (std::vector{0, 21845, 65535}));
    BOOST_TEST(samples("P2 2 1 1023 341 1023\n") == (std::vector{21845, 65535}));
    BOOST_TEST(samples("P5 2 1 15\n\x05\x0F") == (std::vector{85, 255}));
    BOOST_TEST(samples("P2 2 1 15 5 15\n") == (std::vector{85, 255}));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::common
