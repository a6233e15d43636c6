#pragma once

#include "app/gui/base/controls.hpp"
#include "app/gui/widgets/drawn_view.hpp"
#include "db/results/results.hpp"
#include "reports/charts/charts.hpp"

namespace lcdqa::app::gui {

/// In the screen's type size and the user's language.
reports::ChartStyle chart_style(const QString& x_title = {}, const QString& y_title = {});

class ChartView : public DrawnView {
public:
    ChartView(Context& context, const char* name);
    void show_chart(const reports::Drawing& drawing);
};

/// Which results a chart is about. Real and simulated ones are never mixed.
class ResultChooser : public QWidget {
public:
    ResultChooser(Context& context, const Action& changed);
    db::ResultFilter filter() const;

private:
    QComboBox* module_;
    QComboBox* period_;
    QComboBox* source_;
    QLineEdit* lot_;
};

}  // namespace lcdqa::app::gui
