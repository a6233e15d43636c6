#include "db/results/defect_extras.hpp"

#include <map>

#include <fmt/core.h>

namespace lcdqa::db {

std::string extras_text(const inspection::Defect& defect) {
    std::vector<std::string> words;
    words.reserve(defect.elements.size());
    for (const modules::Element element : defect.elements) {
        words.push_back(fmt::format("{},{}", element.row, element.column));
    }
    if (defect.mark && defect.mark->width_range) {
        const auto [min, max] = *defect.mark->width_range;
        words.push_back(fmt::format("width_min_mm={} width_max_mm={}", min.value, max.value));
    }
    if (defect.mark && defect.mark->depth) {
        const auto [depth, uncertainty] = *defect.mark->depth;
        words.push_back(fmt::format("depth_percent={} depth_uncertainty_percent={}", depth.value, uncertainty.value));
    }
    if (defect.look > 0) {
        words.push_back(fmt::format("look={}", defect.look));
    }
    return common::join(words, " ");
}

void read_extras(std::string_view text, inspection::Defect& defect) {
    std::map<std::string, double> figures;
    for (const std::string& word : common::split(text, ' ')) {
        if (const std::vector<std::string> figure = common::split(word, '='); figure.size() == 2) {
            figures[figure[0]] = common::parse_number(figure[1]).value_or(0);
        } else if (const std::vector<std::string> numbers = common::split(word, ','); numbers.size() == 2) {
            defect.elements.push_back({static_cast<int>(common::parse_integer(numbers[0]).value_or(0)),
                                       static_cast<int>(common::parse_integer(numbers[1]).value_or(0))});
        }
    }
    if (defect.mark && figures.contains("width_min_mm")) {
        defect.mark->width_range = {common::Millimetres(figures["width_min_mm"]),
                                    common::Millimetres(figures["width_max_mm"])};
    }
    if (defect.mark && figures.contains("depth_percent")) {
        defect.mark->depth = {common::Percent(figures["depth_percent"]),
                              common::Percent(figures["depth_uncertainty_percent"])};
    }
    defect.look = static_cast<int>(figures["look"]);
}

}  // namespace lcdqa::db
