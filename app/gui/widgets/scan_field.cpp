#include "app/gui/widgets/scan_field.hpp"

#include <algorithm>
#include <array>

#include <QKeyEvent>

#include "app/gui/base/text.hpp"

namespace lcdqa::app::gui {
namespace {

struct ControlKey {
    Qt::Key key;
    char16_t letter;
};

// GS1 and ISO 15434 labels separate their fields with control characters, which a scanner types with Ctrl held down.
constexpr std::array<ControlKey, 4> control_keys{
    {{Qt::Key_BracketRight, 0x1D}, {Qt::Key_AsciiCircum, 0x1E}, {Qt::Key_6, 0x1E}, {Qt::Key_D, 0x04}}};

/// Unicode has a picture of each control character.
QChar shown_control(char16_t letter) {
    return QChar(0x2400 + letter);
}

}  // namespace

ScanField::ScanField(const char* name, const QString& prompt) {
    setObjectName(name);
    setProperty("scan", true);
    setPlaceholderText(prompt);
    setAccessibleName(prompt);
    setMaxLength(static_cast<int>(hal::longest_barcode) + 1);
    setContextMenuPolicy(Qt::NoContextMenu);
    setAttribute(Qt::WA_InputMethodEnabled, false);
}

bool ScanField::submit() {
    // Pasted text may have the wide forms of letters and digits.
    QString typed = text().normalized(QString::NormalizationForm_KC);
    for (const ControlKey& control : control_keys) {
        typed.replace(shown_control(control.letter), QChar(control.letter));
    }
    // Unlike clear(), this also forgets the undo history, which would grow all shift.
    setText({});
    try {
        const std::optional<hal::Barcode> barcode = hal::parse_barcode(utf8(typed));
        if (barcode) {
            on_scan(*barcode);
        }
        return barcode.has_value();
    } catch (const common::InputError& error) {
        on_unreadable({std::nullopt, error.what()});
        return true;
    }
}

QVariant ScanField::inputMethodQuery(Qt::InputMethodQuery query) const {
    return query == Qt::ImEnabled ? QVariant(false) : QLineEdit::inputMethodQuery(query);
}

void ScanField::keyPressEvent(QKeyEvent* event) {
    const auto* control = std::ranges::find(control_keys, event->key(), &ControlKey::key);
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        submit();
    } else if (control != control_keys.end() && event->modifiers().testFlag(Qt::ControlModifier)) {
        insert(shown_control(control->letter));
    } else {
        QLineEdit::keyPressEvent(event);
    }
}

void ScanField::inputMethodEvent(QInputMethodEvent* event) {
    event->ignore();
}

bool ScanField::event(QEvent* event) {
    // Some scanners end a scan with Tab.
    if (event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Tab && submit()) {
        return true;
    }
    return QLineEdit::event(event);
}

}  // namespace lcdqa::app::gui
