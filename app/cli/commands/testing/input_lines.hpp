#pragma once

#include <chrono>
#include <optional>
#include <stop_token>
#include <string>

namespace lcdqa::app::cli {

inline constexpr std::chrono::milliseconds stop_check_interval{100};

/// Standard input, line by line. It reads ahead, so everything that asks during one command must share it.
class InputLines {
public:
    explicit InputLines(std::stop_token stop) : stop_(std::move(stop)) {}

    /// Empty at the end of the input, or once stopped.
    std::optional<std::string> next();
    /// Asks on standard error. The answer is trimmed. There is none if nothing is typed within `patience`.
    std::optional<std::string> ask(const std::string& question, std::optional<std::chrono::seconds> patience = {});
    /// As if the input had ended.
    void close() { closed_ = true; }

private:
    using Deadline = std::chrono::steady_clock::time_point;

    bool wait_for_input(Deadline deadline = Deadline::max());
    bool read_more();

    std::stop_token stop_;
    std::string received_;
    bool closed_ = false;
    bool after_return_ = false;
};

}  // namespace lcdqa::app::cli
