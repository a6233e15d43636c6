#pragma once

#include <array>

#include "app/gui/widgets/tile.hpp"
#include "db/lots/lot_summary.hpp"

namespace lcdqa::app::gui {

/// Where a lot stands: its status, its sample, each class against Ac and Re, and its yield.
class LotTiles : public QWidget {
public:
    LotTiles();
    void set(const db::LotSummary& summary);

private:
    Tile* lot_;
    Tile* sample_;
    std::array<Tile*, 2> classes_;
    Tile* yield_;
};

}  // namespace lcdqa::app::gui
