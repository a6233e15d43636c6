#include <QPointer>
#include <algorithm>

#include "app/gui/engineering/engineering.hpp"
#include "app/gui/engineering/module_screen.hpp"
#include "app/gui/widgets/form.hpp"
#include "app/gui/widgets/table.hpp"
#include "app/gui/words/fault_words.hpp"
#include "app/gui/words/words.hpp"
#include "app/station/engineering/doctor.hpp"
#include "app/station/engineering/self_check.hpp"
#include "app/station/simulation/simulation.hpp"

namespace lcdqa::app::gui {
namespace {

QString check_title(DoctorCheck check) {
    switch (check) {
        case DoctorCheck::usb: return Text::tr("USB link");
        case DoctorCheck::fixture: return Text::tr("Fixture");
        case DoctorCheck::meter_zero: return Text::tr("Meter zero");
        case DoctorCheck::camera: return Text::tr("Camera");
        case DoctorCheck::focus: return Text::tr("Focus");
        case DoctorCheck::calibration: return Text::tr("Calibration");
        case DoctorCheck::reference: return Text::tr("Golden unit");
        case DoctorCheck::disk: return Text::tr("Disk");
        case DoctorCheck::database: return Text::tr("Records");
    }
    return {};
}

Cell health_cell(Health health) {
    switch (health) {
        case Health::good: return {Text::tr("Good"), Tone::good};
        case Health::warning: return {Text::tr("Warning"), Tone::doubt};
        case Health::broken: return {Text::tr("Broken"), Tone::bad};
        case Health::skipped: return {Text::tr("Not run"), Tone::muted};
    }
    return {dash};
}

Row diagnosis_row(const Diagnosis& diagnosis) {
    const QStringList lines{qt(diagnosis.finding), qt(diagnosis.remedy)};
    return {check_title(diagnosis.check) + (diagnosis.part.empty() ? QString() : separator + qt(diagnosis.part)),
            health_cell(diagnosis.health), lines.join('\n').trimmed()};
}

Row known_unit_row(const SelfCheckResult& check) {
    const inspection::UnitResult& result = check.result;
    const QStringList why =
        result.fault ? QStringList{fault_title(result.fault->kind)} : deciding_texts(result).mid(0, 2);
    return {qt(result.serial), health_cell(check.as_expected ? Health::good : Health::broken),
            (QStringList{word(result.verdict)} + why).join(separator)};
}

class DoctorScreen : public ModuleScreen {
public:
    explicit DoctorScreen(Context& context) : ModuleScreen(context) {
        table_->wrap_rows();
        state_->setObjectName("doctor-state");
        fill(
            this,
            column({tool_row(
                        {module_field(), spring,
                         with_key(button(
                                      "run-doctor", Text::tr("Check every link"), [this] { examine(); }, Tone::busy),
                                  Qt::Key_F6),
                         with_key(button("known-unit", Text::tr("Test a known unit"), [this] { ask_for_known_unit(); }),
                                  Qt::Key_F7),
                         with_key(button("zero-meters", Text::tr("Zero the meters"), [this] { ask_to_zero(); }),
                                  Qt::Key_F8)}),
                    {card({}, column({state_, {table_, 1}})), 1}}),
            screen_margin);
    }

private:
    using Tell = std::function<void(Row)>;

    void module_chosen() override {}

    /// Empties the table, and returns what the bench's thread adds rows through.
    Tell begin_listing() {
        rows_.clear();
        table_->set_rows({});
        state_->setText(Text::tr("Working…"));
        set_tone(state_, Tone::busy);
        return [screen = QPointer(this), &bench = context_.bench](Row found) {
            bench.post([screen, added = std::move(found)] {
                if (screen) {
                    screen->rows_.push_back(added);
                    screen->table_->set_rows(screen->rows_);
                }
            });
        };
    }

    void conclude() {
        const auto any = [this](Tone tone) {
            return std::ranges::any_of(rows_, [tone](const Row& listed) { return listed[1].tone == tone; });
        };
        const auto [text, tone] = any(Tone::bad) ? std::pair(Text::tr("Mend what is broken before testing."), Tone::bad)
                                  : any(Tone::doubt)
                                      ? std::pair(Text::tr("Nothing is broken, but see the warnings."), Tone::doubt)
                                      : std::pair(Text::tr("Nothing is broken."), Tone::good);
        state_->setText(text);
        set_tone(state_, tone);
    }

    OnProblem failure() {
        return [this](const Problem& problem) {
            state_->setText(problem_text(problem));
            set_tone(state_, Tone::bad);
        };
    }

    void examine() {
        if (!context_.bench_is_free()) {
            return;
        }
        // The doctor opens the hardware itself.
        context_.reset_station();
        const auto job = [setup = context_.setup_for(module_name()), unit = virtual_unit(),
                          tell = begin_listing()](db::Database& database) {
            run_doctor(
                setup, database.file(), [&tell](const Diagnosis& diagnosis) { tell(diagnosis_row(diagnosis)); }, unit);
        };
        context_.record("doctor", context_.preferences.bench, module_name());
        context_.bench.run(this, job, [this] { conclude(); }, failure());
    }

    /// With no unit given, those of the virtual bench.
    void test_known(const std::optional<KnownUnit>& given) {
        if (!context_.bench_is_free()) {
            return;
        }
        const auto job = [given, who = context_.who(), tell = begin_listing()](const BenchTurn& turn) {
            for (const KnownUnit& unit : given ? std::vector{*given} : virtual_known_units(turn.station.module())) {
                tell(known_unit_row(
                    check_known_unit(turn.station, unit, {.operator_name = who, .stop = turn.stop}, turn.database)));
                if (turn.stop.stop_requested()) {
                    return;
                }
            }
        };
        context_.at_bench(this, module_name(), job, [this] { conclude(); }, failure());
    }

    void ask_for_known_unit() {
        if (context_.simulated()) {
            test_known(std::nullopt);
            return;
        }
        QLineEdit* serial = entry("known-serial");
        QComboBox* expected = choice("known-verdict", {{Text::tr("Pass"), "pass"}, {Text::tr("Fail"), "fail"}});
        const auto submit = [=, this](Form* form) {
            if (text_of(serial).empty()) {
                form->refuse(Text::tr("Scan the unit's serial first."), serial);
                return;
            }
            form->finish();
            test_known(KnownUnit{text_of(serial), value_of(expected) == "pass"});
        };
        (new Form({Text::tr("Test a known unit"),
                   Text::tr("Seat a unit whose verdict is known. It counts towards no lot and no yield."),
                   Text::tr("Start")},
                  row({{field(Text::tr("Serial"), serial), 2}, {field(Text::tr("Known verdict"), expected), 1}}),
                  submit))
            ->open_over(this);
    }

    void ask_to_zero() {
        const auto submit = [this](Form* form) {
            const auto zeroed = [this, form](const fixtures::MeterZero& zero) {
                form->finish();
                const QString logic = figure(zero.logic.value);
                const QString backlight = figure(zero.backlight.value);
                context_.record("meters-zeroed", context_.preferences.bench,
                                utf8(QString("logic %1 mA, backlight %2 mA").arg(logic, backlight)));
                context_.notify(
                    Text::tr("The zero is %1 mA for logic and %2 mA for the backlight.").arg(logic, backlight),
                    Tone::good);
            };
            context_.at_bench(
                form, module_name(), [](const BenchTurn& turn) { return zero_meters(turn.station.rig()); }, zeroed,
                form->refusal());
        };
        if (context_.bench_is_free()) {
            (new Form(
                 {Text::tr("Zero the meters"), Text::tr("Take the unit out of the socket first."), Text::tr("Start")},
                 row({}), submit))
                ->open_over(this);
        }
    }

    QLabel* state_ =
        paragraph(Text::tr("Seat a good unit, so that exposure and focus can be checked too."), Tone::plain, 20);
    Table* table_ = new Table("diagnoses", {Text::tr("Check"), Text::tr("Status"), Text::tr("Finding and remedy")}, 2,
                              Text::tr("Press F6 to check the station."));
    std::vector<Row> rows_;
};

}  // namespace

QWidget* make_doctor_screen(Context& context) {
    return new DoctorScreen(context);
}

}  // namespace lcdqa::app::gui
