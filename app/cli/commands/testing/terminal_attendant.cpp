#include "app/cli/commands/testing/terminal_attendant.hpp"

#include <fmt/core.h>

#include "app/cli/framework/output.hpp"
#include "app/cli/framework/terminal.hpp"

namespace lcdqa::app::cli {
namespace {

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

std::string run_in_words(const db::FailureRun& run) {
    return fmt::format("{} units in a row failed for one cause ({})", run.units, common::name_of(run.kind));
}

}  // namespace

void add_attendance_options(Command& command, Attendance& attendance) {
    command.flag("--fixture-checked", attendance.fixture_checked,
                 "End the hold after a run of failures: you have checked the fixture");
    command.flag("--hold", attendance.hold, "Hold the virtual bench after a run of failures, as a real one is");
}

std::string hold_message(const db::FailureRun& run) {
    return run_in_words(run) +
           ", so the fixture is held: check its contacts, nest and lens, then run this again with --fixture-checked";
}

TerminalAttendant::TerminalAttendant(const Attendance& attendance, const Station& station, InputLines& input)
    : attendance_(attendance),
      has_handler_(station.has_handler()),
      person_at_bench_(attendance.attended || (person_at_terminal() && !has_handler_ && !attendance.handshake)),
      input_(input) {}

std::optional<bool> TerminalAttendant::yes_or_no(const std::string& question) {
    while (const std::optional<std::string> answer = input_.ask(question + " [y/n]")) {
        const std::string word = common::lower_case(*answer);
        if (word == "y" || word == "yes" || word == "n" || word == "no") {
            return word.front() == 'y';
        }
    }
    return std::nullopt;
}

std::optional<bool> TerminalAttendant::pattern_is_right(const modules::Pattern& pattern) {
    return person_at_bench_ ? yes_or_no(fmt::format("{}: do you see {}?", pattern.name, what_to_see(pattern)))
                            : std::nullopt;
}

bool TerminalAttendant::ask_for_key(int key) {
    if (person_at_bench_) {
        overwrite_line("");
        print_note(fmt::format("Press key {}.", key));
    }
    return person_at_bench_;
}

std::optional<bool> TerminalAttendant::fixture_is_checked(const db::FailureRun& run) {
    if (person_at_bench_ && attendance_.loads_units) {
        return yes_or_no(run_in_words(run) + ". Have you checked the fixture's contacts, nest and lens?")
            .value_or(false);
    }
    if (has_handler_ && !attendance_.hold) {
        print_note("Note: " + run_in_words(run) + "; a real fixture would be held now (see --hold)");
        return std::nullopt;
    }
    return false;
}

}  // namespace lcdqa::app::cli
