#include <QPointer>
#include <algorithm>

#include "app/gui/base/pictures.hpp"
#include "app/gui/engineering/engineering.hpp"
#include "app/gui/engineering/module_screen.hpp"
#include "app/gui/widgets/drawn_view.hpp"
#include "app/gui/widgets/progress_views.hpp"
#include "app/gui/widgets/tile.hpp"
#include "app/gui/words/fault_words.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::app::gui {
namespace {

// In pixels, as inspection::measure_blur() gives them.
constexpr double sharp_blur = 1;
constexpr double useless_blur = 3;

/// Holds a pattern on the unit, for setting the lens and the light or for probing by hand.
class LiveScreen : public ModuleScreen {
public:
    explicit LiveScreen(Context& context) : ModuleScreen(context) {
        const auto follow = [this] { holds_ > 0 ? hold() : show_expected(); };
        on_choice(patterns_, [this, follow] {
            text_->clear();
            follow();
        });
        on_enter(text_, [this] { hold(); });
        stop_->setEnabled(false);
        fill(this,
             column({tool_row({module_field(),
                               boxed(field(Text::tr("Pattern"), untranslated(patterns_)), 190),
                               {boxed(field(Text::tr("Or text, with | between lines"), text_)), 1},
                               show_,
                               stop_}),
                     {row({{column({{card(Text::tr("Camera"), camera_), 3},
                                    {card(Text::tr("The middle, pixel for pixel"), middle_), 2}}),
                            1},
                           boxed(column({{card(Text::tr("Expected"), expected_), 1},
                                         {card(Text::tr("Readings"), readings_), 1}}),
                                 470)}),
                      1},
                     row({focus_, exposure_, clipped_})}),
             screen_margin);
    }

private:
    void module_chosen() override {
        left();
        module_.reset();
        context_.chores.run(
            latest(this), [name = module_name()] { return modules::load_module(name); },
            [this](modules::Module module) {
                module_ = std::make_shared<const modules::Module>(std::move(module));
                std::vector<std::string> names;
                for (const modules::Pattern& pattern : modules::named_patterns(*module_)) {
                    names.push_back(pattern.name);
                }
                const bool first_time = patterns_->count() == 0;
                set_options(patterns_, options_from(names));
                if (first_time) {
                    choose(patterns_, "checker");
                }
                text_->clear();
                text_->setEnabled(module_->geometry.layout == modules::Layout::character);
                show_expected();
            },
            context_.complain);
    }

    void left() override {
        if (holds_ > 0) {
            context_.stop();
        }
    }

    /// Empty, with the user told, for text that the module cannot show.
    std::optional<modules::Pattern> pattern() const {
        try {
            return !module_                  ? std::nullopt
                   : text_->text().isEmpty() ? std::optional(modules::named_pattern(*module_, value_of(patterns_)))
                                             : modules::text_pattern(*module_, utf8(text_->text()));
        } catch (const common::InputError& error) {
            context_.complain({std::nullopt, error.message()});
            return std::nullopt;
        }
    }

    void show_expected() {
        if (const auto shown = pattern()) {
            expected_->show_made([shown, module = module_](QSize room) { return picture_of(*shown, *module, room); });
        }
    }

    void hold() {
        const std::optional<modules::Pattern> shown = pattern();
        if (!shown || (holds_ == 0 && !context_.bench_is_free())) {
            return;
        }
        left();
        show_expected();
        const auto job = [shown, unit = virtual_unit(), screen = QPointer(this),
                          &bench = context_.bench](const BenchTurn& turn) {
            hold_pattern(turn.station.rig(), *shown, {.virtual_unit = unit, .stop = turn.stop},
                         [&](const LiveView& view) {
                             bench.post([screen, view] {
                                 if (screen) {
                                     screen->show_view(view);
                                 }
                             });
                             return true;
                         });
        };
        ++holds_;
        stop_->setEnabled(true);
        context_.record("pattern-shown", module_name(), shown->name);
        context_.at_bench(
            this, module_name(), job, [this] { hold_ended(); },
            [this](const Problem& problem) {
                hold_ended();
                context_.complain(problem);
            });
    }

    void hold_ended() {
        if (--holds_ == 0) {
            stop_->setEnabled(false);
            least_blur_.reset();
            show_view({});
        }
    }

    void show_view(const LiveView& view) {
        readings_->set(view.readings);
        if (view.image.empty()) {
            camera_->show_made({});
            middle_->show_made({});
            for (Tile* tile : {focus_, exposure_, clipped_}) {
                tile->set(dash);
            }
            return;
        }
        camera_->show_frame(view.image);
        middle_->show_made([image = view.image](QSize room) { return middle_of(image, room); });
        show_focus(view.blur_px);
        exposure_->set(percent(view.exposure.bright),
                       view.advice ? fault_title(view.advice->kind) : Text::tr("Well exposed"),
                       view.advice ? Tone::bad : Tone::good, view.exposure.bright);
        clipped_->set(percent(view.exposure.saturated), Text::tr("Set the exposure on the brightest pattern"));
    }

    void show_focus(std::optional<double> blur) {
        if (!blur) {
            focus_->set(dash, Text::tr("There is no edge to focus on"));
            return;
        }
        least_blur_ = std::min(*blur, least_blur_.value_or(*blur));
        const auto [verdict, tone] = *blur <= sharp_blur    ? std::pair(Text::tr("Sharp"), Tone::good)
                                     : *blur < useless_blur ? std::pair(Text::tr("Soft"), Tone::doubt)
                                                            : std::pair(Text::tr("Out of focus"), Tone::bad);
        focus_->set(verdict,
                    Text::tr("Blur %1 pixels; the least so far is %2").arg(fixed(*blur, 2), fixed(*least_blur_, 2)),
                    tone, sharp_blur / (sharp_blur + *blur));
    }

    QComboBox* patterns_ = choice("pattern");
    QLineEdit* text_ = entry("pattern-text");
    QPushButton* show_ =
        with_key(button("show-pattern", Text::tr("Show it"), [this] { hold(); }, Tone::busy), Qt::Key_F6);
    QPushButton* stop_ = button("power-off", Text::tr("Esc  Stop"), [this] { left(); }, Tone::bad);
    DrawnView* camera_ =
        new DrawnView(context_, "live-camera", Text::tr("Seat a unit and press F6. It stays powered until you stop."));
    DrawnView* middle_ = new DrawnView(context_, "live-middle");
    DrawnView* expected_ = new DrawnView(context_, "live-expected");
    ReadingBars* readings_ = new ReadingBars;
    Tile* focus_ = new Tile("focus", Text::tr("Focus"));
    Tile* exposure_ = new Tile("exposure", Text::tr("Brightest level"));
    Tile* clipped_ = new Tile("clipped", Text::tr("Saturated pixels"));
    std::shared_ptr<const modules::Module> module_;
    std::optional<double> least_blur_;
    int holds_ = 0;  ///< Two while one pattern gives way to the next.
};

}  // namespace

QWidget* make_live_screen(Context& context) {
    return new LiveScreen(context);
}

}  // namespace lcdqa::app::gui
