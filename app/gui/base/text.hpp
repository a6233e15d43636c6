#pragma once

#include <QCoreApplication>
#include <QString>
#include <concepts>
#include <string>
#include <string_view>

#include "common/message/message.hpp"

namespace lcdqa::app::gui {

/// The one translation context, so that a phrase is translated once and reads the same on every screen.
class Text {
    Q_DECLARE_TR_FUNCTIONS(Text)
};

using common::Language;

/// Screens take their words when they are built, so rebuild them afterwards.
void use_language(Language language);
Language current_language();

inline QString qt(std::string_view utf8) {
    return QString::fromUtf8(utf8.data(), static_cast<qsizetype>(utf8.size()));
}

/// In the user's language. It is a template so that a plain string is never taken for a message.
template <typename T>
    requires std::same_as<T, common::Message> || std::same_as<T, common::Words>
QString qt(const T& words) {
    return qt(words.in(current_language()));
}

inline std::string utf8(const QString& text) {
    return text.toStdString();
}

inline QString fixed(double value, int decimals) {
    return QString::number(value, 'f', decimals);
}

/// Four significant digits at most, and never an exponent for the sizes that a station meets.
QString figure(double value);
QString percent(double share);

inline const QString dash = QStringLiteral("–");
inline const QString separator = QStringLiteral("  ·  ");

}  // namespace lcdqa::app::gui
