#include <algorithm>

#include "app/gui/quality/charts.hpp"
#include "app/gui/quality/quality.hpp"
#include "app/gui/widgets/tile.hpp"
#include "app/gui/words/words.hpp"
#include "inspection/catalogue/measurements.hpp"
#include "inspection/statistics/process_study.hpp"

namespace lcdqa::app::gui {
namespace {

constexpr int most_values_studied = 5000;

struct Studied {
    std::vector<std::string> names;
    std::string name;
    std::optional<inspection::ProcessStudy> study;  ///< Empty with too few values.
};

/// Serials differ at their ends, and an axis has little room.
std::string serial_ending(const std::string& serial) {
    constexpr qsizetype kept = 8;
    return qt(serial).size() > kept + 1 ? utf8("…" + qt(serial).last(kept)) : serial;
}

Studied study_newest(db::Database& database, const db::ResultFilter& filter, const std::string& wanted, int subgroup) {
    Studied studied{db::measurement_names(database, filter)};
    if (studied.names.empty()) {
        return studied;
    }
    studied.name = std::ranges::find(studied.names, wanted) != studied.names.end() ? wanted : studied.names.front();
    const db::Series stored = db::measurement_series(database, filter, studied.name, most_values_studied);
    inspection::ProcessSeries series{.name = studied.name, .unit = stored.unit, .limits = {stored.min, stored.max}};
    for (const db::SeriesPoint& point : stored.points) {
        series.values.push_back({.label = serial_ending(point.serial), .value = point.value, .station = point.station});
    }
    try {
        studied.study = inspection::study_process(series, {.subgroup_size = static_cast<std::size_t>(subgroup)});
    } catch (const common::InputError&) {
        studied.study.reset();
    }
    return studied;
}

void show_index(Tile* tile, const inspection::CapabilityIndices& indices, const char* potential_name) {
    constexpr double capable = 1.33;
    const std::optional<double> index = indices.actual;
    tile->set(index ? fixed(*index, 2) : dash,
              indices.potential ? QString(potential_name) + ' ' + fixed(*indices.potential, 2) : QString(),
              !index || *index >= capable ? Tone::plain
              : *index >= 1               ? Tone::doubt
                                          : Tone::bad);
}

class ProcessScreen : public Screen {
public:
    explicit ProcessScreen(Context& context) : Screen(context) {
        on_choice(measurement_, [this] { entered(); });
        on_choice(subgroup_, [this] { entered(); });
        fill(this,
             column({row({{field(Text::tr("Measurement"), measurement_), 5},
                          {field(Text::tr("Chart"), subgroup_), 4},
                          {chooser_, 15}}),
                     row({mean_, within_, overall_, signals_, drift_}),
                     {card(Text::tr("Values, with control limits"), location_), 6},
                     {row({{card(Text::tr("Ranges"), spread_), 3}, {card(Text::tr("Histogram"), histogram_), 2}}), 5}}),
             screen_margin);
    }

private:
    void entered() override {
        const std::string wanted =
            measurement_->count() == 0 ? inspection::measured::supply_current.id() : value_of(measurement_);
        const auto fetch = [filter = chooser_->filter(), wanted, subgroup = qt(value_of(subgroup_)).toInt()](
                               db::Database& database) { return study_newest(database, filter, wanted, subgroup); };
        context_.studies.run(latest(this), fetch, [this](const Studied& studied) {
            std::vector<Option> options;
            options.reserve(studied.names.size());
            for (const std::string& name : studied.names) {
                options.push_back({measurement_title(name), name});
            }
            set_options(measurement_, options);
            choose(measurement_, studied.name);
            studied.study ? show_study(*studied.study) : show_nothing();
        });
    }

    void show_nothing() {
        for (ChartView* chart : {location_, spread_, histogram_}) {
            chart->show_made({});
            chart->set_empty_text(Text::tr("Too few values for a chart"));
        }
        for (Tile* tile : {mean_, within_, overall_, signals_, drift_}) {
            tile->set(dash);
        }
    }

    void show_study(const inspection::ProcessStudy& study) {
        const QString unit = qt(study.unit);
        location_->show_chart(reports::control_chart(study.charts.location, chart_style({}, unit)));
        spread_->show_chart(reports::control_chart(study.charts.spread, chart_style({}, unit)));
        histogram_->show_chart(reports::histogram_chart(study.histogram, study.limits, chart_style(unit)));
        mean_->set(figure(study.baseline.mean) + ' ' + unit,
                   QString("σ %1 · n %2").arg(figure(study.baseline.deviation)).arg(study.baseline.count));
        show_index(within_, study.within, "Cp");
        show_index(overall_, study.overall, "Pp");
        const auto alarms = std::ranges::count_if(study.charts.location.points,
                                                  [](const auto& point) { return !point.broken_rules.empty(); });
        signals_->set(QString::number(alarms), Text::tr("%1 outside the limits").arg(study.outside),
                      alarms > 0 ? Tone::doubt : Tone::plain);
        if (!study.drift) {
            drift_->set(dash, Text::tr("Needs %1 values").arg(inspection::fewest_values_for_drift));
        } else if (!study.drift->drifting) {
            drift_->set(Text::tr("Steady"));
        } else {
            const auto left_to_go = study.drift->units_to_limit;
            drift_->set(
                Text::tr("Drifting"),
                left_to_go ? Text::tr("%1 units to a limit").arg(*left_to_go) : figure(study.drift->shift) + ' ' + unit,
                Tone::doubt);
        }
    }

    QComboBox* measurement_ = choice("measurement");
    QComboBox* subgroup_ = choice(
        "subgroup", {{Text::tr("Individuals"), "0"}, {Text::tr("Means of 5"), "5"}, {Text::tr("Means of 10"), "10"}});
    ResultChooser* chooser_ = new ResultChooser(context_, [this] { entered(); });
    Tile* mean_ = new Tile("mean", Text::tr("Mean"));
    Tile* within_ = new Tile("cpk", "Cpk");
    Tile* overall_ = new Tile("ppk", "Ppk");
    Tile* signals_ = new Tile("signals", Text::tr("Points that break a rule"));
    Tile* drift_ = new Tile("drift", Text::tr("Drift"));
    ChartView* location_ = new ChartView(context_, "location-chart");
    ChartView* spread_ = new ChartView(context_, "spread-chart");
    ChartView* histogram_ = new ChartView(context_, "histogram");
};

}  // namespace

QWidget* make_process_screen(Context& context) {
    return new ProcessScreen(context);
}

}  // namespace lcdqa::app::gui
