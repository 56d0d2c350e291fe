#pragma once

#include "processing/input/values/numbers.h"

#include <optional>

/// These functions read single values as people write them.
namespace tl {

inline bool isText(const QVariant &value) {
  return value.userType() == QMetaType::QString;
}
inline bool isList(const QVariant &value) {
  return value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList;
}
bool isBlank(const QVariant &value);
/// Returns the items of a list. A single value is a list of one, and a blank is an empty list.
inline QVariantList itemsOf(const QVariant &value) {
  if (isList(value))
    return value.toList();
  if (value.userType() < QMetaType::User && isBlank(value))
    return {};
  return QVariantList{value};
}

/// Returns kilometres an hour from a value such as 50, "50,5", "30 mph", "12 knots" or "walk".
std::optional<double> parseSpeed(const QVariant &value);

/// Returns the denominator of a scale that is written like 5000, "1:5000" or "1:25,000".
std::optional<double> parseScale(const QVariant &value);
std::optional<bool> parseFlag(const QVariant &value);

/// Returns one text for a value however it is stored, so that 7, 7.0 and " 7" are the same id.
QString idOf(const QVariant &value);

/// Says which texts a format turns into formulas. In CSV they are those that a spreadsheet runs, and in ODS
/// those that begin with "of:=".
enum class Formulas { None, Csv, Ods };
/// Puts an apostrophe before a text that the format would turn into a formula.
QString guarded(const QString &text, Formulas formulas);
/// Removes the apostrophe that `guarded` has added.
QString unguarded(const QString &text, Formulas formulas);

} // namespace tl
