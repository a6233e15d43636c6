#include "app/gui/quality/charts.hpp"
#include "app/gui/quality/quality.hpp"
#include "app/gui/words/words.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::app::gui {
namespace {

constexpr int most_marks_mapped = 2000;

class DefectsScreen : public Screen {
public:
    explicit DefectsScreen(Context& context) : Screen(context) {
        fill(this,
             column({chooser_,
                     {row({{card(Text::tr("Failed units by defect (Pareto)"), pareto_), 1},
                           {card(Text::tr("Where spots and lines lie"), map_), 1}}),
                      6},
                     {row({{card(Text::tr("First-pass yield by day"), daily_), 1},
                           {card(Text::tr("First-pass yield by lot"), by_lot_), 1}}),
                      5}}),
             screen_margin);
    }

private:
    // Each chart comes by itself, so that a slow one holds up none before it.
    void entered() override {
        const db::ResultFilter filter = chooser_->filter();
        context_.studies.run(
            latest(pareto_), [filter](db::Database& database) { return db::pareto(database, filter); },
            [this](const std::vector<db::ParetoBar>& found) {
                std::vector<reports::Bar> bars;
                bars.reserve(found.size());
                for (const db::ParetoBar& bar : found) {
                    bars.push_back({utf8(QString::asprintf("%02d  ", bar.item) + word(bar.kind)), bar.units});
                }
                pareto_->show_chart(reports::pareto_chart(bars, chart_style()));
            });
        const auto into = [](ChartView* view) {
            return [view](const reports::Drawing& drawing) { view->show_chart(drawing); };
        };
        context_.studies.run(
            latest(map_),
            [filter, style = chart_style("mm", "mm")](db::Database& database) {
                return reports::defect_map({modules::load_module(filter.module).geometry,
                                            db::mark_positions(database, filter, most_marks_mapped)},
                                           style);
            },
            into(map_));
        for (const auto& [view, query] : {std::pair(daily_, &db::daily_yield), std::pair(by_lot_, &db::yield_by_lot)}) {
            context_.studies.run(
                latest(view),
                [filter, yields = query, style = chart_style({}, "%")](db::Database& database) {
                    return reports::yield_chart(yields(database, filter), style);
                },
                into(view));
        }
    }

    ResultChooser* chooser_ = new ResultChooser(context_, [this] { entered(); });
    ChartView* pareto_ = new ChartView(context_, "pareto");
    ChartView* map_ = new ChartView(context_, "defect-map");
    ChartView* daily_ = new ChartView(context_, "daily-yield");
    ChartView* by_lot_ = new ChartView(context_, "lot-yield");
};

}  // namespace

QWidget* make_defects_screen(Context& context) {
    return new DefectsScreen(context);
}

}  // namespace lcdqa::app::gui
