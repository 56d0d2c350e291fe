#include "processing/input/values/values.h"

#include <QRegularExpression>

namespace tl {
namespace {

bool looksLikeFormula(const QString &text, Formulas formulas) {
  static const QRegularExpression inCsv(R"(^'*[=+\-@\t\r])");
  static const QRegularExpression inOds("^'*of:=");
  if (formulas != Formulas::Csv)
    return formulas == Formulas::Ods && text.contains(inOds);
  bool isNumber = false;
  text.toDouble(&isNumber);
  return !isNumber && text.contains(inCsv);
}

} // namespace

bool isBlank(const QVariant &value) {
  return value.isNull() || (isText(value) && value.toString().trimmed().isEmpty());
}

std::optional<double> parseSpeed(const QVariant &value) {
  constexpr double kWalkingSpeed = 5;
  constexpr double kKilometresInMile = 1.609344;
  constexpr double kKilometresInNauticalMile = 1.852;
  static const QRegularExpression withUnit(R"(^([-+]?[\d.,]+)\s*(km/h|kmh|kph|mph|knots?|kn|kts?|m/s)?$)");
  if (!isText(value))
    return parseNumber(value);
  const QString text = value.toString().simplified().toLower();
  if (text == "walk")
    return kWalkingSpeed;
  const auto match = withUnit.match(text);
  const auto number = parseNumber(match.captured(1));
  if (!number)
    return std::nullopt;
  const QString unit = match.captured(2);
  if (unit == "mph")
    return *number * kKilometresInMile;
  if (unit == "m/s")
    return *number * 3.6;
  if (unit.startsWith("kn") || unit.startsWith("kt"))
    return *number * kKilometresInNauticalMile;
  return number;
}

std::optional<double> parseScale(const QVariant &value) {
  static const QRegularExpression kRatio(R"(^1\s*[:/]\s*)");
  if (!isText(value))
    return parseNumber(value);
  const QString text = value.toString().trimmed().remove(kRatio);
  if (const DecimalMark mark = decimalMarkOf(text); mark != DecimalMark::Unknown)
    return parseNumber(text, mark);
  // No scale has three decimals, so a mark that could be either groups thousands.
  return parseNumber(text, text.contains('.') ? DecimalMark::Comma : DecimalMark::Point);
}

std::optional<bool> parseFlag(const QVariant &value) {
  if (const auto number = parseNumber(value))
    return *number != 0;
  const QString text = value.toString().trimmed().toLower();
  if (isBlank(value) || QStringList{"false", "no", "f", "n"}.contains(text))
    return false;
  return QStringList{"true", "yes", "t", "y"}.contains(text) ? std::optional(true) : std::nullopt;
}

QString idOf(const QVariant &value) {
  if (value.isNull())
    return {};
  if (value.userType() == QMetaType::Double)
    return QString::number(value.toDouble(), 'g', 15);
  return value.toString().trimmed().normalized(QString::NormalizationForm_C);
}

QString guarded(const QString &text, Formulas formulas) {
  return looksLikeFormula(text, formulas) ? "'" + text : text;
}

QString unguarded(const QString &text, Formulas formulas) {
  return text.startsWith('\'') && looksLikeFormula(text.mid(1), formulas) ? text.mid(1) : text;
}

} // namespace tl
