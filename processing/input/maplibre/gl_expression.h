#pragma once

#include <QStringList>
#include <QVariant>

#include <optional>

/// These functions deal with the expressions of a MapLibre style, as its JSON has them. No version of QGIS
/// converts all that published styles use for their filters, texts and icons, and 3.22 converts few.
namespace tl {

/// Rewrites the older forms of a text or of an icon's name as an expression. Those are `{field}` in a string,
/// and a function with `stops`.
QVariant withoutTokensAndStops(const QVariant &value);

/// Returns whether a value may be handed to QGIS's converter. That crashes on some operands, and copies
/// others into its expression without quotes, where a style's text would run as code.
bool isSafeForQgis(const QVariant &value);
/// Returns whether the running QGIS converts the whole of an expression. It may drop a part without a word.
bool qgisConverts(const QVariant &expression);
/// Returns an expression or a filter in QGIS's language, or nothing if it has an operator that we do not
/// know. An `image` has a value only if it is one of the `sprites`.
std::optional<QString> translated(const QVariant &expression, const QStringList &sprites = {});
/// Returns a numeric property in QGIS's language, or nothing if it cannot be converted.
std::optional<QString> translatedNumber(const QVariant &value);

/// Returns the fields whose values an expression reads. Those of a branch for all other cases come first.
QStringList fieldsReadBy(const QVariant &expression);
/// Returns a regular expression that matches every text which an expression can give.
QString patternOfResults(const QVariant &expression);

} // namespace tl
