#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/names.hpp"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace lcdqa::app::cli {

enum class Exit { done = 0, failed = 1, bad_input = 2, station_fault = 3, undecided = 4 };

/// The options that many commands share.
struct Context {
    bool json = false;
    std::filesystem::path database;
    std::string operator_name;
};

struct CommandOutline;

class Option {
public:
    explicit Option(CLI::Option* option) : option_(option) {}
    Option required();
    /// What help calls the value: FILE, NAME, N.
    Option value(const std::string& name);

private:
    CLI::Option* option_;
};

/// One command or group of commands. It keeps CLI11, which is slow to compile, in one source file.
/// A name without dashes is a positional argument. Targets must outlive the parse: keep them in a shared_ptr that
/// the action holds.
class Command {
public:
    struct Shared;
    Command(CLI::App* app, Shared* shared) : app_(app), shared_(shared) {}

    Command subcommand(const std::string& name, const std::string& summary, const std::string& example);

    Option option(const std::string& name, std::string& target, const std::string& help);
    Option option(const std::string& name, std::filesystem::path& target, const std::string& help);
    Option option(const std::string& name, std::vector<std::string>& target, const std::string& help);
    Option option(const std::string& name, int& target, const std::string& help);
    Option option(const std::string& name, double& target, const std::string& help);
    Option option(const std::string& name, std::optional<int>& target, const std::string& help);
    Option option(const std::string& name, std::optional<double>& target, const std::string& help);
    Option option(const std::string& name, std::optional<std::uint32_t>& target, const std::string& help);
    /// Hands the text to `take`, which may throw InputError.
    Option parsed(const std::string& name, std::function<void(const std::string&)> take, const std::string& help);
    void flag(const std::string& name, bool& target, const std::string& help);

    template <typename E>
    Option choice(const std::string& name, E& target, const std::string& help) {
        const auto take = [&target, name](const std::string& text) { target = common::parse_named<E>(text, name); };
        return parsed(name, take, help + " (" + common::all_names<E>() + ")").value("NAME");
    }

    void answers_json();   ///< Adds --json.
    void uses_database();  ///< Adds --db and --operator.

    CommandOutline outline() const;  ///< For the man pages and the shell's completion.

    /// An InputError from `action` exits with 2 and a StationFault with 3, each with its message.
    void run(std::function<Exit(const Context&)> action);

private:
    CLI::App* app_;
    Shared* shared_;
};

/// The order of commands in --help.
enum class Section { testing, lots, reports, engineering, records };

/// Defined once at namespace scope in a command's file, it adds that command to the program.
class Registration {
public:
    Registration(Section section, void (*add)(Command root)) noexcept;
};

Exit run_program(int argc, char** argv);

}  // namespace lcdqa::app::cli
