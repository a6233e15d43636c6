#include "app/cli/framework/manual/man_pages.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "common/text/text.hpp"
#include "common/version.hpp"

namespace lcdqa::app::cli {
namespace {

/// Keeps hyphens and quotes as they are typed, and a line from being taken for a request.
std::string roff(std::string_view text) {
    std::string escaped;
    for (const char letter : text) {
        switch (letter) {
            case '\\': escaped += "\\e"; break;
            case '-': escaped += "\\-"; break;
            case '\'': escaped += "\\(aq"; break;
            case '~': escaped += "\\(ti"; break;
            case '.': escaped += escaped.empty() || escaped.ends_with('\n') ? "\\&." : "."; break;
            default: escaped += letter;
        }
    }
    return escaped;
}

std::string man_name(const CommandOutline& command) {
    std::string name = command.words;
    std::ranges::replace(name, ' ', '-');
    return name;
}

std::string man_option(const OptionOutline& option) {
    const std::string dots = option.repeats ? "..." : "";
    if (option.positional()) {
        return fmt::format("\\fI{}\\fR{}", roff(option.name), dots);
    }
    return fmt::format("\\fB{}\\fR{}{}", roff(option.name),
                       option.value.empty() ? "" : fmt::format("\\ \\fI{}\\fR", roff(option.value)), dots);
}

std::string man_synopsis(const CommandOutline& command) {
    std::string text;
    if (command.commands.empty() || !command.options.empty()) {
        text = fmt::format(".TP\n\\fB{}\\fR", roff(command.words));
        for (const OptionOutline& option : command.options) {
            text += option.required ? " " + man_option(option) : " [" + man_option(option) + "]";
        }
        text += "\n";
    }
    for (const CommandOutline& below : command.commands) {
        text += man_synopsis(below);
    }
    return text;
}

/// Lines that the help indents are examples, and keep their shape.
std::string man_footer(const CommandOutline& command) {
    std::string text = ".PP\n";
    for (const std::string& line : common::split(command.footer, '\n')) {
        if (line.starts_with(' ')) {
            text += fmt::format(".RS\n{}\n.RE\n", roff(common::trimmed(line)));
        } else {
            text += line.empty() ? ".PP\n" : roff(line) + "\n";
        }
    }
    return text;
}

std::string man_description(const CommandOutline& command) {
    std::string text = roff(command.summary) + (command.summary.ends_with('.') ? "\n" : ".\n");
    for (const OptionOutline& option : command.options) {
        text += fmt::format(".TP\n{}\n{}\n", man_option(option), roff(option.help));
    }
    return text + man_footer(command);
}

std::string man_commands_below(const CommandOutline& command) {
    std::string text;
    for (const CommandOutline& below : command.commands) {
        text += fmt::format(".SS {}\n{}{}", roff(below.words), man_description(below), man_commands_below(below));
    }
    return text;
}

std::string man_heading(const CommandOutline& command) {
    return fmt::format(".TH {0} 1 \"\" \"lcdqa {1}\" \"lcdqa manual\"\n.nh\n.ad l\n.SH NAME\n{0} \\- {2}\n",
                       roff(man_name(command)), roff(common::software_version()), roff(command.summary));
}

std::string man_front_page(const CommandOutline& program) {
    std::string text = man_heading(program) +
                       ".SH SYNOPSIS\n\\fBlcdqa\\fR \\fICOMMAND\\fR [\\fIOPTION\\fR...]\n.SH DESCRIPTION\n" +
                       man_description(program) + ".SH COMMANDS\n";
    std::string group;
    for (const CommandOutline& command : program.commands) {
        if (command.group != group) {
            group = command.group;
            text += fmt::format(".SS {}\n", roff(group));
        }
        text += fmt::format(".TP\n.BR {} (1)\n{}\n", roff(man_name(command)), roff(command.summary));
    }
    return text +
           ".SH SEE ALSO\n.BR lcdqa\\-station (1),\nand the manual in share/doc/lcdqa under the install prefix.\n";
}

}  // namespace

std::vector<ManPage> man_pages(const CommandOutline& program) {
    std::vector<ManPage> pages{{man_name(program) + ".1", man_front_page(program)}};
    for (const CommandOutline& command : program.commands) {
        pages.push_back(
            {man_name(command) + ".1",
             fmt::format("{}.SH SYNOPSIS\n{}.SH DESCRIPTION\n{}{}.SH SEE ALSO\n.BR lcdqa (1)\n", man_heading(command),
                         man_synopsis(command), man_description(command), man_commands_below(command))});
    }
    return pages;
}

}  // namespace lcdqa::app::cli
