#include "processing/basics/values.h"

#include <QDateTime>
#include <QRegularExpression>

#include <cmath>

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

std::optional<double> parseIsoTime(const QString &text) {
  static const QRegularExpression iso(
      R"(^(\d{3,4})[-/](\d\d?)[-/](\d\d?)(?:[T ]+(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?)?)"
      R"(\s*(?:Z|UTC|GMT)?(?:([+-])(\d\d):?(\d\d)?)?$)",
      QRegularExpression::CaseInsensitiveOption);
  const auto match = iso.match(text.trimmed());
  const auto part = [&](int index) { return match.captured(index).replace(',', '.').toDouble(); };
  const QDate date(int(part(1)), int(part(2)), int(part(3)));
  if (!match.hasMatch() || !date.isValid() || part(4) > 24 || part(5) > 59 || part(6) >= 61)
    return std::nullopt;
  const double offset = (match.captured(7) == "-" ? -60 : 60) * (60 * part(8) + part(9));
  return 86400.0 * double(QDate(1970, 1, 1).daysTo(date)) + 3600 * part(4) + 60 * part(5) + part(6) - offset;
}

} // namespace

bool isBlank(const QVariant &value) {
  return value.isNull() || (isText(value) && value.toString().trimmed().isEmpty());
}

std::optional<double> parseNumber(const QVariant &value) {
  static const QRegularExpression thousands(R"(^[+-]?[1-9]\d{0,2},\d{3}$)");
  bool readable = false;
  double number = value.toDouble(&readable);
  if (!readable && isText(value) && !thousands.match(value.toString().trimmed()).hasMatch())
    number = value.toString().replace(',', '.').toDouble(&readable);
  return readable && !value.isNull() && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

std::optional<double> parseTime(const QVariant &value) {
  if (value.userType() == QMetaType::QDateTime || value.userType() == QMetaType::QDate) {
    const QDateTime time =
        value.userType() == QMetaType::QDate ? value.toDate().startOfDay(Qt::UTC) : value.toDateTime();
    // An hour that daylight saving skips is invalid as local time, yet still has its date and time.
    const QDateTime utc =
        time.timeSpec() == Qt::LocalTime ? QDateTime(time.date(), time.time(), Qt::UTC) : time;
    return utc.isValid() ? std::optional(double(utc.toMSecsSinceEpoch()) / 1000) : std::nullopt;
  }
  // Beyond the year 5000, a number is far more likely to be milliseconds.
  if (const auto number = parseNumber(value))
    return std::abs(*number) < 1e11 ? number : std::nullopt;
  return parseIsoTime(value.toString());
}

std::optional<double> parseSpeed(const QVariant &value) {
  static const QRegularExpression withUnit(R"(^([-+]?[\d.,]+)\s*(km/h|kmh|kph|mph|knots?|kn|kts?|m/s)?$)");
  if (!isText(value))
    return parseNumber(value);
  const QString text = value.toString().simplified().toLower();
  if (text == "walk")
    return 5;
  const auto match = withUnit.match(text);
  const auto number = parseNumber(match.captured(1));
  if (!number)
    return std::nullopt;
  const QString unit = match.captured(2);
  return *number * (unit == "mph"                                    ? 1.609344
                    : unit == "m/s"                                  ? 3.6
                    : unit.startsWith("kn") || unit.startsWith("kt") ? 1.852
                                                                     : 1);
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
