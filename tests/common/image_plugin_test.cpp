#include <boost/test/unit_test.hpp>

#include "common/image/image_file.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::common {
BOOST_AUTO_TEST_SUITE(image_plugin)

// Apart from the other image tests, which link OpenCV's codecs and so load them before the limit is set.
BOOST_AUTO_TEST_CASE(the_pixel_limit_holds_for_formats_that_opencv_reads) {
    BOOST_TEST(testing::error_of([] { decode_image("P5 12000 10001 255 abc", "big.pgm"); }) ==
               "big.pgm: the image is past the limit of 120 megapixels");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::common
