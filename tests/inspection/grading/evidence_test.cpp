#include "inspection/vision/evidence/evidence.hpp"

#include <algorithm>

#include <boost/test/unit_test.hpp>

#include "common/image/image_file.hpp"
#include "common/image/image_mat.hpp"

namespace lcdqa::inspection::evidence_test {

using common::Millimetres;

/// Bright when off, but for a black square 8 pixels wide; mid-grey when on. Element [r, c] is a 20-pixel square.
EvidenceScene scene_with_speck(cv::Point speck) {
    cv::Mat off(300, 500, CV_8U, 200);
    off(cv::Rect(speck - cv::Point(4, 4), cv::Size(8, 8))) = 0;
    const auto square = [](modules::Element element) {
        const double x = 20.0 * element.column;
        const double y = 20.0 * element.row;
        return std::vector<PixelOutline>{{{x, y}, {x + 18, y}, {x + 18, y + 18}, {x, y + 18}}};
    };
    return {.all_off = common::to_image(off),
            .all_on = common::to_image(cv::Mat(300, 500, CV_8U, 100)),
            .pixel_pitch = Millimetres(0.025),
            .outlines = square};
}

Defect spot_at(cv::Point place, Outcome outcome = Outcome::fail) {
    const Extent size{Millimetres(0.2), Millimetres(0.01)};
    return {.kind = DefectKind::spot,
            .outcome = outcome,
            .mark = Mark{.pixel = {place.x - 0.5, place.y - 0.5}, .diameter = size, .length = size, .width = size}};
}

int count_between(const cv::Mat& picture, const cv::Scalar& low, const cv::Scalar& high) {
    cv::Mat inside;
    cv::inRange(picture, low, high, inside);
    return cv::countNonZero(inside);
}

int red_pixels(const cv::Mat& picture) {
    return count_between(picture, {0, 0, 200}, {80, 80, 255});
}

BOOST_AUTO_TEST_SUITE(evidence_pictures)

BOOST_AUTO_TEST_CASE(a_crop_magnifies_its_mark_beside_a_true_scale_bar) {
    for (const cv::Point place : {cv::Point(250, 150), cv::Point(4, 296)}) {
        std::vector defects{spot_at(place)};
        add_crops(defects, scene_with_speck(place));
        const common::Image image = common::decode_image(defects[0].crop, "crop");
        const cv::Mat crop = common::as_mat(image);
        const double speck_side = std::sqrt(count_between(crop, cv::Scalar::all(0), cv::Scalar::all(10)));
        BOOST_TEST(speck_side >= 4 * 8);
        BOOST_TEST(red_pixels(crop) > 20);

        // The bar is the first white run in the strip, and here it stands for 0.2 mm, as wide as the speck.
        const cv::Mat bar_row = crop.row((crop.cols + crop.rows) / 2);
        const auto white = [](const cv::Vec3b& pixel) { return pixel[0] == 255; };
        const auto start = std::find_if(bar_row.begin<cv::Vec3b>(), bar_row.end<cv::Vec3b>(), white);
        const auto length = std::find_if_not(start, bar_row.end<cv::Vec3b>(), white) - start;
        BOOST_TEST(std::abs(static_cast<double>(length) - speck_side) <= 1);
    }
}

BOOST_AUTO_TEST_CASE(failures_get_their_crops_first) {
    std::vector defects(max_crops + 5, spot_at({100, 100}, Outcome::pass));
    defects.push_back({.kind = DefectKind::missing, .elements = {{3, 4}}});
    defects.push_back({.kind = DefectKind::current});
    add_crops(defects, scene_with_speck({100, 100}));
    BOOST_TEST(std::ranges::count_if(defects, [](const Defect& defect) { return !defect.crop.empty(); }) == max_crops);
    BOOST_TEST(!defects[max_crops + 5].crop.empty());
    BOOST_TEST(defects.back().crop.empty());
}

BOOST_AUTO_TEST_CASE(the_overview_marks_defects_and_nothing_else) {
    const EvidenceScene scene = scene_with_speck({400, 200});
    BOOST_TEST(red_pixels(common::as_mat(annotated_image({}, scene))) == 0);
    const std::vector defects{spot_at({400, 200}), Defect{.kind = DefectKind::missing, .elements = {{3, 4}}}};
    const common::Image image = annotated_image(defects, scene);
    const cv::Mat overview = common::as_mat(image);
    BOOST_TEST(red_pixels(overview(cv::Rect(380, 180, 40, 40))) > 100);
    BOOST_TEST(red_pixels(overview(cv::Rect(75, 55, 30, 30))) > 20);
    BOOST_TEST(red_pixels(overview(cv::Rect(0, 150, 300, 150))) == 0);
    // The speck shows only with the display off, and so is set in from that frame.
    BOOST_TEST(overview.at<cv::Vec3b>(200, 400)[1] == 0);
    BOOST_TEST(common::decode_image(overview_picture(defects, scene).bytes, "overview").width == 500);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace lcdqa::inspection::evidence_test
