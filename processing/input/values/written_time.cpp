#include "processing/input/values/written_time.h"

#include "processing/input/values/values.h"

#include <QDateTime>
#include <QRegularExpression>

#include <cmath>

namespace tl {
namespace {

using Form = WrittenTime::Form;
using Grain = WrittenTime::Grain;

WrittenTime onDate(int year, int month, int day, Grain grain = Grain::Day) {
  return {.form = QDate::isValid(year, month, day) ? Form::Date : Form::Unreadable,
          .year = year,
          .first = month,
          .second = day,
          .grain = grain};
}

WrittenTime dateIn(const QString &text) {
  static const QRegularExpression kYearFirst(R"(^([-+]?\d{3,6})([-/.]|(?<=^\d{4}):)(\d\d?)(?:\2(\d\d?))?$)");
  static const QRegularExpression kCompact(R"(^(\d{4})(\d\d)(\d\d)$)");
  static const QRegularExpression kYearLast(R"(^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$)");
  static const QRegularExpression kNamedMonth(
      R"(^(?:[a-z]{3,9},? )??(?:(\d\d?)\.?[ -])?([a-z]{3,9})\.?[ -](?:(\d\d?),? )?(\d{4})$)");
  static const QRegularExpression kEra(R"(^(ad |ce )?(\d{1,5}) ?(bce?|b\.c\.|ad|a\.d\.|ce)?$)");
  QRegularExpressionMatch match;
  const auto matches = [&](const QRegularExpression &pattern) {
    match = pattern.match(text);
    return match.hasMatch();
  };
  const auto has = [&](int index) { return match.capturedLength(index) > 0; };
  const auto part = [&](int index) { return has(index) ? match.captured(index).toInt() : 1; };
  if (matches(kYearFirst))
    return onDate(part(1), part(3), part(4), has(4) ? Grain::Day : Grain::Month);
  if (matches(kCompact))
    return onDate(part(1), part(2), part(3));
  if (matches(kYearLast)) {
    // People separate the parts with points only where the day comes first.
    if (match.captured(2) == ".")
      return onDate(part(4), part(3), part(1));
    return {
        .form = Form::DayAndMonth, .year = part(4), .first = part(1), .second = part(3), .grain = Grain::Day};
  }
  if (matches(kNamedMonth))
    return onDate(part(4), monthNamed(match.captured(2)), part(has(1) ? 1 : 3),
                  has(1) || has(3) ? Grain::Day : Grain::Month);
  if (matches(kEra) && has(1) != has(3))
    return onDate(match.captured(3).startsWith('b') ? -part(2) : part(2), 1, 1, Grain::Year);
  return {};
}

/// Reads only the form 2024-05-01T08:30:00Z, in which a space may stand for T and Z may be missing. Millions
/// of fixes are written so, and regular expressions would take most of the time to read them.
std::optional<WrittenTime> ofPlainestText(const QString &text) {
  constexpr std::string_view kShape = "0000-00-00T00:00:00Z";
  std::array<int, 6> parts{};
  if (text.size() != std::ssize(kShape) && text.size() + 1 != std::ssize(kShape))
    return std::nullopt;
  for (int at = 0, part = 0; at < text.size(); ++at) {
    const char letter = text[at].toLatin1();
    if (kShape[at] == '0' && letter >= '0' && letter <= '9')
      parts[part] = 10 * parts[part] + letter - '0';
    else if (kShape[at] != '0' && (letter == kShape[at] || (letter == ' ' && kShape[at] == 'T')))
      ++part;
    else
      return std::nullopt;
  }
  WrittenTime time = onDate(parts[0], parts[1], parts[2], Grain::Instant);
  time.seconds = 3600 * parts[3] + 60 * parts[4] + parts[5];
  return parts[3] < 24 && parts[4] < 60 && parts[5] < 60 ? std::optional(time) : std::nullopt;
}

WrittenTime ofText(const QString &text) {
  // The groups of both clocks are hours (1), minutes (2), seconds (3), am or pm (4), and the zone's sign,
  // hours and minutes (5 to 7).
  static const QRegularExpression kClock(
      R"((?:^|(?<=\d)t|,? )(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)? ?(?:([+-])(\d\d?):?(\d\d)?)?$)");
  static const QRegularExpression kCompactClock(
      R"((?<=^\d{8})[t ](\d\d)(\d\d)(\d\d(?:\.\d+)?)?()z?(?:([+-])(\d\d):?(\d\d)?)?$)");
  static const QRegularExpression kZoneAlone(
      R"((?<=\d-\d\d-\d\d) ?(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?$)");
  QRegularExpressionMatch clock = kClock.match(text);
  if (!clock.hasMatch())
    clock = kCompactClock.match(text);
  const auto part = [&](int index) { return parseDecimal(clock.captured(index)).value_or(0); };
  const auto offsetFrom = [&](int sign) {
    return (clock.captured(sign) == "-" ? -60 : 60) * (60 * part(sign + 1) + part(sign + 2));
  };
  if (!clock.hasMatch()) {
    clock = kZoneAlone.match(text);
    WrittenTime date = dateIn(text.chopped(clock.capturedLength()));
    date.seconds = -offsetFrom(1);
    return date;
  }
  WrittenTime time =
      clock.capturedStart() == 0 ? WrittenTime{Form::TimeOfDay} : dateIn(text.left(clock.capturedStart()));
  const QString half = clock.captured(4);
  int mostHours = 24;
  if (!half.isEmpty())
    mostHours = 12;
  else if (time.form == Form::TimeOfDay)
    mostHours = 47; // Timetables go on counting the hours after midnight.
  if (part(1) > mostHours || part(2) > 59 || part(3) >= 61)
    return {};
  const double hours = half.isEmpty() ? part(1) : std::fmod(part(1), 12) + (half == "pm" ? 12 : 0);
  time.seconds = 3600 * hours + 60 * part(2) + part(3) - offsetFrom(5);
  time.grain = Grain::Instant;
  return time;
}

} // namespace

int monthNamed(const QString &name) {
  static const QStringList kMonths{"january", "february", "march",     "april",   "may",      "june",
                                   "july",    "august",   "september", "october", "november", "december"};
  const auto found = std::ranges::find_if(kMonths, [&](const QString &month) {
    return name.size() >= 3 && month.startsWith(name, Qt::CaseInsensitive);
  });
  return found == kMonths.end() ? 0 : int(found - kMonths.begin()) + 1;
}

WrittenTime WrittenTime::of(const QVariant &value) {
  if (value.userType() == QMetaType::QTime)
    return {.form = Form::TimeOfDay, .seconds = value.toTime().msecsSinceStartOfDay() / 1000.0};
  if (value.userType() == QMetaType::QDate)
    return onDate(value.toDate().year(), value.toDate().month(), value.toDate().day());
  if (value.userType() == QMetaType::QDateTime) {
    // An hour that daylight saving skips is invalid as local time, yet still has its date and time.
    const QDateTime given = value.toDateTime();
    const QDateTime utc = given.timeSpec() == Qt::LocalTime ? given : given.toUTC();
    WrittenTime time = onDate(utc.date().year(), utc.date().month(), utc.date().day(), Grain::Instant);
    time.seconds = utc.time().msecsSinceStartOfDay() / 1000.0;
    return time;
  }
  if (const std::optional<WrittenTime> time = isText(value) ? ofPlainestText(value.toString()) : std::nullopt)
    return *time;
  if (const std::optional<double> number = parseNumber(value))
    return {Form::Number, *number};
  return ofText(value.toString().simplified().toLower());
}

WrittenTime WrittenTime::ofDigits(double number) {
  const QString digits =
      number == std::floor(number) && number > 0 ? QString::number(number, 'f', 0) : QString();
  if (digits.size() < 8 || digits.size() > 14 || digits.size() % 2 == 1)
    return {};
  return ofText(digits.size() == 8 ? digits : digits.left(8) + 't' + digits.mid(8).leftJustified(6, '0'));
}

} // namespace tl
