#pragma once

#include "app/cli/framework/command.hpp"
#include "db/results/results.hpp"

namespace lcdqa::app::cli {

/// The options that choose among stored results.
struct ResultSelection {
    db::ResultFilter filter;
    bool simulated = false;
    bool real = false;

    /// With the module spelt as it is stored. Throws InputError for options that exclude everything.
    db::ResultFilter resolved(db::Database& database) const;
    bool any_given() const;
};

void add_selection_options(Command& command, ResultSelection& selection);

}  // namespace lcdqa::app::cli
