#pragma once

#include <optional>
#include <string>

#include "app/station/sequence/observer.hpp"

namespace lcdqa::app::cli {

/// Whether standard input and standard error are both a terminal.
bool person_at_terminal();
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

class TerminalAttendant final : public Attendant {
public:
    std::optional<bool> pattern_is_right(const modules::Pattern& pattern) override;
    void ask_for_key(int key) override;
};

}  // namespace lcdqa::app::cli
