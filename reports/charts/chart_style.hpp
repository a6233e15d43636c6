#pragma once

#include <string>

#include "reports/layout/canvas.hpp"

namespace lcdqa::reports {

/// Every word that a chart adds by itself, for the caller to translate.
struct ChartWords {
    std::string no_data = "No data";
    std::string upper_control = "UCL";
    std::string centre = "CL";
    std::string lower_control = "LCL";
    std::string upper_limit = "USL";
    std::string lower_limit = "LSL";
    std::string failed = "Failed";
    std::string in_review = "In review";
    std::string allowed = "Allowed";
    std::string faulty_dot = "Faulty dot";
    std::string others = "Others";
};

struct ChartColours {
    Colour text = colours::ink;
    Colour axis = colours::muted;
    Colour grid = colours::faint;
    Colour data = colours::accent;
    Colour bars{150, 175, 205};
    Colour alarm = colours::alarm;
};

/// Charts paint no background.
struct ChartStyle {
    std::string title;
    std::string x_title;
    std::string y_title;
    double text_size = 7.5;  ///< In the painter's units; about 12 suits a screen. Lines and markers scale with it.
    ChartWords words;
    ChartColours colours;
};

}  // namespace lcdqa::reports
