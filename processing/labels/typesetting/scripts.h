#pragma once

#include <QFont>

/// What the writing systems of the world ask of a label.
namespace tl {

/// QGIS curves a text by setting each letter alone, from left to right. That spoils a script that runs the
/// other way, or whose letters join or change their order.
bool canBeCurved(const QString &text);

/// Whether the font, or any that stands in for it, has all of the text's letters.
bool hasLettersFor(const QFont &font, const QString &text);

} // namespace tl
