#include "app/cli/framework/terminal.hpp"

#include <unistd.h>

#include <cstdio>
#include <iostream>

#include <fmt/core.h>

#include "app/cli/framework/output.hpp"

namespace lcdqa::app::cli {
namespace {

void overwrite_line(const std::string& text) {
    if (isatty(STDERR_FILENO) != 0) {
        std::fputs(("\r\033[K" + text).c_str(), stderr);
    }
}

std::string what_to_see(const modules::Pattern& pattern) {
    if (pattern.blink) {
        return pattern.cursor ? "one character blinking" : "everything blinking";
    }
    if (pattern.cursor) {
        return "nothing but one underline";
    }
    const auto* const bitmap = std::get_if<modules::Bitmap>(&pattern.content);
    if (bitmap == nullptr) {
        return "a whole character in every cell, as on the golden unit";
    }
    if (!pattern.display_on || bitmap->all_off()) {
        return "nothing at all, with no spot or scratch";
    }
    return bitmap->all_on() ? "every element, evenly" : "a clean pattern, as on the golden unit";
}

}  // namespace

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

std::optional<bool> TerminalAttendant::pattern_is_right(const modules::Pattern& pattern) {
    while (const auto answer = ask(fmt::format("{}: do you see {}? [y/n]", pattern.name, what_to_see(pattern)))) {
        const std::string word = common::lower_case(*answer);
        if (word == "y" || word == "yes" || word == "n" || word == "no") {
            return word.front() == 'y';
        }
    }
    return std::nullopt;
}

void TerminalAttendant::ask_for_key(int key) {
    overwrite_line("");
    print_note(fmt::format("Press key {}.", key));
}

}  // namespace lcdqa::app::cli
