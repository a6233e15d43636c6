#pragma once

#include <string>
#include <vector>

namespace lcdqa::app::cli {

struct OptionOutline {
    std::string name;   ///< "--lot", or a positional argument's name.
    std::string value;  ///< FILE, NAME, N; empty for a flag.
    std::string help;
    bool required = false;
    bool repeats = false;

    bool positional() const { return !name.starts_with('-'); }
};

/// A command as its --help describes it.
struct CommandOutline {
    std::string words;  ///< "lcdqa lot run"
    std::string summary;
    std::string group;
    std::string footer;
    std::vector<OptionOutline> options;
    std::vector<CommandOutline> commands;

    std::string name() const { return words.substr(words.rfind(' ') + 1); }
};

}  // namespace lcdqa::app::cli
