#include "hal/instruments/scpi_link.hpp"

#include <fmt/core.h>

#include <utility>
#include <vector>

#include "common/text/text.hpp"

namespace lcdqa::hal {
namespace {

constexpr std::size_t longest_scpi_reply = 4096;
constexpr int deepest_error_queue = 40;
constexpr const char* check_scpi_line =
    "check its cable and power, and its baud rate and flow control in the fixture file";

}  // namespace

ScpiLink::ScpiLink(const ScpiSettings& settings, std::string device)
    : settings_(settings), line_(settings.serial, std::move(device)) {
    send("");  // Ends any half command that an earlier program left.
    if (!settings_.remote.empty()) {
        send(settings_.remote);
    }
    get_in_step();
}

void ScpiLink::get_in_step() {
    received_ += line_.read({});
    if (in_step_ && common::trimmed(received_).empty()) {
        return;
    }
    // Replies come in order, so whatever is late comes before this one.
    in_step_ = false;
    received_.clear();
    send("*CLS");
    send("*IDN?");
    const common::Duration until = deadline();
    std::string reply;
    do {
        reply = next_line("*IDN?", until);
    } while (identity_.empty() ? !is_scpi_identity(reply) : reply != identity_);
    identity_ = reply;
    in_step_ = true;
}

void ScpiLink::send(std::string_view command) {
    line_.write(std::string(command) + '\n');
}

std::string ScpiLink::ask(std::string_view query) {
    in_step_ = false;
    send(query);
    const common::Duration until = deadline();
    std::string reply;
    // An attempt to get in step may itself have been answered late.
    do {
        reply = next_line(query, until);
    } while (reply == identity_);
    in_step_ = true;
    return reply;
}

std::string ScpiLink::next_line(std::string_view query, common::Duration deadline) {
    for (bool last_look = false;;) {
        for (auto end = received_.find_first_of("\r\n"); end != std::string::npos;
             end = received_.find_first_of("\r\n")) {
            std::string line(common::trimmed(std::string_view(received_).substr(0, end)));
            received_.erase(0, end + 1);
            if (!line.empty()) {
                return line;
            }
        }
        if (last_look || received_.size() > longest_scpi_reply) {
            const std::string heard = received_.empty() ? "" : " (it sent \"" + printable_reply(received_) + "\")";
            fail(fmt::format("did not answer {}{}", query, heard), check_scpi_line);
        }
        const common::Duration left = deadline - clock_.now();
        // Without this, an instrument that never stops talking would never run out of time.
        if (left < -settings_.serial.timeout) {
            fail(fmt::format("keeps talking, but does not answer {}", query), "turn its talk-only mode off");
        }
        last_look = left <= common::Duration{};
        received_ += line_.read(left);
    }
}

ScpiNumber ScpiLink::ask_number(std::string_view query) {
    const std::string reply = ask(query);
    const std::optional<ScpiNumber> number = parse_scpi_number(reply);
    if (!number) {
        fail(fmt::format("answered {} with \"{}\", which is not a number", query, printable_reply(reply)),
             "check that it speaks SCPI, with its echo off");
    }
    return *number;
}

void ScpiLink::require_no_error(std::string_view about) {
    std::vector<std::string> errors;
    for (int entry = 0; settings_.error_queue && entry < deepest_error_queue; ++entry) {
        const std::string reply = ask("SYST:ERR?");
        const std::optional<int> code = parse_scpi_error(reply);
        if (!code) {
            fail(fmt::format("answered SYST:ERR? with \"{}\"", printable_reply(reply)),
                 "if it has no error queue, set error_queue = false in the fixture file");
        }
        if (*code == 0) {
            break;
        }
        if (errors.size() < 3) {
            errors.push_back(printable_reply(reply));
        }
    }
    if (!errors.empty()) {
        fail(fmt::format("reported {} after {}", common::join(errors, "; "), about),
             "look the error up in its manual, and check its table in the fixture file");
    }
}

void ScpiLink::fail(const std::string& cause, const std::string& remedy) {
    in_step_ = false;
    line_.fail(cause, remedy);
}

}  // namespace lcdqa::hal
