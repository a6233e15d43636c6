#include "inspection/vision/photograph/corners.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "common/error.hpp"
#include "common/text/text.hpp"

namespace lcdqa::inspection {

Corners parse_corners(std::string_view text) {
    std::string plain(text);
    std::ranges::replace_if(
        plain, [](char c) { return std::string_view(",;()[]\t").find(c) != std::string_view::npos; }, ' ');
    std::vector<double> numbers;
    for (const std::string& word : common::split(plain, ' ')) {
        if (const std::optional<double> number = common::parse_number(word)) {
            numbers.push_back(*number);
        } else if (!word.empty()) {
            throw common::InputError(fmt::format("\"{}\" is not a number of pixels", word));
        }
    }
    Corners corners;
    if (numbers.size() != 2 * corners.size()) {
        throw common::InputError(fmt::format("give X,Y for each of four corners: 8 numbers, not {}", numbers.size()));
    }
    for (std::size_t index = 0; index < corners.size(); ++index) {
        corners[index] = {numbers[2 * index], numbers[2 * index + 1]};
    }
    return corners;
}

}  // namespace lcdqa::inspection
