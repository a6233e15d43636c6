#pragma once

#include <QString>
#include <string_view>

#include "app/gui/base/worker.hpp"
#include "app/station/lots/admission.hpp"

// What went wrong and what to do about it, in the user's language.
namespace lcdqa::app::gui {

QString fault_title(common::FaultKind kind);
QString fault_remedy(common::FaultKind kind);
QString refusal_text(Refusal refusal);
QString problem_text(const Problem& problem);
/// Of a fault that the virtual bench can play.
QString virtual_fault_title(std::string_view name);

}  // namespace lcdqa::app::gui
