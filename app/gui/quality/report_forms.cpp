#include "app/gui/quality/report_forms.hpp"

#include <QDateTime>
#include <QPainter>
#include <QPrinter>
#include <QPrinterInfo>

#include "app/gui/widgets/form.hpp"
#include "common/files.hpp"
#include "reports/export.hpp"

namespace lcdqa::app::gui {
namespace {

std::vector<std::string> printer_names() {
    QStringList names = QPrinterInfo::availablePrinterNames();
    if (const qsizetype usual = names.indexOf(QPrinterInfo::defaultPrinterName()); usual > 0) {
        names.move(usual, 0);
    }
    std::vector<std::string> found;
    for (const QString& name : names) {
        found.push_back(utf8(name));
    }
    return found;
}

}  // namespace

QImage page_picture(const reports::Document& document, std::size_t page, QSize room) {
    const reports::Box paper = reports::page_box(document.paper);
    QImage picture(QSizeF(paper.width, paper.height).scaled(room * 3, Qt::KeepAspectRatio).toSize(),
                   QImage::Format_RGB32);
    picture.fill(Qt::white);
    QPainter painter(&picture);
    document.paint_page(painter, page, picture.rect());
    painter.end();
    return picture;
}

void print_document(const reports::Document& document, QPagedPaintDevice& printer) {
    printer.setPageSize(QPageSize(document.paper == reports::Paper::a4 ? QPageSize::A4 : QPageSize::Letter));
    QPainter painter;
    bool taken = painter.begin(&printer);
    for (std::size_t page = 0; taken && page < document.pages.size(); ++page) {
        taken = page == 0 || printer.newPage();
        document.paint_page(painter, page, painter.viewport());
    }
    if (!taken || !painter.end()) {
        throw common::InputError("the printer did not take the report");
    }
}

// Qt's own print dialog would ask the print server on the interface thread.
void ask_to_print(Context& context, QWidget* beside, const std::shared_ptr<const reports::Document>& document) {
    QComboBox* printers = untranslated(choice("printer"));
    QLineEdit* copies = entry("copies", "1");
    const auto submit = [&context, printers, copies, document](Form* form) {
        const std::optional<int> count = count_in(copies, 1, 99);
        if (!count || printers->count() == 0) {
            form->refuse(count ? Text::tr("This computer has no printer set up.") : Text::tr("Enter a number."),
                         copies);
            return;
        }
        const auto print = [name = qt(value_of(printers)), count, document] {
            QPrinter printer(QPrinterInfo::printerInfo(name), QPrinter::HighResolution);
            printer.setDocName(qt(document->title));
            printer.setCopyCount(*count);
            printer.setFullPage(true);
            print_document(*document, printer);
        };
        const auto sent = [&context, form] {
            form->finish();
            context.notify(Text::tr("Sent to the printer."), Tone::good);
        };
        context.chores.run(form, print, sent, form->refusal());
    };
    auto* form =
        new Form({Text::tr("Print"), Text::tr("What the preview shows is printed. A draft is marked as one."),
                  Text::tr("Print")},
                 row({{field(Text::tr("Printer"), printers), 3}, {field(Text::tr("Copies"), copies), 1}}), submit);
    form->open_over(beside);
    context.chores.run(
        form, printer_names,
        [printers](const std::vector<std::string>& names) { set_options(printers, options_from(names)); },
        form->refusal());
}

void ask_to_export(Context& context, QWidget* beside, const db::ReportSubject& subject) {
    QComboBox* format = untranslated(choice("export-format", options_of<reports::ExportFormat>([](auto value) {
                                                return qt(common::name_of(value)).toUpper();
                                            })));
    QLineEdit* folder = entry("export-folder", qt(context.preferences.output_folder));
    const auto submit = [&context, format, folder, subject](Form* form) {
        reports::ExportRequest request{.filter = {.lot = subject.lot, .serial = subject.serial},
                                       .format = chosen<reports::ExportFormat>(format),
                                       .stop = context.stop_token()};
        request.out =
            std::filesystem::path(text_of(folder)) / (common::safe_file_name(subject.lot + subject.serial) +
                                                      utf8(QDateTime::currentDateTime().toString("-yyyyMMdd-HHmmss")) +
                                                      reports::usual_extension(request.format));
        const auto write = [request](db::Database& database) {
            common::make_folder(request.out.parent_path());
            return reports::export_results(database, request);
        };
        const auto written = [&context, form, file = request.out.string(),
                              of = subject.lot + subject.serial](const reports::Exported& exported) {
            form->finish();
            context.record("export", of, file);
            context.notify(
                (Text::tr("Saved as %1").arg(qt(file)) + '\n' + qt(common::with_semicolons(exported.warnings)))
                    .trimmed(),
                exported.warnings.empty() ? Tone::good : Tone::doubt);
        };
        context.studies.run(form, write, written, form->refusal());
    };
    (new Form(
         {Text::tr("Export data"),
          Text::tr("Every test of %1, retests included.").arg(qt(subject.lot + subject.serial)), Text::tr("Export")},
         column({field(Text::tr("Format"), format), field(Text::tr("Folder"), with_browser(folder, Browse::folder))}),
         submit))
        ->open_over(beside);
}

void ask_for_answer(Context& context, QWidget* beside, const db::ReportNumber& report, const Action& done) {
    std::map<inspection::Heading, QComboBox*> ticks;
    QBoxLayout* fields = column({});
    QBoxLayout* line = nullptr;
    for (const auto& [item, name, words] : names(inspection::Heading{})) {
        if (ticks.size() % 3 == 0) {
            fields->addLayout(line = row({}));
        }
        ticks[item] =
            choice("tick", {{dash, ""}, {"OK", common::name_of(db::Tick::ok)}, {"NG", common::name_of(db::Tick::ng)}});
        line->addLayout(field(qt(words), ticks[item]), 1);
    }
    QLineEdit* conclusions = entry("conclusions");
    QLineEdit* signed_by = entry("signed-by");
    QLineEdit* signed_on = entry("signed-on", qt(common::Timestamp::now().local_date()));
    fields->addLayout(field(Text::tr("Conclusions"), conclusions));
    fields->addLayout(row({field(Text::tr("Signed by"), signed_by), field(Text::tr("Date"), signed_on)}));
    const auto submit = [=, &context](Form* form) {
        db::CustomerAnswer answer{{}, text_of(conclusions), text_of(signed_by), text_of(signed_on), context.who()};
        for (const auto& [item, tick] : ticks) {
            if (!value_of(tick).empty()) {
                answer.ticks[item] = chosen<db::Tick>(tick);
            }
        }
        const auto stored = [form, done] {
            form->finish();
            done();
        };
        context.records.run(
            form, [report, answer](db::Database& database) { db::record_answer(database, report, answer); }, stored,
            form->refusal());
    };
    (new Form({Text::tr("Enter the customer's answer"), qt(report.number), Text::tr("Save")}, fields, submit, 640))
        ->open_over(beside);
}

}  // namespace lcdqa::app::gui
