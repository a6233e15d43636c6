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
    bool wipe = false;             ///< It wipes units when asked.
    bool no_wipe = false;
    bool hold = false;  ///< A handler may not end a hold.
};

/// The options that `test` and `lot run` share.
void add_attendance_options(Command& command, Attendance& attendance);

inline constexpr const char* held_error_kind = "fixture-held";
/// What a held fixture's user must know and do.
std::string hold_message(const db::FailureRun& run);

/// Says on standard error how an offer to wipe ended, if there was one.
void note_wipe(const inspection::UnitResult& result);

class TerminalAttendant final : public Attendant {
public:
    /// Prints the fields of one line of the handshake.
    using Say = std::function<void(std::vector<std::string>)>;

    TerminalAttendant(const Attendance& attendance, const Station& station, InputLines& input, Say handshake = {});

    std::optional<bool> pattern_is_right(const modules::Pattern& pattern) override;
    bool ask_for_key(int key) override;
    bool offers_wiping() const override;
    bool wipe(const WipeOffer& offer) override;
    std::optional<bool> fixture_is_checked(const db::FailureRun& run) override;

private:
    std::optional<bool> yes_or_no(const std::string& question, std::optional<std::chrono::seconds> patience = {});
    bool await_wipe(const WipeOffer& offer);

    Attendance attendance_;
    bool has_handler_;
    bool person_at_bench_;
    InputLines& input_;
    Say handshake_;
};

}  // namespace lcdqa::app::cli
