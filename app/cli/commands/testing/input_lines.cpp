#include "app/cli/commands/testing/input_lines.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "app/cli/framework/output.hpp"
#include "app/cli/framework/terminal.hpp"
#include "common/text/text.hpp"
#include "hal/instruments/barcode.hpp"

namespace lcdqa::app::cli {

std::optional<std::string> InputLines::ask(const std::string& question, std::optional<std::chrono::seconds> patience) {
    overwrite_line("");
    std::fputs((question + " ").c_str(), stderr);
    const bool answered =
        !patience || !received_.empty() || wait_for_input(std::chrono::steady_clock::now() + *patience);
    const std::optional<std::string> line = answered ? next() : std::nullopt;
    if (!line) {
        print_note("");
        return std::nullopt;
    }
    return std::string(common::trimmed(*line));
}

/// A line may end in CR, LF or both: a scanner sends only CR, and must not have to wait for an LF.
std::optional<std::string> InputLines::next() {
    while (!closed_) {
        if (!received_.empty() && std::exchange(after_return_, false) && received_.starts_with('\n')) {
            received_.erase(0, 1);
        }
        if (const std::size_t end = received_.find_first_of("\r\n"); end != std::string::npos) {
            std::string line = received_.substr(0, end);
            after_return_ = received_[end] == '\r';
            received_.erase(0, end + 1);
            return line;
        }
        // What is kept of an overlong line is still too long, and is refused as that.
        received_.resize(std::min(received_.size(), hal::longest_barcode + 1));
        if (!read_more()) {
            return received_.empty() || stop_.stop_requested() ? std::nullopt
                                                               : std::optional(std::exchange(received_, {}));
        }
    }
    return std::nullopt;
}

bool InputLines::wait_for_input(Deadline deadline) {
    while (!stop_.stop_requested() && std::chrono::steady_clock::now() < deadline) {
        pollfd input{.fd = STDIN_FILENO, .events = POLLIN, .revents = 0};
        if (poll(&input, 1, static_cast<int>(stop_check_interval.count())) > 0) {
            return true;
        }
    }
    return false;
}

bool InputLines::read_more() {
    while (wait_for_input()) {
        std::array<char, hal::longest_barcode> bytes{};
        const ssize_t count = read(STDIN_FILENO, bytes.data(), bytes.size());
        if (count > 0) {
            received_.append(bytes.data(), static_cast<std::size_t>(count));
            return true;
        }
        if (count == 0 || (errno != EINTR && errno != EAGAIN)) {
            return false;
        }
    }
    return false;
}

}  // namespace lcdqa::app::cli
