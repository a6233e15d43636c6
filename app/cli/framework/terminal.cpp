#include "app/cli/framework/terminal.hpp"

#include <unistd.h>

#include <cstdio>
#include <iostream>

#include "app/cli/framework/output.hpp"

namespace lcdqa::app::cli {

void overwrite_line(const std::string& text) {
    if (isatty(STDERR_FILENO) != 0) {
        std::fputs(("\r\033[K" + text).c_str(), stderr);
    }
}

bool person_at_terminal() {
    return isatty(STDIN_FILENO) != 0 && isatty(STDERR_FILENO) != 0;
}

std::optional<std::string> ask(const std::string& question) {
    overwrite_line("");
    std::fputs((question + " ").c_str(), stderr);
    std::string line;
    if (!std::getline(std::cin, line)) {
        print_note("");
        return std::nullopt;
    }
    return std::string(common::trimmed(line));
}

TerminalProgress::TerminalProgress(std::string label) : label_(std::move(label)) {}

TerminalProgress::~TerminalProgress() {
    overwrite_line("");
}

void TerminalProgress::step_started(const std::string& step) {
    overwrite_line(label_ + ": " + step);
}

void TerminalProgress::showing(const modules::Pattern& pattern) {
    overwrite_line(label_ + ": showing " + pattern.name);
}

}  // namespace lcdqa::app::cli
