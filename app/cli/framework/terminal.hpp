#pragma once

#include <optional>
#include <string>

#include "app/station/sequence/observer.hpp"

namespace lcdqa::app::cli {

/// Whether standard input and standard error are both a terminal.
bool person_at_terminal();
/// Replaces the line of progress, if standard error is a terminal.
void overwrite_line(const std::string& text);
/// Asks on standard error and reads a line. Empty at the end of the input, or on Ctrl-C.
std::optional<std::string> ask(const std::string& question);

/// Names the step under way on one line of a terminal. Prints nothing to a pipe or a file.
class TerminalProgress final : public Observer {
public:
    explicit TerminalProgress(std::string label);
    ~TerminalProgress() override;

    void step_started(const std::string& step) override;
    void showing(const modules::Pattern& pattern) override;

private:
    std::string label_;
};

}  // namespace lcdqa::app::cli
