#pragma once

#include "app/cli/framework/manual/outline.hpp"

namespace lcdqa::app::cli {

struct ManPage {
    std::string file_name;
    std::string text;
};

/// One for the program, and one for each of its commands with all that are below it.
std::vector<ManPage> man_pages(const CommandOutline& program);

}  // namespace lcdqa::app::cli
