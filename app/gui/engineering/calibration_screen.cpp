#include <QPointer>
#include <array>

#include "app/gui/engineering/engineering.hpp"
#include "app/gui/widgets/drawn_view.hpp"
#include "app/gui/widgets/form.hpp"
#include "app/gui/widgets/tile.hpp"
#include "app/gui/words/fault_words.hpp"
#include "app/station/engineering/calibrating.hpp"
#include "common/files.hpp"
#include "db/audit/audit.hpp"
#include "fixtures/wiring.hpp"

namespace lcdqa::app::gui {
namespace {

struct CalibrationOrder {
    std::string fixture;
    CalibrationStep step = CalibrationStep::target;
    Calibrator::Start start = Calibrator::Start::from_file;
    common::Millimetres dot_pitch = printed_dot_pitch;
    std::filesystem::path image;  ///< Empty for the camera.
};

std::unique_ptr<hal::Camera> camera_of(const fixtures::Wiring& wiring, common::Clock& clock) {
    if (!wiring.camera) {
        throw common::StationFault(common::FaultKind::camera_missing, wiring.name + " names no camera",
                                   "add a [camera] table to the fixture file");
    }
    return hal::open_camera(*wiring.camera, clock);
}

Calibrator carry_out(const CalibrationOrder& order, const std::stop_token& stop) {
    const fixtures::Wiring wiring = fixtures::load_wiring(order.fixture);
    Calibrator calibrator(default_calibration(wiring.name), order.start);
    calibrator.set_dot_pitch(order.dot_pitch);
    if (order.image.empty()) {
        common::SteadyClock clock;
        calibrator.take(order.step, *camera_of(wiring, clock), clock, stop);
    } else {
        calibrator.read(order.step, {order.image}, wiring.camera ? wiring.camera->gamma : 1);
    }
    calibrator.save();
    return calibrator;
}

Form::Wording calibration_wording(CalibrationStep step) {
    switch (step) {
        case CalibrationStep::target:
            return {Text::tr("Scale and lens"),
                    Text::tr("Lay the printed dots flat, at the height of the glass, so that they fill the view."),
                    Text::tr("Measure")};
        case CalibrationStep::dark:
            return {Text::tr("Dark level"), Text::tr("Put the cap on the lens."), Text::tr("Measure")};
        case CalibrationStep::flat:
            return {Text::tr("Dust and shading"), Text::tr("Fill the view with an even light, out of focus."),
                    Text::tr("Measure")};
    }
    return {};
}

class CalibrationScreen : public Screen {
public:
    explicit CalibrationScreen(Context& context) : Screen(context) {
        state_->setObjectName("calibration-state");
        watch_->setEnabled(!context_.simulated());
        QBoxLayout* steps = column({});
        constexpr std::array keys{Qt::Key_F6, Qt::Key_F7, Qt::Key_F8};
        for (const auto& [step, name, words] : names(CalibrationStep{})) {
            const auto index = static_cast<std::size_t>(step);
            const Form::Wording wording = calibration_wording(step);
            QPushButton* take = with_key(
                button("calibrate", wording.action, [this, which = step] { ask(which); }, Tone::busy), keys.at(index));
            take->setEnabled(!context_.simulated());
            taken_.at(index) = label({}, 17);
            steps->addWidget(
                card({}, column({label(QString::number(index + 1) + "  " + wording.title, 20, Tone::plain, true),
                                 paragraph(wording.explanation), spring, row({{taken_.at(index), 1}, take})},
                                4)),
                1);
        }
        fill(this,
             column({row({{state_, 1},
                          button("save-target", Text::tr("Save the target to print"), [this] { save_target(); }),
                          watch_}),
                     {row({boxed(steps, 440), {card(Text::tr("Camera"), camera_), 1}}), 1},
                     row({scale_, distortion_, fit_, age_})}),
             screen_margin);
    }

private:
    void entered() override {
        show_calibration({});
        if (context_.simulated()) {
            state_->setText(Text::tr(
                "The virtual camera needs no calibration. Choose a fixture under Set-up to calibrate a real one."));
            return;
        }
        context_.chores.run(
            latest(this),
            [fixture = context_.preferences.bench] {
                return Calibrator(default_calibration(fixtures::load_wiring(fixture).name));
            },
            [this](const Calibrator& kept) { show_calibration(kept.calibration()); },
            [this](const Problem& problem) { state_->setText(problem_text(problem)); });
    }

    void left() override {
        if (std::exchange(watching_, false)) {
            context_.stop();
        }
    }

    void show_calibration(const inspection::Calibration& calibration) {
        const auto& lens = calibration.lens;
        const std::array parts{std::pair(lens.has_value(), calibration.lens_taken),
                               std::pair(!calibration.dark.empty(), calibration.dark_taken),
                               std::pair(!calibration.flat.empty(), calibration.flat_taken)};
        for (std::size_t index = 0; index < parts.size(); ++index) {
            const auto [present, when] = parts.at(index);
            taken_.at(index)->setText(present ? qt(when.local_minute()) : Text::tr("Not measured"));
            set_tone(taken_.at(index), present ? Tone::good : Tone::muted);
        }
        const bool any = calibration.width > 0;
        state_->setText(any ? Text::tr("Calibration %1").arg(qt(calibration.name))
                            : Text::tr("This camera has no calibration yet."));
        scale_->set(lens ? fixed(1000 * lens->pixel_pitch.value, 2) + " µm" : dash,
                    any ? QString("%1 × %2").arg(calibration.width).arg(calibration.height) : QString());
        distortion_->set(lens ? fixed(100 * lens->distortion, 2) + " %" : dash);
        fit_->set(lens ? fixed(lens->residual_px, 2) : dash,
                  lens ? Text::tr("Over %1 dots").arg(lens->dots) : QString());
        const int days = any ? calibration.age_in_days(common::Timestamp::now()) : 0;
        const int valid = context_.settings.calibration_valid_days;
        age_->set(any ? QString::number(days) : dash, Text::tr("Valid for %1 days").arg(valid),
                  days > valid ? Tone::bad : Tone::plain);
    }

    void save_target() {
        const std::filesystem::path file =
            std::filesystem::path(context_.preferences.output_folder) / "calibration-target.pdf";
        const auto write = [file] {
            common::make_folder(file.parent_path());
            write_calibration_target(file);
        };
        const auto written = [this, file] {
            context_.notify(
                Text::tr("Saved as %1").arg(qt(file.string())) + '\n' + Text::tr("Print it at actual size."),
                Tone::good);
        };
        context_.chores.run(this, write, written, context_.complain);
    }

    void watch() {
        if (watching_ || !context_.bench_is_free()) {
            return;
        }
        watching_ = true;
        context_.reset_station();
        const auto film = [fixture = context_.preferences.bench, stop = context_.stop_token(), view = QPointer(camera_),
                           &bench = context_.bench](db::Database& /*database*/) {
            constexpr std::chrono::milliseconds interval(150);
            common::SteadyClock clock;
            const std::unique_ptr<hal::Camera> camera = camera_of(fixtures::load_wiring(fixture), clock);
            while (!stop.stop_requested()) {
                bench.post([view, image = camera->grab(clock.now() + interval, hal::Detail::full).image] {
                    if (view) {
                        view->show_frame(image);
                    }
                });
            }
        };
        const auto ended = [this] {
            watching_ = false;
            camera_->show_made({});
        };
        context_.bench.run(this, film, ended, [this, ended](const Problem& problem) {
            ended();
            context_.complain(problem);
        });
    }

    void ask(CalibrationStep step) {
        if (!watching_ && !context_.bench_is_free()) {
            return;
        }
        QLineEdit* image = entry("calibration-image", {}, Text::tr("None: use the camera"));
        QLineEdit* pitch = entry("dot-pitch", figure(printed_dot_pitch.value));
        pitch->setEnabled(step == CalibrationStep::target);
        QComboBox* others = choice("other-parts", {{Text::tr("Keep them"), "keep"},
                                                   {Text::tr("Drop them: the camera or lens is new"), "drop"}});
        const auto submit = [=, this](Form* form) {
            if (!number_in(pitch)) {
                form->refuse(Text::tr("Enter a number."), pitch);
                return;
            }
            measure({context_.preferences.bench, step,
                     value_of(others) == "drop" ? Calibrator::Start::afresh : Calibrator::Start::from_file,
                     common::Millimetres(*number_in(pitch)), text_of(image)},
                    form);
        };
        (new Form(calibration_wording(step),
                  column({field(Text::tr("Image file"), with_browser(image, Browse::file)),
                          row({{field(Text::tr("Dot pitch, mm"), pitch), 1},
                               {field(Text::tr("The other two parts"), others), 3}})}),
                  submit))
            ->open_over(this);
    }

    void measure(const CalibrationOrder& order, Form* form) {
        left();
        // This frees the camera, and has the next test read the new calibration.
        context_.reset_station();
        const auto job = [order, stop = context_.stop_token(), who = context_.who()](db::Database& database) {
            Calibrator done = carry_out(order, stop);
            const db::AuditEvent event{who, "calibrated", order.fixture,
                                       common::name_of(order.step) + ", " + done.calibration().name};
            database.write([&] { db::append_audit(database, event); });
            return done;
        };
        const auto measured = [this, form](const Calibrator& done) {
            form->finish();
            show_calibration(done.calibration());
            if (!done.warnings().empty()) {
                state_->setText(
                    Text::tr("Note: %1")
                        .arg(qt(common::with_semicolons({done.warnings().begin(), done.warnings().end()}))));
            }
        };
        context_.bench.run(form, job, measured, form->refusal());
    }

    QLabel* state_ = paragraph({}, Tone::plain, 17);
    QPushButton* watch_ = button("watch-camera", Text::tr("Show the camera"), [this] { watch(); });
    DrawnView* camera_ =
        new DrawnView(context_, "calibration-camera", Text::tr("Show the camera to place the target."));
    std::array<QLabel*, 3> taken_{};
    Tile* scale_ = new Tile("pixel-pitch", Text::tr("One pixel, at the glass"));
    Tile* distortion_ = new Tile("distortion", Text::tr("Distortion"));
    Tile* fit_ = new Tile("residual", Text::tr("Error of the fit, in pixels"));
    Tile* age_ = new Tile("calibration-age", Text::tr("Age in days"));
    bool watching_ = false;
};

}  // namespace

QWidget* make_calibration_screen(Context& context) {
    return new CalibrationScreen(context);
}

}  // namespace lcdqa::app::gui
