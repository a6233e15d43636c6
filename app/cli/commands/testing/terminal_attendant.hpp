#pragma once

#include "app/cli/commands/testing/input_lines.hpp"
#include "app/cli/framework/command.hpp"
#include "app/station/station.hpp"

namespace lcdqa::app::cli {

/// Which questions standard input expects. A script is never asked one that it did not opt for.
struct Attendance {
    bool attended = false;         ///< It judges patterns and presses keys, even if it is no terminal.
    bool handshake = false;        ///< It is a program, whatever it looks like.
    bool loads_units = false;      ///< It is asked for each unit, so one more question surprises nobody.
    bool fixture_checked = false;  ///< The fixture was checked before this command.
    bool hold = false;             ///< A handler may not end a hold.
};

/// The options that `test` and `lot run` share.
void add_attendance_options(Command& command, Attendance& attendance);

inline constexpr const char* held_error_kind = "fixture-held";
/// What a held fixture's user must know and do.
std::string hold_message(const db::FailureRun& run);

class TerminalAttendant final : public Attendant {
public:
    TerminalAttendant(const Attendance& attendance, const Station& station, InputLines& input);

    std::optional<bool> pattern_is_right(const modules::Pattern& pattern) override;
    bool ask_for_key(int key) override;
    std::optional<bool> fixture_is_checked(const db::FailureRun& run) override;

private:
    std::optional<bool> yes_or_no(const std::string& question);

    Attendance attendance_;
    bool has_handler_;
    bool person_at_bench_;
    InputLines& input_;
};

}  // namespace lcdqa::app::cli
