#include "hal/instruments/scpi_link.hpp"

#include <utility>
#include <vector>

#include "common/message/say.hpp"
#include "common/text/text.hpp"

namespace lcdqa::hal {
namespace {

constexpr std::size_t longest_scpi_reply = 4096;
constexpr int deepest_error_queue = 40;

}  // namespace

ScpiLink::ScpiLink(const ScpiSettings& settings, common::Message device)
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
            fail(received_.empty() ? say<"did not answer {}", "未回应 {}">(query)
                                   : say<"did not answer {} (it sent \"{}\")", "未回应 {}（它发送了“{}”）">(
                                         query, printable_reply(received_)),
                 say<"check its cable and power, and its baud rate and flow control in the fixture file",
                     "请检查其线缆、电源，以及治具文件中的波特率和流控设置">());
        }
        const common::Duration left = deadline - clock_.now();
        // Without this, an instrument that never stops talking would never run out of time.
        if (left < -settings_.serial.timeout) {
            fail(say<"keeps talking, but does not answer {}", "持续发送数据，但未回应 {}">(query),
                 say<"turn its talk-only mode off", "请关闭其只讲（talk-only）模式">());
        }
        last_look = left <= common::Duration{};
        received_ += line_.read(left);
    }
}

ScpiNumber ScpiLink::ask_number(std::string_view query) {
    const std::string reply = ask(query);
    const std::optional<ScpiNumber> number = parse_scpi_number(reply);
    if (!number) {
        fail(say<"answered {} with \"{}\", which is not a number", "对 {} 的回应是“{}”，不是数字">(
                 query, printable_reply(reply)),
             say<"check that it speaks SCPI, with its echo off", "请确认它支持 SCPI，且已关闭回显">());
    }
    return *number;
}

void ScpiLink::require_no_error(std::string_view about) {
    std::vector<std::string> errors;
    for (int entry = 0; settings_.error_queue && entry < deepest_error_queue; ++entry) {
        const std::string reply = ask("SYST:ERR?");
        const std::optional<int> code = parse_scpi_error(reply);
        if (!code) {
            fail(say<"answered SYST:ERR? with \"{}\"", "对 SYST:ERR? 的回应是“{}”">(printable_reply(reply)),
                 say<"if it has no error queue, set error_queue = false in the fixture file",
                     "若它没有错误队列，请在治具文件中设置 error_queue = false">());
        }
        if (*code == 0) {
            break;
        }
        if (errors.size() < 3) {
            errors.push_back(printable_reply(reply));
        }
    }
    if (!errors.empty()) {
        fail(say<"reported {} after {}", "在 {1} 之后报告了 {0}">(common::join(errors, "; "), about),
             say<"look the error up in its manual, and check its table in the fixture file",
                 "请在其手册中查阅该错误，并检查治具文件中的对应设置">());
    }
}

void ScpiLink::fail(const common::Message& cause, const common::Message& remedy) {
    in_step_ = false;
    line_.fail(cause, remedy);
}

}  // namespace lcdqa::hal
