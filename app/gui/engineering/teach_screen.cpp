#include <QScrollArea>

#include "app/gui/base/pictures.hpp"
#include "app/gui/engineering/engineering.hpp"
#include "app/gui/engineering/module_screen.hpp"
#include "app/gui/widgets/image_view.hpp"
#include "app/gui/widgets/scan_field.hpp"
#include "app/gui/widgets/tile.hpp"
#include "app/gui/words/fault_words.hpp"
#include "app/station/rig.hpp"
#include "db/audit/audit.hpp"

namespace lcdqa::app::gui {
namespace {

struct Lesson {
    inspection::Teaching teaching;
    QImage map;
};

Lesson lesson_of(const modules::Module& module, inspection::Teaching teaching) {
    constexpr QSize finest(3000, 3000);
    QImage map = picture_of(inspection::reference_picture(module, teaching.reference), finest);
    return {std::move(teaching), std::move(map)};
}

std::optional<Lesson> kept_lesson(const StationSetup& setup) {
    Rig rig(setup);
    const inspection::Reference* const kept = rig.reference();
    return kept != nullptr ? std::optional(lesson_of(rig.module(), {*kept})) : std::nullopt;
}

/// The units that have been scanned since the last lesson was kept or discarded. Only the bench's thread uses it.
class GoldenUnits {
public:
    Lesson add(Rig& rig, const std::string& serial, BenchJob job) {
        if (!teacher_) {
            teacher_.emplace(module_.emplace(rig.module()));
        }
        job.virtual_unit.seed += tries_++;
        teacher_->add(photograph_golden_unit(rig, serial, job));
        return lesson_of(*module_, teacher_->finish());
    }

private:
    std::optional<modules::Module> module_;
    std::optional<inspection::Teacher> teacher_;
    std::uint32_t tries_ = 0;
};

/// Nothing that is learned is used until an engineer has seen its map and kept it.
class TeachScreen : public ModuleScreen {
public:
    explicit TeachScreen(Context& context) : ModuleScreen(context) {
        scan_->on_scan = [this](const hal::Barcode& barcode) { learn(barcode.unit_serial()); };
        scan_->on_unreadable = context_.complain;
        map_->make_zoomable();
        state_->setObjectName("teach-state");
        learned_->setObjectName("learned");
        learned_->setAlignment(Qt::AlignTop);
        auto* sentences = new QScrollArea;
        sentences->setWidget(learned_);
        sentences->setWidgetResizable(true);
        sentences->setFrameShape(QFrame::NoFrame);
        sentences->setFocusPolicy(Qt::NoFocus);
        sentences->viewport()->setAutoFillBackground(false);
        learned_->setAutoFillBackground(false);
        fill(this,
             column({tool_row({module_field(), {scan_, 1}}),
                     {row({{card({}, column({row({{state_, 1}, discard_, keep_}), {map_, 1}})), 1},
                           card(Text::tr("What was learned"), sentences, 380)}),
                      1},
                     row({unit_, contrast_, segments_, glyphs_})}),
             screen_margin);
    }

private:
    void entered() override {
        ModuleScreen::entered();
        scan_->setFocus();
    }

    void module_chosen() override {
        units_ = std::make_shared<GoldenUnits>();
        const QString none = context_.simulated()
                                 ? Text::tr("The virtual bench teaches itself. Scan any serial to see what it learns.")
                                 : Text::tr("No golden unit has been taught");
        show_lesson(std::nullopt, none, Tone::plain);
        if (!context_.simulated()) {
            context_.chores.run(
                latest(this), [setup = context_.setup_for(module_name())] { return kept_lesson(setup); },
                [this, none](const std::optional<Lesson>& kept) {
                    show_lesson(kept, kept ? Text::tr("This is the golden unit in use.") : none, Tone::plain);
                },
                failure());
        }
    }

    OnProblem failure() {
        return [this](const Problem& problem) {
            module_field()->setEnabled(true);
            show_lesson(std::nullopt, problem_text(problem), Tone::bad);
        };
    }

    void learn(const std::string& serial) {
        if (!context_.bench_is_free()) {
            return;
        }
        const std::optional<inspection::Reference> earlier = offered_;
        offer(std::nullopt);
        show_state(Text::tr("Learning from %1. Esc stops.").arg(qt(serial)), Tone::busy);
        module_field()->setEnabled(false);
        const auto job = [units = units_, serial, unit = virtual_unit()](const BenchTurn& turn) {
            return units->add(turn.station.rig(), serial, {.virtual_unit = unit, .stop = turn.stop});
        };
        const auto learned = [this, units = units_](const Lesson& lesson) {
            units_ = units;
            module_field()->setEnabled(true);
            show_lesson(lesson,
                        Text::tr("Compare the map with the unit. Then scan another good unit, or keep it if nothing is "
                                 "missing or misshapen."),
                        Tone::doubt);
            offer(lesson.teaching.reference);
        };
        // One unit that will not do loses nothing that the others taught.
        const auto refused = [this, earlier](const Problem& problem) {
            module_field()->setEnabled(true);
            show_state(problem_text(problem), Tone::bad);
            offer(earlier);
        };
        context_.at_bench(this, module_name(), job, learned, refused);
    }

    void keep() {
        const inspection::Reference reference = offered_.value();
        offer(std::nullopt);
        units_ = std::make_shared<GoldenUnits>();
        const auto adopt = [reference, who = context_.who()](const BenchTurn& turn) {
            turn.station.rig().adopt(reference);
            const db::AuditEvent event{who, "golden-unit-taught", reference.module,
                                       reference.name + (reference.simulated ? " (simulated)" : "")};
            turn.database.write([&] { db::append_audit(turn.database, event); });
        };
        const auto kept = [this] { show_state(Text::tr("This is the golden unit in use."), Tone::good); };
        context_.at_bench(this, module_name(), adopt, kept, failure());
    }

    void offer(std::optional<inspection::Reference> reference) {
        offered_ = std::move(reference);
        keep_->setEnabled(offered_.has_value());
        discard_->setEnabled(offered_.has_value());
    }

    void show_state(const QString& state, Tone tone) {
        state_->setText(state);
        set_tone(state_, tone);
    }

    void show_lesson(const std::optional<Lesson>& lesson, const QString& state, Tone tone) {
        offer(std::nullopt);
        show_state(state, tone);
        map_->set_image(lesson ? lesson->map : QImage());
        const auto [reference, sentences] = lesson ? lesson->teaching : inspection::Teaching();
        QStringList paragraphs;
        for (const common::Message& sentence : sentences) {
            paragraphs << qt(sentence);
        }
        learned_->setText(paragraphs.join("\n\n"));
        const auto count = [](std::size_t learned) { return learned > 0 ? QString::number(learned) : dash; };
        unit_->set(lesson ? qt(reference.name) : dash, reference.simulated ? Text::tr("SIMULATED") : QString());
        contrast_->set(lesson ? fixed(reference.contrast.value, 1) : dash);
        segments_->set(count(reference.segments.size()));
        glyphs_->set(count(reference.glyphs.size()));
    }

    ScanField* scan_ = new ScanField("golden-scan", Text::tr("Seat a good unit and scan its serial"));
    QLabel* state_ = paragraph({}, Tone::plain, 18);
    QLabel* learned_ = paragraph({}, Tone::plain);
    QPushButton* discard_ =
        with_key(button("discard-golden", Text::tr("Discard it"), [this] { module_chosen(); }), Qt::Key_F8);
    QPushButton* keep_ =
        with_key(button("keep-golden", Text::tr("Keep it"), [this] { keep(); }, Tone::good), Qt::Key_F7);
    ImageView* map_ = new ImageView("golden-map", Text::tr("What is learned is shown here."));
    Tile* unit_ = new Tile("golden-unit", Text::tr("Golden unit"));
    Tile* contrast_ = new Tile("golden-contrast", Text::tr("Contrast"));
    Tile* segments_ = new Tile("golden-segments", Text::tr("Segments learned"));
    Tile* glyphs_ = new Tile("golden-glyphs", Text::tr("Characters learned"));
    std::optional<inspection::Reference> offered_;
    std::shared_ptr<GoldenUnits> units_ = std::make_shared<GoldenUnits>();
};

}  // namespace

QWidget* make_teach_screen(Context& context) {
    return new TeachScreen(context);
}

}  // namespace lcdqa::app::gui
