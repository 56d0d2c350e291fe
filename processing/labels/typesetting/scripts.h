#pragma once

#include <QFont>

/// These functions tell what the writing systems of the world ask of a label.
namespace tl {

/// Returns whether a text stays readable on a curve. QGIS curves a text by setting each letter alone, from
/// left to right. That spoils a script that runs the other way, or whose letters join or change their order.
bool canBeCurved(const QString &text);

/// Returns whether the font, or any that stands in for it, has all of the text's letters.
bool hasLettersFor(const QFont &font, const QString &text);

} // namespace tl
