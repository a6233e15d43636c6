#include "app/gui/words/words.hpp"

namespace lcdqa::app::gui {
namespace {

QString cause_text(inspection::Cause cause) {
    using enum inspection::Cause;
    switch (cause) {
        case unknown: return {};
        case open_common: return Text::tr("open common line");
        case open_segment_line: return Text::tr("open segment line");
        case shorted_commons: return Text::tr("shorted common lines");
        case shorted_segment_lines: return Text::tr("shorted segment lines");
        case dead_controller: return Text::tr("dead controller");
        case data_line: return Text::tr("faulty data line");
    }
    return {};
}

QString extent_text(const inspection::Extent& extent, int decimals) {
    return fixed(extent.value.value, decimals) + " ± " + fixed(extent.uncertainty.value, decimals);
}

QString defect_text(const inspection::Defect& defect) {
    const QString kind = word(defect.kind);
    if (defect.mark && defect.kind == inspection::DefectKind::line) {
        return Text::tr("%1, %2 mm long, %3 mm wide")
            .arg(kind, fixed(defect.mark->length.value.value, 2), extent_text(defect.mark->width, 3));
    }
    if (defect.mark) {
        return Text::tr("%1, diameter %2 mm").arg(kind, extent_text(defect.mark->diameter, 3));
    }
    if (defect.cause != inspection::Cause::unknown) {
        return Text::tr("%1: %2").arg(kind, cause_text(defect.cause));
    }
    if (defect.elements.size() == 1) {
        const modules::Element element = defect.elements.front();
        return Text::tr("%1 at row %2, column %3").arg(kind).arg(element.row).arg(element.column);
    }
    if (!defect.elements.empty()) {
        return kind + " × " + QString::number(defect.elements.size());
    }
    // The station's own account is in English.
    return current_language() == Language::english && !defect.detail.empty() ? kind + ": " + qt(defect.detail) : kind;
}

}  // namespace

QStringList defect_texts(const inspection::UnitResult& result) {
    QStringList of_measurements;
    for (const inspection::Measurement& measurement : result.measurements) {
        if (measurement.outcome == inspection::Outcome::fail || measurement.outcome == inspection::Outcome::review) {
            of_measurements << Text::tr("%1 %2 (limit %3)")
                                   .arg(measurement_title(measurement.name), value_text(measurement),
                                        range_text(measurement.min, measurement.max));
        }
    }
    // inspection::conclude() puts a defect for each of those at the end.
    const auto count = static_cast<qsizetype>(result.defects.size());
    QStringList texts;
    for (qsizetype index = 0; index < count - of_measurements.size(); ++index) {
        texts << defect_text(result.defects[index]);
    }
    return (texts + of_measurements).first(count);
}

QStringList deciding_texts(const inspection::UnitResult& result) {
    const auto deciding =
        result.verdict == inspection::Verdict::fail ? inspection::Outcome::fail : inspection::Outcome::review;
    const QStringList all = defect_texts(result);
    QStringList texts;
    for (qsizetype index = 0; index < all.size(); ++index) {
        if (result.defects[index].outcome == deciding) {
            texts << all[index];
        }
    }
    return texts;
}

QString limit_text(const inspection::Defect& defect) {
    return qt(defect.limit);
}

}  // namespace lcdqa::app::gui
