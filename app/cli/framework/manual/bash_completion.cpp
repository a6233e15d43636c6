#include "app/cli/framework/manual/bash_completion.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "common/text/text.hpp"

namespace lcdqa::app::cli {
namespace {

// Where nothing matches, "-o default" has the shell offer file names.
constexpr std::string_view completion_logic = R"bash(
_lcdqa() {
    local current=$2 previous=$3 command=lcdqa word offered
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ ${_lcdqa_commands[$command $word]+known} ]] && command+=" $word"
    done
    if [[ ${_lcdqa_values[$command $previous]+known} ]]; then
        offered=${_lcdqa_values[$command $previous]}
        [[ $offered == @* ]] && offered=$("$1" manual names "${offered#@}" 2>/dev/null)
    elif [[ $current == -* ]]; then
        offered=${_lcdqa_options[$command]}
    else
        offered=${_lcdqa_commands[$command]}
    fi
    COMPREPLY=()
    local -a words
    read -r -d '' -a words <<<"$offered"
    for word in "${words[@]}"; do
        [[ $word == "$current"* ]] && COMPREPLY+=("$word")
    done
    return 0
}
complete -o default -F _lcdqa lcdqa
)bash";

struct CompletionTables {
    std::string commands;
    std::string options;
    std::string values;
};

/// Command::choice ends its help with "(a, b, c)". A word after @ is a folder of data files.
std::string completion_values(const OptionOutline& option) {
    if (option.name == "--module" || option.name == "--bench") {
        return option.name == "--module" ? "@modules" : "@fixtures";
    }
    const std::size_t open = option.help.rfind('(');
    if (option.value != "NAME" || open == std::string::npos || !option.help.ends_with(')')) {
        return "";
    }
    std::string list = option.help.substr(open + 1, option.help.size() - open - 2);
    const bool single_words = std::ranges::count(list, ' ') == std::ranges::count(list, ',');
    std::erase(list, ',');
    return single_words && list.find('\'') == std::string::npos ? list : "";
}

void add_completions(const CommandOutline& command, CompletionTables& tables) {
    std::vector<std::string> options{"--help"};
    for (const OptionOutline& option : command.options) {
        if (option.positional()) {
            continue;
        }
        options.push_back(option.name);
        if (!option.value.empty()) {
            tables.values += fmt::format("    ['{} {}']='{}'\n", command.words, option.name, completion_values(option));
        }
    }
    std::vector<std::string> names(command.commands.size());
    std::ranges::transform(command.commands, names.begin(), &CommandOutline::name);
    tables.commands += fmt::format("    ['{}']='{}'\n", command.words, common::join(names, " "));
    tables.options += fmt::format("    ['{}']='{}'\n", command.words, common::join(options, " "));
    for (const CommandOutline& below : command.commands) {
        add_completions(below, tables);
    }
}

}  // namespace

std::string bash_completion(const CommandOutline& program) {
    CompletionTables tables;
    add_completions(program, tables);
    return fmt::format(
        "# Bash completion for lcdqa, written by \"lcdqa manual bash\".\n"
        "declare -gA _lcdqa_commands=(\n{})\ndeclare -gA _lcdqa_options=(\n{})\ndeclare -gA _lcdqa_values=(\n{})\n{}",
        tables.commands, tables.options, tables.values, completion_logic);
}

}  // namespace lcdqa::app::cli
