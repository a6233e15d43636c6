#include "app/gui/review/review_screen.hpp"

#include <QShortcut>
#include <algorithm>

#include "app/gui/base/pictures.hpp"
#include "app/gui/widgets/form.hpp"
#include "app/gui/words/fault_words.hpp"
#include "app/gui/words/words.hpp"
#include "inspection/catalogue/catalogue.hpp"
#include "modules/file/module_file.hpp"

namespace lcdqa::app::gui {
namespace {

constexpr int longest_queue = 500;

std::vector<Option> usual_reasons(inspection::Verdict verdict) {
    const QStringList reasons =
        verdict == inspection::Verdict::pass
            ? QStringList{Text::tr("Within the limit under the loupe"), Text::tr("Dust, which wiped off"),
                          Text::tr("Within the limit on another meter")}
            : QStringList{Text::tr("Over the limit under the loupe"), Text::tr("Plain to the naked eye"),
                          Text::tr("Outside the limit on another meter")};
    std::vector<Option> options;
    for (const QString& reason : reasons) {
        options.push_back({reason, utf8(reason)});
    }
    options.push_back({Text::tr("Another reason, given in the note"), ""});
    return options;
}

}  // namespace

ReviewScreen::ReviewScreen(Context& context)
    : Screen(context),
      queue_(new Table("queue", {Text::tr("Serial")}, 0, Text::tr("Nothing is waiting"))),
      title_(paragraph({}, Tone::plain)),
      state_(label({}, 24, Tone::plain, true)),
      picture_(new ImageView("overview")),
      defects_(new Table("defects", {Text::tr("No."), Text::tr("Kind"), Text::tr("Class"), Text::tr("Verdict")}, 1,
                         Text::tr("No defects"))),
      crop_(new ImageView("crop", Text::tr("No close-up"))),
      size_(paragraph({}, Tone::plain, 18)),
      limit_(paragraph({}, Tone::plain, 18)),
      note_(paragraph({})),
      pass_(with_key(button(
                         "decide-pass", Text::tr("Pass it"), [this] { decide(inspection::Verdict::pass); }, Tone::good),
                     Qt::Key_F7)),
      fail_(with_key(button(
                         "decide-fail", Text::tr("Fail it"), [this] { decide(inspection::Verdict::fail); }, Tone::bad),
                     Qt::Key_F8)) {
    title_->setFont(font_of(22, true));
    picture_->make_zoomable();
    queue_->on_select = [this](std::size_t index) {
        if (!by_request_ || queue_->hasFocus()) {
            load(waiting_[index].id);
        }
    };
    defects_->on_select = [this](std::size_t index) { show_defect(index); };
    for (QPushButton* large : {pass_, fail_}) {
        large->setProperty("large", true);
    }
    QLayout* zoom =
        row({caption(Text::tr("Drag to move. The wheel zooms.")), spring,
             with_key(button("zoom-in", Text::tr("Zoom in"), [this] { picture_->zoom_by(1.5); }), Qt::Key_Plus),
             with_key(button("zoom-out", Text::tr("Zoom out"), [this] { picture_->zoom_by(1 / 1.5); }), Qt::Key_Minus),
             with_key(button("zoom-fit", Text::tr("Whole unit"), [this] { picture_->fit(); }), Qt::Key_0)});
    connect(new QShortcut(QKeySequence(Qt::Key_Equal), this), &QShortcut::activated, this,
            [this] { picture_->zoom_by(1.5); });
    QWidget* close_up =
        card({}, column({{crop_, 1}, caption(Text::tr("Found")), size_, caption(Text::tr("Limit")), limit_}, 4));
    fill(this,
         row({card(Text::tr("Waiting for review"), queue_, 240),
              {card({}, column({row({{title_, 1}, state_}), {picture_, 1}, zoom, note_})), 1},
              boxed(column({{card(Text::tr("Defects"), defects_), 2}, {close_up, 4}, row({{pass_, 1}, {fail_, 1}})}),
                    420)}),
         screen_margin);
    show_evidence({});
}

void ReviewScreen::show_result(const std::string& id) {
    by_request_ = true;
    load(id);
}

ReviewScreen::Evidence ReviewScreen::gather(db::Database& database, const std::string& id) {
    Evidence evidence{db::load_result(database, id).value(), db::reviews_of(database, id)};
    inspection::UnitResult& result = evidence.result;
    if (!result.module_source.empty()) {
        evidence.geometry = modules::parse_module(result.module_source, result.module).geometry;
    }
    const auto overview = std::ranges::find(result.pictures, "overview", &inspection::Picture::name);
    if (!result.pictures.empty()) {
        evidence.overview =
            decoded_picture((overview != result.pictures.end() ? *overview : result.pictures.back()).bytes);
    }
    for (const inspection::Defect& defect : result.defects) {
        evidence.crops.push_back(decoded_picture(defect.crop));
    }
    return evidence;
}

void ReviewScreen::entered() {
    defects_->setFocus();
    context_.records.run(
        latest(queue_), [](db::Database& database) { return db::awaiting_review(database, "", longest_queue); },
        [this](std::vector<db::ResultRow> waiting) {
            waiting_ = std::move(waiting);
            std::vector<Row> rows;
            rows.reserve(waiting_.size());
            for (const db::ResultRow& result : waiting_) {
                rows.push_back({qt(result.serial)});
            }
            queue_->set_rows(std::move(rows));
            if (waiting_.empty() && !by_request_) {
                show_evidence({});
            }
        });
}

void ReviewScreen::left() {
    by_request_ = false;
    show_evidence({});
}

void ReviewScreen::load(const std::string& id) {
    // No key may decide a unit other than the one that is chosen.
    pass_->setEnabled(false);
    fail_->setEnabled(false);
    context_.records.run(
        latest(this), [id](db::Database& database) { return gather(database, id); },
        [this](Evidence evidence) { show_evidence(std::move(evidence)); });
}

void ReviewScreen::show_evidence(std::optional<Evidence> evidence) {
    shown_ = std::move(evidence);
    crop_->set_image({});
    size_->setText(dash);
    limit_->setText(dash);
    const bool may_decide =
        shown_ && shown_->result.verdict != inspection::Verdict::error && context_.allows(Permission::decide_review);
    if (!shown_) {
        title_->setText(Text::tr("Review"));
        state_->clear();
        note_->clear();
        picture_->set_image({});
        picture_->set_empty_text(Text::tr("Units that the station cannot decide come here."));
        defects_->set_rows({});
        pass_->setEnabled(false);
        fail_->setEnabled(false);
        return;
    }
    const inspection::UnitResult& result = shown_->result;
    const inspection::Verdict verdict = shown_->reviews.empty() ? result.verdict : shown_->reviews.back().verdict;
    pass_->setEnabled(may_decide && verdict != inspection::Verdict::pass);
    fail_->setEnabled(may_decide && verdict != inspection::Verdict::fail);
    title_->setText(qt(result.serial) + separator + qt(result.module));
    state_->setText(word(verdict));
    set_tone(state_, tone_of(verdict));

    QStringList notes{Text::tr("Lot %1, tested %2 by %3")
                          .arg(qt(result.lot), qt(result.started.local_minute()), qt(result.operator_name)) +
                      (result.simulated ? separator + Text::tr("SIMULATED") : QString())};
    if (result.fault) {
        notes << fault_title(result.fault->kind) << qt(result.fault->message());
    } else if (!shown_->reviews.empty()) {
        const db::Signed& by = shown_->reviews.back().by;
        notes << Text::tr("Decided by %1: %2").arg(qt(by.who), qt(by.reason));
    } else if (!may_decide) {
        notes << Text::tr("Only QA or an engineer can decide. Press F10 to change user.");
    }
    note_->setText(notes.join('\n'));

    std::vector<Row> rows;
    rows.reserve(result.defects.size());
    for (const inspection::Defect& defect : result.defects) {
        rows.push_back({QString::number(rows.size() + 1),
                        qt(inspection::defect_title(defect)),
                        word(defect.defect_class),
                        {word(defect.outcome), tone_of(defect.outcome)}});
    }
    defects_->set_rows(std::move(rows));
    const auto deciding = std::ranges::find_if(
        result.defects, [](const inspection::Defect& defect) { return defect.outcome != inspection::Outcome::pass; });
    if (deciding != result.defects.end()) {
        defects_->select(deciding - result.defects.begin());
    }
    picture_->set_empty_text(Text::tr("No picture was kept of this unit."));
    picture_->set_image(shown_->overview);
}

void ReviewScreen::show_defect(std::size_t index) {
    const inspection::Defect& defect = shown_->result.defects[index];
    crop_->set_image(shown_->crops[index]);
    size_->setText(defect_text(defect));
    limit_->setText(Text::tr("Item %1").arg(defect.item, 2, 10, QChar('0')) +
                    (defect.limit.empty() ? QString() : separator + qt(defect.limit)));
    if (const modules::Size glass = shown_->geometry.viewing_area; defect.mark && glass.width.value > 0) {
        picture_->look_at({defect.mark->position.x / glass.width, defect.mark->position.y / glass.height});
    } else {
        picture_->fit();
    }
}

void ReviewScreen::decide(inspection::Verdict verdict) {
    const bool passing = verdict == inspection::Verdict::pass;
    const db::ReviewRequest blank{.result_id = shown_->result.id, .verdict = verdict, .overrule = !shown_->undecided()};
    QComboBox* reason = choice("review-reason", usual_reasons(verdict));
    reason->setCurrentIndex(0);
    QLineEdit* note = entry("review-note");
    QBoxLayout* fields = column({field(Text::tr("Reason"), reason), field(Text::tr("Note"), note)});
    QComboBox* defect_class = nullptr;
    if (!passing && blank.overrule) {
        defect_class = choice("review-class", options_of<inspection::DefectClass>(in_words));
        fields->addLayout(field(Text::tr("Class"), defect_class));
    }
    const auto submit = [=, this](Form* form) {
        db::ReviewRequest request = blank;
        const std::string usual = value_of(reason);
        request.signature = {context_.who(),
                             usual + (usual.empty() || text_of(note).empty() ? "" : ": ") + text_of(note)};
        if (defect_class != nullptr) {
            request.defect_class = chosen<inspection::DefectClass>(defect_class);
        }
        if (request.signature.reason.empty()) {
            form->refuse(Text::tr("Give a reason. It is kept with your name."), note);
            return;
        }
        const auto stored = [this, form, id = request.result_id] {
            form->finish();
            context_.notify(Text::tr("The decision is on record."), Tone::good);
            context_.records_changed();
            by_request_ ? load(id) : show_evidence({});
            entered();
        };
        context_.records.run(
            form, [request](db::Database& database) { db::decide_review(database, request); }, stored, form->refusal());
    };
    const QString serial = qt(shown_->result.serial);
    (new Form({passing ? Text::tr("Pass %1?").arg(serial) : Text::tr("Fail %1?").arg(serial),
               blank.overrule ? Text::tr("This overrules an earlier verdict. Both stay on record, with your name.")
                              : Text::tr("Your name and reason go on the record and in the reports."),
               passing ? Text::tr("Pass it") : Text::tr("Fail it"), passing ? Tone::good : Tone::bad},
              fields, submit))
        ->open_over(this);
}

}  // namespace lcdqa::app::gui
