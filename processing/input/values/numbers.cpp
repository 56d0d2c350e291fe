#include "processing/input/values/numbers.h"

#include "processing/input/values/values.h"

#include <QRegularExpression>

#include <cmath>

namespace tl {
namespace {

std::optional<double> finiteNumberIn(const QVariant &value) {
  bool isNumber = false;
  const double number = value.toDouble(&isNumber);
  return isNumber && !value.isNull() && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

/// Returns the pattern of a number with one decimal mark. Its thousands may be grouped by the other mark, by
/// spaces or by apostrophes.
QRegularExpression numberPatternFor(const char *decimalMark, const char *otherMark) {
  return QRegularExpression(
      QString(R"(^([-+\x{2212}]?)([1-9]\d{0,2}(?:[%2 '\x{2019}\x{a0}\x{202f}\x{2009}]\d{3})+|\d*))"
              R"((?:[%1](\d*))?([eE][-+]?\d+)?$)")
          .arg(decimalMark, otherMark));
}

std::optional<double> numberWithMark(const QString &text, DecimalMark mark) {
  static const QRegularExpression kWithPoint = numberPatternFor(".", ",");
  static const QRegularExpression kWithComma = numberPatternFor(",", ".");
  const QRegularExpressionMatch parts =
      (mark == DecimalMark::Comma ? kWithComma : kWithPoint).match(text.trimmed());
  if (parts.capturedLength(2) + parts.capturedLength(3) == 0)
    return std::nullopt;
  QString plain = parts.capturedLength(1) == 0 || parts.captured(1) == "+" ? "0" : "-0";
  for (const QChar letter : parts.captured(2)) {
    if (letter.isDigit())
      plain += letter;
  }
  return finiteNumberIn(QString(plain + '.' + parts.captured(3) + '0' + parts.captured(4)));
}

} // namespace

std::optional<double> parseNumber(const QVariant &value, DecimalMark mark) {
  if (!isText(value))
    return finiteNumberIn(value);
  // Most numbers are plain, and patterns would take most of the time that a large table needs.
  if (const std::optional<double> plain = mark == DecimalMark::Comma ? std::nullopt : finiteNumberIn(value))
    return plain;
  const QString text = value.toString();
  if (mark != DecimalMark::Unknown)
    return numberWithMark(text, mark);
  const std::optional<double> withPoint = numberWithMark(text, DecimalMark::Point);
  const std::optional<double> withComma = numberWithMark(text, DecimalMark::Comma);
  if (withPoint && withComma && text.contains(','))
    return std::nullopt;
  return withPoint ? withPoint : withComma;
}

std::optional<double> parseDecimal(const QString &text) {
  return finiteNumberIn(QString(text).replace(',', '.'));
}

DecimalMark decimalMarkOf(const QString &text) {
  const bool fitsPoint = numberWithMark(text, DecimalMark::Point).has_value();
  const bool fitsComma = numberWithMark(text, DecimalMark::Comma).has_value();
  if (fitsPoint == fitsComma)
    return DecimalMark::Unknown;
  return fitsPoint ? DecimalMark::Point : DecimalMark::Comma;
}

} // namespace tl
