#include <algorithm>

#include <fmt/core.h>
#include <opencv2/imgproc.hpp>

#include "common/image/image_mat.hpp"
#include "inspection/vision/core/frame_pair.hpp"
#include "inspection/vision/golden/reference.hpp"

namespace lcdqa::inspection {
namespace {

const cv::Scalar lesson_paper(255, 255, 255);
const cv::Scalar lesson_ink(30, 30, 30);

void write_centred(cv::Mat& sheet, const std::string& text, cv::Point centre, double size) {
    const cv::Size box = cv::getTextSize(text, cv::FONT_HERSHEY_SIMPLEX, size, 1, nullptr);
    cv::putText(sheet, text, centre + cv::Point(-box.width / 2, box.height / 2), cv::FONT_HERSHEY_SIMPLEX, size,
                lesson_ink, 1, cv::LINE_AA);
}

/// Each segment is tinted by its common, and labelled with that and its line.
cv::Mat segment_sheet(const modules::Size area, const std::vector<SegmentShape>& shapes) {
    constexpr int width = 2000;
    constexpr int footer = 36;
    const std::array<cv::Scalar, 4> tints{{{240, 200, 140}, {140, 205, 250}, {180, 225, 160}, {215, 190, 235}}};
    const double scale = width / std::max(area.width, area.height).value;
    cv::Mat sheet(cvCeil(area.height.value * scale) + footer, width, CV_8UC3, lesson_paper);
    std::vector<std::pair<std::string, cv::Point>> labels;
    for (const SegmentShape& shape : shapes) {
        std::vector<std::vector<cv::Point>> polygons;
        for (const std::vector<modules::Point>& corners : shape.outlines) {
            std::ranges::transform(corners, std::back_inserter(polygons.emplace_back()),
                                   [scale](modules::Point p) { return cv::Point(vision::in_millimetres(p) * scale); });
        }
        cv::fillPoly(sheet, polygons, tints[shape.element.row % tints.size()], cv::LINE_AA);
        const cv::Rect largest = cv::boundingRect(
            *std::ranges::max_element(polygons, {}, [](const auto& polygon) { return cv::contourArea(polygon); }));
        labels.emplace_back(fmt::format("{},{}", shape.element.row, shape.element.column),
                            (largest.tl() + largest.br()) / 2);
    }
    for (const auto& [text, centre] : labels) {
        write_centred(sheet, text, centre, 0.42);
    }
    cv::rectangle(sheet, cv::Rect(0, 0, cvRound(area.width.value * scale), sheet.rows - footer), lesson_ink);
    write_centred(sheet, fmt::format("{} segments, each labelled common,line", shapes.size()),
                  {width / 2, sheet.rows - footer / 2}, 0.6);
    return sheet;
}

/// As datasheets print a font: the code's upper four bits across, and its lower four down.
cv::Mat font_sheet(const std::vector<Glyph>& glyphs) {
    constexpr int dot = 5;
    constexpr int codes = 16;
    const cv::Size cell((modules::character_columns + 3) * dot, (modules::character_rows + 2) * dot);
    const int page_width = (codes + 2) * cell.width;
    const int pages = std::ranges::max(glyphs, {}, &Glyph::page).page + 1;
    cv::Mat sheet((codes + 2) * cell.height, pages * page_width, CV_8UC3, lesson_paper);
    for (int page = 0; page < pages; ++page) {
        write_centred(sheet, fmt::format("font page {}", page), {page * page_width + page_width / 2, cell.height / 2},
                      0.6);
        for (int i = 0; i < codes; ++i) {
            write_centred(sheet, fmt::format("{:X}x", i),
                          {page * page_width + (i + 1) * cell.width + 12, cell.height * 3 / 2}, 0.5);
            write_centred(sheet, fmt::format("x{:X}", i),
                          {page * page_width + cell.width / 2, (i + 2) * cell.height + 20}, 0.5);
        }
    }
    for (const Glyph& glyph : glyphs) {
        const cv::Point corner(glyph.page * page_width + (glyph.code / codes + 1) * cell.width,
                               (glyph.code % codes + 2) * cell.height);
        for (int row = 0; row < modules::character_rows; ++row) {
            for (int column = 0; column < modules::character_columns; ++column) {
                const bool on = (glyph.rows[row] >> (modules::character_columns - 1 - column) & 1) != 0;
                sheet(cv::Rect(corner + cv::Point(column, row) * dot, cv::Size(dot - 1, dot - 1))) =
                    on ? lesson_ink : cv::Scalar::all(232);
            }
        }
    }
    return sheet;
}

}  // namespace

common::Image reference_picture(const modules::Module& module, const Reference& reference) {
    if (!reference.segments.empty()) {
        return common::to_image(segment_sheet(module.geometry.viewing_area, reference.segments));
    }
    if (!reference.glyphs.empty()) {
        return common::to_image(font_sheet(reference.glyphs));
    }
    cv::Mat sheet(120, 900, CV_8UC3, lesson_paper);
    write_centred(
        sheet, fmt::format("Contrast {:.1f}. There are no segments or characters to show.", reference.contrast.value),
        {sheet.cols / 2, sheet.rows / 2}, 0.7);
    return common::to_image(sheet);
}

}  // namespace lcdqa::inspection
