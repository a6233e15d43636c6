#pragma once

#include "app/gui/line/line.hpp"
#include "app/gui/line/verdict_panel.hpp"
#include "app/gui/widgets/drawn_view.hpp"
#include "app/gui/widgets/lot_tiles.hpp"
#include "app/gui/widgets/progress_views.hpp"
#include "app/gui/widgets/scan_field.hpp"
#include "app/gui/widgets/screen.hpp"

namespace lcdqa::app::gui {

/// Shows the Line. Nothing on it but the scan field can take the focus.
class TestScreen : public Screen {
public:
    TestScreen(Context& context, Line& line);

private:
    QLayout* make_controls();
    void entered() override;
    void show_state();
    void show_lot(const OpenLot& open);
    void show_pattern();
    void show_frame();

    Line& line_;
    QStackedWidget* stack_;
    ScanField* scan_;
    QPushButton* start_ = nullptr;
    QPushButton* wrong_ = nullptr;
    QPushButton* wiped_ = nullptr;
    QPushButton* not_dust_ = nullptr;
    QPushButton* retest_ = nullptr;
    QPushButton* stop_ = nullptr;
    QPushButton* change_lot_ = nullptr;
    QWidget* suspicion_;
    QLabel* suspicion_text_;
    VerdictPanel* verdict_;
    DrawnView* camera_;
    QWidget* camera_card_;
    QBoxLayout* stage_ = nullptr;  ///< The verdict above the pictures.
    DrawnView* expected_;
    StepList* steps_;
    ReadingBars* readings_;
    LotTiles* tiles_;
    Tile* cycle_;
};

}  // namespace lcdqa::app::gui
