#pragma once

#include "processing/input/values/numbers.h"

#include <optional>

/// Single values as people write them.
namespace tl {

inline bool isText(const QVariant &value) {
  return value.userType() == QMetaType::QString;
}
inline bool isList(const QVariant &value) {
  return value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
}
bool isBlank(const QVariant &value);
/// A list's items; a single value as a list of one; nothing for a blank.
inline QVariantList itemsOf(const QVariant &value) {
  return isList(value)                                          ? value.toList()
         : value.userType() < QMetaType::User && isBlank(value) ? QVariantList()
                                                                : QVariantList{value};
}

/// Kilometres an hour from 50, "50,5", "30 mph", "12 knots" or "walk".
std::optional<double> parseSpeed(const QVariant &value);

/// The denominator of 5000, "1:5000" or "1:25,000".
std::optional<double> parseScale(const QVariant &value);
std::optional<bool> parseFlag(const QVariant &value);

/// One text for a value however it is stored: 7, 7.0 and " 7" are the same id.
QString idOf(const QVariant &value);

/// Which texts a format turns into formulas: in CSV those that a spreadsheet runs, in ODS those that begin
/// with "of:=".
enum class Formulas { None, Csv, Ods };
/// Such text gets a leading apostrophe.
QString guarded(const QString &text, Formulas formulas);
QString unguarded(const QString &text, Formulas formulas);

} // namespace tl
