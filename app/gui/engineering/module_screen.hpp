#pragma once

#include "app/gui/widgets/screen.hpp"
#include "app/station/engineering/engineering.hpp"

namespace lcdqa::app::gui {

/// A screen about one type of module. The choice carries over from one such screen to the next.
class ModuleScreen : public Screen {
public:
    explicit ModuleScreen(Context& context);

protected:
    /// On entry, and whenever another module is chosen.
    virtual void module_chosen() = 0;
    void entered() override;

    /// For the subclass to place.
    QWidget* module_field() const { return field_; }
    std::string module_name() const { return value_of(choice_); }
    /// With the fault that the banner has chosen, where that is one of this module's.
    VirtualUnit virtual_unit() const;

private:
    QComboBox* choice_;
    QWidget* field_;
};

/// A row whose parts stand on one line, so that buttons sit level with the controls of captioned fields.
QLayout* tool_row(std::initializer_list<Part> parts);

}  // namespace lcdqa::app::gui
