#include "app/gui/base/pictures.hpp"
#include "app/gui/engineering/engineering.hpp"
#include "app/gui/engineering/module_screen.hpp"
#include "app/gui/widgets/image_view.hpp"
#include "app/gui/widgets/scan_field.hpp"
#include "app/gui/widgets/tile.hpp"
#include "app/gui/words/fault_words.hpp"
#include "app/station/rig.hpp"
#include "db/audit/audit.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::app::gui {
namespace {

struct Lesson {
    inspection::Reference reference;
    QImage map;
};

Lesson lesson_of(const modules::Module& module, inspection::Reference reference) {
    constexpr QSize finest(3000, 3000);
    QImage map = picture_of(inspection::reference_picture(module, reference), finest);
    return {std::move(reference), std::move(map)};
}

std::optional<Lesson> kept_lesson(const std::string& name) {
    const modules::Module module = modules::load_module(name);
    const std::filesystem::path file = default_reference(module.name);
    return std::filesystem::exists(file) ? std::optional(lesson_of(module, inspection::load_reference(file, module)))
                                         : std::nullopt;
}

/// Nothing that is learned is used until an engineer has seen its map and kept it.
class TeachScreen : public ModuleScreen {
public:
    explicit TeachScreen(Context& context) : ModuleScreen(context) {
        scan_->on_scan = [this](const hal::Barcode& barcode) { learn(barcode.unit_serial()); };
        scan_->on_unreadable = context_.complain;
        map_->make_zoomable();
        state_->setObjectName("teach-state");
        fill(this,
             column({tool_row({module_field(), {scan_, 1}}),
                     {card({}, column({row({{state_, 1}, discard_, keep_}), {map_, 1}})), 1},
                     row({unit_, contrast_, segments_, glyphs_})}),
             screen_margin);
    }

private:
    void entered() override {
        ModuleScreen::entered();
        scan_->setFocus();
    }

    void module_chosen() override {
        const QString none = context_.simulated()
                                 ? Text::tr("The virtual bench teaches itself. Scan any serial to see what it learns.")
                                 : Text::tr("No golden unit has been taught");
        show_lesson(std::nullopt, none, Tone::plain);
        if (!context_.simulated()) {
            context_.chores.run(
                latest(this), [name = module_name()] { return kept_lesson(name); },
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
        show_lesson(std::nullopt, Text::tr("Learning from %1. Esc stops.").arg(qt(serial)), Tone::busy);
        module_field()->setEnabled(false);
        const auto job = [serial, unit = virtual_unit()](const BenchTurn& turn) {
            return lesson_of(turn.station.module(),
                             learn_from_unit(turn.station.rig(), serial, {.virtual_unit = unit, .stop = turn.stop}));
        };
        const auto learned = [this](const Lesson& lesson) {
            module_field()->setEnabled(true);
            show_lesson(lesson,
                        Text::tr("Compare the map with the unit. Keep it only if nothing is missing or misshapen."),
                        Tone::doubt);
            offer(lesson.reference);
        };
        context_.at_bench(this, module_name(), job, learned, failure());
    }

    void keep() {
        const inspection::Reference reference = offered_.value();
        offer(std::nullopt);
        const auto adopt = [reference, who = context_.who()](const BenchTurn& turn) {
            turn.station.rig().adopt(reference);
            const db::AuditEvent event{who, "golden-unit-taught", reference.module,
                                       reference.name + (reference.simulated ? " (simulated)" : "")};
            turn.database.write([&] { db::append_audit(turn.database, event); });
        };
        const auto kept = [this] {
            state_->setText(Text::tr("This is the golden unit in use."));
            set_tone(state_, Tone::good);
        };
        context_.at_bench(this, module_name(), adopt, kept, failure());
    }

    void offer(std::optional<inspection::Reference> reference) {
        offered_ = std::move(reference);
        keep_->setEnabled(offered_.has_value());
        discard_->setEnabled(offered_.has_value());
    }

    void show_lesson(const std::optional<Lesson>& lesson, const QString& state, Tone tone) {
        offer(std::nullopt);
        state_->setText(state);
        set_tone(state_, tone);
        map_->set_image(lesson ? lesson->map : QImage());
        const inspection::Reference reference = lesson ? lesson->reference : inspection::Reference();
        const auto count = [](std::size_t learned) { return learned > 0 ? QString::number(learned) : dash; };
        unit_->set(lesson ? qt(reference.name) : dash, reference.simulated ? Text::tr("SIMULATED") : QString());
        contrast_->set(lesson ? fixed(reference.contrast.value, 1) : dash);
        segments_->set(count(reference.segments.size()));
        glyphs_->set(count(reference.glyphs.size()));
    }

    ScanField* scan_ = new ScanField("golden-scan", Text::tr("Seat a good unit and scan its serial"));
    QLabel* state_ = paragraph({}, Tone::plain, 18);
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
};

}  // namespace

QWidget* make_teach_screen(Context& context) {
    return new TeachScreen(context);
}

}  // namespace lcdqa::app::gui
