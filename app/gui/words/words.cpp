#include "app/gui/words/words.hpp"

namespace lcdqa::app::gui {

QString word(inspection::Verdict verdict) {
    switch (verdict) {
        case inspection::Verdict::pass: return Text::tr("Pass");
        case inspection::Verdict::fail: return Text::tr("Fail");
        case inspection::Verdict::review: return Text::tr("In review");
        case inspection::Verdict::error: return Text::tr("Not judged");
    }
    return {};
}

QString word(inspection::Outcome outcome) {
    switch (outcome) {
        case inspection::Outcome::pass: return Text::tr("Pass");
        case inspection::Outcome::fail: return Text::tr("Fail");
        case inspection::Outcome::review: return Text::tr("In review");
        case inspection::Outcome::error: return Text::tr("Not judged");
        case inspection::Outcome::recorded: return Text::tr("Recorded");
        case inspection::Outcome::not_run: return Text::tr("Not run");
    }
    return {};
}

QString word(inspection::DefectClass defect_class) {
    return defect_class == inspection::DefectClass::major ? Text::tr("Major") : Text::tr("Minor");
}

QString word(inspection::DefectKind kind) {
    return qt(common::words_of(kind));
}

QString word(inspection::Severity severity) {
    switch (severity) {
        case inspection::Severity::normal: return Text::tr("Normal");
        case inspection::Severity::tightened: return Text::tr("Tightened");
        case inspection::Severity::reduced: return Text::tr("Reduced");
    }
    return {};
}

QString word(db::LotStatus status) {
    switch (status) {
        case db::LotStatus::pending: return Text::tr("Pending");
        case db::LotStatus::accepted: return Text::tr("Accepted");
        case db::LotStatus::rejected: return Text::tr("Rejected");
    }
    return {};
}

QString word(Role role) {
    switch (role) {
        case Role::line_operator: return Text::tr("Operator");
        case Role::qa: return Text::tr("QA");
        case Role::engineer: return Text::tr("Engineer");
    }
    return {};
}

Tone tone_of(inspection::Verdict verdict) {
    switch (verdict) {
        case inspection::Verdict::pass: return Tone::good;
        case inspection::Verdict::fail: return Tone::bad;
        case inspection::Verdict::review: return Tone::doubt;
        case inspection::Verdict::error: return Tone::fault;
    }
    return Tone::plain;
}

Tone tone_of(inspection::Outcome outcome) {
    switch (outcome) {
        case inspection::Outcome::pass: return Tone::good;
        case inspection::Outcome::fail: return Tone::bad;
        case inspection::Outcome::review: return Tone::doubt;
        case inspection::Outcome::error: return Tone::fault;
        case inspection::Outcome::recorded: return Tone::plain;
        case inspection::Outcome::not_run: return Tone::muted;
    }
    return Tone::plain;
}

Tone tone_of(db::LotStatus status) {
    return status == db::LotStatus::accepted ? Tone::good : status == db::LotStatus::rejected ? Tone::bad : Tone::plain;
}

QString range_text(std::optional<double> min, std::optional<double> max) {
    if (min && max) {
        return figure(*min) + " – " + figure(*max);
    }
    return min ? "≥ " + figure(*min) : max ? "≤ " + figure(*max) : QString();
}

QString value_text(const inspection::Measurement& measurement) {
    return measurement.value ? (figure(*measurement.value) + ' ' + qt(measurement.unit)).trimmed()
                             : Text::tr("Not measured");
}

QString outstanding_text(const db::Outstanding& outstanding) {
    QStringList parts;
    const auto add = [&parts](int count, const QString& text) {
        if (count > 0) {
            parts << text.arg(count);
        }
    };
    add(outstanding.untested, Text::tr("%1 to test"));
    add(outstanding.retests, Text::tr("%1 to retest"));
    add(outstanding.reviews, Text::tr("%1 to review"));
    add(outstanding.checklists, Text::tr("%1 to check by eye"));
    return parts.join(" · ");
}

}  // namespace lcdqa::app::gui
