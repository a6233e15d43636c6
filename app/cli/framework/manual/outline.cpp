#include "app/cli/framework/manual/outline.hpp"

#include <CLI/App.hpp>

#include "app/cli/framework/command.hpp"

namespace lcdqa::app::cli {
namespace {

CommandOutline outline_of(const CLI::App& app, const std::string& words) {
    CommandOutline outline{words, app.get_description(), app.get_group(), app.get_footer()};
    for (const CLI::Option* option : app.get_options()) {
        if (option != app.get_help_ptr()) {
            outline.options.push_back({option->get_name(),
                                       option->get_items_expected_max() == 0 ? "" : option->get_type_name(),
                                       option->get_description(), option->get_required(),
                                       option->get_multi_option_policy() == CLI::MultiOptionPolicy::TakeAll});
        }
    }
    for (const CLI::App* command : app.get_subcommands({})) {
        outline.commands.push_back(outline_of(*command, words + " " + command->get_name()));
    }
    return outline;
}

}  // namespace

CommandOutline Command::outline() const {
    return outline_of(*app_, app_->get_name());
}

}  // namespace lcdqa::app::cli
